/** A comparison as tables. */

import { csvTable } from '../csv.js';
import { markdownCode, markdownTable } from '../markdown.js';
import { SHOWN_MILLISECONDS, utilisationAt } from '../pauses/log.js';
import { align, type Section } from '../table.js';
import { formatLeastShare, formatNumber, formatSize } from '../units.js';
import type { Row } from './trial.js';

interface Column {
  readonly key: string;
  /** Without one, it is only in the CSV. */
  readonly heading?: string;
  readonly read: (row: Row) => number | null;
  readonly show?: (value: number) => string;
}

const NOTES = [
  'Times are cycles of 30 ns. Each event counts from its own raising, also if it was missed.',
  'In a pause, the collector keeps a ready or stalled process from running.',
  'MMU is the least share of any window of that length that lies in no pause.',
];
const OLD_NOTES = [
  'Times are cycles of 30 ns. Release 0.1 measured these trials: it left missed events out, and took',
  'a pause to be an unbroken run of the collector. MMU is the least share of a window that it left.',
];

function countsEveryEvent({ latency }: Row): boolean {
  return latency.events !== undefined;
}

export function notesOf(rows: readonly Row[]): string[] {
  if (rows.every(countsEveryEvent)) return NOTES;
  if (!rows.some(countsEveryEvent)) return OLD_NOTES;
  const old = new Set(rows.filter((row) => !countsEveryEvent(row)).map(labelOf));
  return [...NOTES, `For ${[...old].join(', ')}:`, ...OLD_NOTES];
}

function utilisationColumn(milliseconds: number): Column {
  return {
    key: `mmu${milliseconds}ms`,
    heading: `MMU ${milliseconds} ms`,
    read: (row) => utilisationAt(row.utilisation, milliseconds),
    show: formatLeastShare,
  };
}

/** Of every event. The CSV has them last, so that its older columns keep their places. */
function eventColumns(of: 'latency' | 'response', prefix: string, name: string): Column[] {
  const headings = { max: `worst ${name}`, p99: `p99 ${name}`, mean: `mean ${name}` };
  return (['count', 'min', 'max', 'p99', 'mean'] as const).map((figure) => ({
    key: prefix + figure[0].toUpperCase() + figure.slice(1),
    heading: figure === 'count' || figure === 'min' ? undefined : headings[figure],
    read: (row) => row[of]?.events?.[figure] ?? null,
  }));
}

const EVENT_COLUMNS = [
  ...eventColumns('latency', 'events', 'wake-up'),
  ...eventColumns('response', 'responseEvents', 'response'),
];
/** Tables have these only for rows that lack the figures of every event. */
const SAMPLE_COLUMNS: readonly Column[] = [
  { key: 'worstWakeUp', heading: 'worst sample', read: (row) => row.latency.max },
  { key: 'meanWakeUp', heading: 'mean sample', read: (row) => row.latency.mean },
  { key: 'p99WakeUp', read: (row) => row.latency.p99 },
];
const COLUMNS: readonly Column[] = [
  { key: 'samples', read: (row) => row.latency.samples },
  { key: 'missed', heading: 'missed', read: (row) => row.latency.missed },
  { key: 'missedDeadlines', heading: 'missed deadlines', read: (row) => row.missedDeadlines },
  { key: 'cycles', heading: 'total', read: (row) => row.cycles },
  ...(['net', 'kernel', 'gc', 'idle', 'collections'] as const).map((key) => ({
    key,
    read: (row: Row) => row[key],
  })),
  { key: 'stalls', heading: 'stalls', read: (row) => row.stalls },
  {
    key: 'smallestHeap',
    heading: 'smallest heap',
    read: (row) => row.smallestHeap,
    show: formatSize,
  },
  { key: 'longestPause', heading: 'longest pause', read: (row) => row.longestPause },
  ...SHOWN_MILLISECONDS.map(utilisationColumn),
];

function labelOf({ microcode, varied }: Row): string {
  return [microcode, ...Object.entries(varied).map(([name, value]) => `${name}=${value}`)].join(
    ' ',
  );
}

export function nameOf(row: Row): string {
  return row.error === null ? labelOf(row) : `${labelOf(row)} (failed)`;
}

export function byWorkload(rows: readonly Row[]): Array<[form: string, rows: Row[]]> {
  const forms = [...new Set(rows.map(({ form }) => form))];
  return forms.map((form) => [form, rows.filter((row) => row.form === form)]);
}

export function failuresOf(rows: readonly Row[]): string[] {
  return rows.flatMap((row) =>
    row.error === null ? [] : `${labelOf(row)} failed on ${row.form}: ${row.error}`,
  );
}

/** Leaves out the columns in which no row has anything. */
export function comparisonTable(rows: readonly Row[]): string[][] {
  const samples = rows.every(countsEveryEvent) ? [] : SAMPLE_COLUMNS;
  const columns = [...EVENT_COLUMNS, ...samples, ...COLUMNS].filter(
    ({ heading, read }) => heading && rows.some((row) => read(row) !== null),
  );
  const cellOf = (row: Row, { read, show = formatNumber }: Column): string => {
    const value = read(row);
    return value === null || row.error !== null ? '-' : show(value);
  };
  return [
    ['', ...columns.map(({ heading = '' }) => heading)],
    ...rows.map((row) => [nameOf(row), ...columns.map((column) => cellOf(row, column))]),
  ];
}

/** Headings take two lines, to keep the table narrow. */
export function comparisonSections(rows: readonly Row[]): Section[] {
  return byWorkload(rows).map(([form, group]) => {
    const [heading, ...body] = comparisonTable(group);
    const halves = heading.map((text) => /^(?:(\S+) )?(.*)$/.exec(text) ?? []);
    const lines = [1, 2].map((half) => halves.map((parts) => parts[half] ?? ''));
    return [form, align([...lines, ...body], [0])];
  });
}

export function comparisonMarkdown(rows: readonly Row[]): string {
  return byWorkload(rows)
    .map(
      ([form, group]) => `${markdownCode(form)}\n\n${markdownTable(comparisonTable(group), [0])}`,
    )
    .join('\n');
}

export function comparisonCsv(rows: readonly Row[]): string {
  const varied = Object.keys(rows[0]?.varied ?? {});
  const older = [...SAMPLE_COLUMNS, ...COLUMNS];
  const keysOf = (columns: readonly Column[]): string[] => columns.map(({ key }) => key);
  return csvTable([
    ['form', 'microcode', ...varied, ...keysOf(older), 'value', 'error', ...keysOf(EVENT_COLUMNS)],
    ...rows.map((row) => [
      row.form,
      row.microcode,
      ...varied.map((name) => row.varied[name]),
      ...older.map(({ read }) => read(row)),
      row.value,
      row.error,
      ...EVENT_COLUMNS.map(({ read }) => read(row)),
    ]),
  ]);
}
