/** A latency measurement as text for people. */

import type { RunningSection, WakeUp } from './explanation.js';
import { describeHeap } from './heap/summary.js';
import type { FormRecord, Measurement, Results } from './measurement.js';
import { type PauseSummary, SHOWN_MILLISECONDS, utilisationAt } from './pauses/log.js';
import type { ResponseSummary } from './responses.js';
import type { Bucket, EventStatistics, Statistics } from './samples.js';
import type { SearchResult } from './search.js';
import { align, type Section } from './table.js';
import {
  formatCount,
  formatDuration,
  formatLeastShare,
  formatMicroseconds,
  formatNumber,
  formatShare,
} from './units.js';

/** Gives the shell command that stops the debugger at a cycle. */
export type DebugCommand = (cycle: number) => string;

const FIGURES = ['min', 'mean', 'p99', 'max'];
const MOST_HISTOGRAM_ROWS = 16;
const BAR_WIDTH = 32;
const OFF_MARK = '█';
const ON_MARK = '░';

function describeCost(forms: readonly FormRecord[]): string[] {
  const total = (key: 'cycles' | 'net' | 'kernel' | 'gc' | 'idle'): number =>
    forms.reduce((sum, form) => sum + form[key], 0);
  const cycles = total('cycles');
  if (cycles === 0) return [];
  const share = (part: number): string => formatShare(part / cycles);
  return [
    `  ${formatCount(cycles, 'cycle')}, or ${formatDuration(cycles)} of machine time`,
    `  ${share(total('net'))} program, ${share(total('kernel'))} kernel, ` +
      `${share(total('gc'))} collector, ${share(total('idle'))} idle`,
  ];
}

export function describeWork({ forms, processes, gc }: Results): string[] {
  const audited = gc.audits > 0 ? ` (${formatNumber(gc.audits)} audited)` : '';
  return [
    ...describeCost(forms),
    `  ${formatCount(processes.created, 'process', 'processes')} created, ` +
      `${formatNumber(processes.peak)} alive at most; ` +
      `${formatCount(gc.collections, 'collection')}${audited}, ${formatCount(gc.stalls, 'stall')}`,
  ];
}

export function describePauses({ longestPause, utilisation }: PauseSummary): string[] {
  if (longestPause === 0) return ['  the collector held up no process'];
  const shares = SHOWN_MILLISECONDS.flatMap((milliseconds) => {
    const least = utilisationAt(utilisation, milliseconds);
    return least === null ? [] : `${formatLeastShare(least)} of any ${milliseconds} ms`;
  });
  return [
    `  longest pause ${formatCount(longestPause, 'cycle')}, or ${formatDuration(longestPause)}`,
    ...(shares.length > 0 ? [`  utilisation at least ${shares.join(', ')}`] : []),
  ];
}

function figureRows(counts: string[], figures: EventStatistics | Statistics): string[][] {
  const { min, mean, p99, max } = figures;
  if (min === null || mean === null || p99 === null || max === null) {
    return [[...counts, '-', '-', '-', '-']];
  }
  const cycles = [formatNumber(min), formatNumber(mean, 1), formatNumber(p99), formatNumber(max)];
  return [
    [...counts, ...cycles, 'cycles'],
    [...counts.map(() => ''), ...[min, mean, p99, max].map(formatMicroseconds), 'µs'],
  ];
}

export function eventsTable({ latency, response }: Results): string[][] {
  const rowsOf = (label: string, events: EventStatistics): string[][] =>
    figureRows([label, formatNumber(events.count)], events);
  return [
    ['', 'events', ...FIGURES],
    ...rowsOf('until taken', latency.events),
    ...(response ? rowsOf('until handled', response.events) : []),
  ];
}

function statisticsRows(label: string, statistics: Statistics): string[][] {
  return figureRows(
    [label, ...[statistics.samples, statistics.missed].map((count) => formatNumber(count))],
    statistics,
  );
}

export function statisticsTable({ latency, response }: Results): string[][] {
  return [
    ['', 'samples', 'missed', ...FIGURES],
    ...statisticsRows('collector off', latency.gcOff),
    ...statisticsRows('collector on', latency.gcOn),
    ...statisticsRows('all', latency),
    ...(response ? statisticsRows("handler's response", response) : []),
  ];
}

function describeDeadlines({ deadline, missedDeadlines, late, missed }: ResponseSummary): string {
  const overdue = missedDeadlines - late - missed;
  const causes =
    `: ${formatCount(late, 'late response')}, ${formatCount(missed, 'event')} swallowed, ` +
    `${formatNumber(overdue)} overdue at the end`;
  const count = `${formatCount(missedDeadlines, 'deadline')} of ${formatDuration(deadline)} missed`;
  return `  ${count}${missedDeadlines > 0 ? causes : ''}`;
}

export const SAMPLES_TITLE = 'Wake-ups, each counted once, from its oldest event';

/** What became of the events that did not get a wake-up of their own, or in time. */
export function describeLosses({ latency, response }: Results): string[] {
  const { missed, unserved, unservedFor } = latency;
  const waiting =
    `  ${formatCount(unserved, 'event')} still waiting at the end, ` +
    `the oldest for ${formatCount(unservedFor ?? 0, 'cycle')}`;
  const swallowed = `  ${formatCount(missed, 'event')} swallowed by the wake-up for an earlier one`;
  return [
    ...(missed > 0 ? [swallowed] : []),
    ...(unserved > 0 ? [waiting] : []),
    ...(response ? [describeDeadlines(response)] : []),
  ];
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

export function describeSection(section: RunningSection): string {
  const { activity, routine, file, line, process } = section;
  return [
    `${activity}, in ${routine} (${file}:${line})`,
    ...(process === null ? [] : [`process ${process}`]),
    ...(section.function === null ? [] : [`function ${section.function}`]),
  ].join(', ');
}

function describeWakeUp({ raisedAt, cycles, collectorOn, parts, section }: WakeUp): string[] {
  const rows = parts.map((part) => [formatNumber(part.cycles), part.what]);
  const collector = `with the collector ${collectorOn ? 'on' : 'off'}`;
  const total = `cycles in all, from cycle ${formatNumber(raisedAt)}, ${collector}`;
  return [
    ...align([...rows, [formatNumber(cycles), total]], [1]),
    ...(section ? [`  The section: ${describeSection(section)}`] : []),
  ];
}

export function searchSection(search: SearchResult, debugCommand: DebugCommand): Section {
  const { sites, cyclesTried, worst, interruptAt } = search;
  const effort = `${formatCount(cyclesTried, 'cycle')} around ${formatCount(sites, 'sample')}`;
  const title = `The slowest wake-up of a search, which raised the event at ${effort}`;
  if (interruptAt === null) return [title, ['  None was slower than the slowest sample.']];
  const advice = '  To see it, give the command `interrupt` after:';
  return [title, [...describeWakeUp(worst), advice, `    ${debugCommand(interruptAt)}`]];
}

export function latencySections(
  { latency: recorder, session }: Measurement,
  results: Results,
  debugCommand: DebugCommand,
): Section[] {
  const { period } = session.settings;
  const pace = period === undefined ? '' : `, with an event every ${formatDuration(period)}`;
  const sections: Section[] = [];
  if (results.forms.length > 0) {
    sections.push(['Work', describeWork(results)], ['Pauses', describePauses(results)]);
    if (results.heap) sections.push(['Heap', describeHeap(results.heap)]);
  }
  const events = [...align(eventsTable(results), [0, 6]), ...describeLosses(results)];
  sections.push(
    [`Wake-up latency${pace}`, events],
    [SAMPLES_TITLE, align(statisticsTable(results), [0, 7])],
  );
  const [slowest] = results.latency.worst;
  if (!slowest) return sections;
  const { gcOff, gcOn } = recorder.events();
  const advice = ['  To stop at its event:', `    ${debugCommand(slowest.raisedAt)}`];
  return [
    ...sections,
    ['Histogram', histogram(gcOff.buckets(), gcOn.buckets())],
    ['The slowest wake-up', [...describeWakeUp(slowest), ...advice]],
  ];
}
