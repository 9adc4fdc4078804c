/** A latency measurement as text for people. */

import type { WakeUp } from './latency.js';
import type { FormRecord, Measurement, Results } from './measurement.js';
import type { Bucket, Statistics } from './samples.js';
import { formatCount, formatDuration, formatMicroseconds, formatNumber } from './units.js';

/** Makes a heading stand out. */
export type Emphasis = (text: string) => string;

const MOST_HISTOGRAM_ROWS = 16;
const BAR_WIDTH = 32;
const OFF_MARK = '█';
const ON_MARK = '░';

/** Lines up the cells of rows: to the left in the columns named, otherwise to the right. */
function align(rows: readonly string[][], leftColumns: readonly number[]): string[] {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    leftColumns.includes(column) ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

function describeCost(forms: readonly FormRecord[]): string[] {
  const total = (key: 'cycles' | 'net' | 'kernel' | 'gc' | 'idle'): number =>
    forms.reduce((sum, form) => sum + form[key], 0);
  const cycles = total('cycles');
  if (cycles === 0) return [];
  const share = (part: number): string => `${formatNumber((100 * part) / cycles, 1)}%`;
  return [
    `  ${formatCount(cycles, 'cycle')}, or ${formatDuration(cycles)} of machine time`,
    `  ${share(total('net'))} program, ${share(total('kernel'))} kernel, ` +
      `${share(total('gc'))} collector, ${share(total('idle'))} idle`,
  ];
}

function describeWork({ forms, processes, gc }: Results): string[] {
  const audited = gc.audits > 0 ? ` (${formatNumber(gc.audits)} audited)` : '';
  return [
    ...describeCost(forms),
    `  ${formatCount(processes.created, 'process', 'processes')} created, ` +
      `${formatNumber(processes.peak)} alive at most; ` +
      `${formatCount(gc.collections, 'collection')}${audited}, ${formatCount(gc.stalls, 'stall')}`,
  ];
}

function statisticsRows(label: string, statistics: Statistics): string[][] {
  const { samples, missed, min, mean, p99, max } = statistics;
  const counts = [label, formatNumber(samples), formatNumber(missed)];
  if (min === null || mean === null || p99 === null || max === null) {
    return [[...counts, '-', '-', '-', '-']];
  }
  const cycles = [formatNumber(min), formatNumber(mean, 1), formatNumber(p99), formatNumber(max)];
  return [
    [...counts, ...cycles, 'cycles'],
    ['', '', '', ...[min, mean, p99, max].map(formatMicroseconds), 'µs'],
  ];
}

function statisticsTable({ latency }: Results): string[] {
  const rows = [
    ['', 'samples', 'missed', 'min', 'mean', 'p99', 'max'],
    ...statisticsRows('collector off', latency.gcOff),
    ...statisticsRows('collector on', latency.gcOn),
    ...statisticsRows('all', latency),
  ];
  return align(rows, [0, 7]);
}

/** The smallest of 1, 2, 5, 10, 20... cycles to a row with which the rows are few enough. */
function rowWidth(min: number, max: number, mostRows: number): number {
  for (let decade = 1; ; decade *= 10) {
    for (const width of [decade, 2 * decade, 5 * decade]) {
      if (Math.floor(max / width) - Math.floor(min / width) < mostRows) return width;
    }
  }
}

function countBetween(buckets: readonly Bucket[], from: number, limit: number): number {
  const inside = buckets.filter((bucket) => bucket.from >= from && bucket.from < limit);
  return inside.reduce((sum, bucket) => sum + bucket.count, 0);
}

/** Bars are rounded up, so that a single slow sample still shows. */
export function histogram(
  off: readonly Bucket[],
  on: readonly Bucket[],
  mostRows: number = MOST_HISTOGRAM_ROWS,
): string[] {
  const starts = [...off, ...on].map((bucket) => bucket.from).sort((a, b) => a - b);
  const [min, max] = [starts[0], starts[starts.length - 1]];
  const width = rowWidth(min, max, mostRows);
  const rows: Array<{ from: number; off: number; on: number }> = [];
  for (let from = min - (min % width); from <= max; from += width) {
    const limit = from + width;
    rows.push({ from, off: countBetween(off, from, limit), on: countBetween(on, from, limit) });
  }
  const fullest = Math.max(...rows.map((row) => row.off + row.on));
  const bar = (mark: string, count: number): string =>
    mark.repeat(Math.ceil((BAR_WIDTH * count) / fullest));
  const cells = rows.map((row) => [
    formatNumber(row.from),
    formatMicroseconds(row.from),
    formatNumber(row.off),
    formatNumber(row.on),
    bar(OFF_MARK, row.off) + bar(ON_MARK, row.on),
  ]);
  const heading = ['from cycles', 'µs', 'off', 'on', `collector ${OFF_MARK} off ${ON_MARK} on`];
  return align([heading, ...cells], [4]);
}

function describeWakeUp({ raisedAt, cycles, collectorOn, parts }: WakeUp): string[] {
  const rows = parts.map((part) => [formatNumber(part.cycles), part.what]);
  const collector = `with the collector ${collectorOn ? 'on' : 'off'}`;
  const total = `cycles in all, from cycle ${formatNumber(raisedAt)}, ${collector}`;
  return align([...rows, [formatNumber(cycles), total]], [1]);
}

export function latencyReport(
  { latency: recorder, session }: Measurement,
  results: Results,
  emphasize: Emphasis = (text) => text,
): string {
  const { latency } = results;
  const { period } = session.settings;
  const pace = period === undefined ? '' : `, with an event every ${formatDuration(period)}`;
  const sections: Array<[string, string[]]> = [];
  if (results.forms.length > 0) sections.push(['Work', describeWork(results)]);
  const unserved = `  ${formatCount(latency.unserved, 'event')} still waiting at the end`;
  sections.push([
    `Wake-up latency${pace}`,
    [...statisticsTable(results), ...(latency.unserved > 0 ? [unserved] : [])],
  ]);
  if (latency.samples > 0) {
    sections.push(['Histogram', histogram(recorder.gcOff.buckets(), recorder.gcOn.buckets())]);
    sections.push(['The slowest wake-up', describeWakeUp(latency.worst[0])]);
  }
  return sections
    .map(([title, lines]) => `${[emphasize(title), ...lines].join('\n')}\n`)
    .join('\n');
}
