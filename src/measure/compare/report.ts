/** A comparison as tables. */

import { SHOWN_MILLISECONDS, utilisationAt } from '../pauses/log.js';
import { align, csvTable, markdownTable, type Section } from '../table.js';
import { formatNumber, formatShare, formatSize } from '../units.js';
import type { Row } from './trial.js';

interface Column {
  readonly key: string;
  /** Without one, it is only in the CSV. */
  readonly heading?: string;
  readonly read: (row: Row) => number | null;
  readonly show?: (value: number) => string;
}

export const NOTES = [
  'Times are cycles of 30 ns. In a pause, the collector keeps a ready or stalled process from running.',
  'MMU is the least share of any window of that length that lies in no pause.',
];

function utilisationColumn(milliseconds: number): Column {
  return {
    key: `mmu${milliseconds}ms`,
    heading: `MMU ${milliseconds} ms`,
    read: (row) => utilisationAt(row.utilisation, milliseconds),
    show: formatShare,
  };
}

const COLUMNS: readonly Column[] = [
  { key: 'worstWakeUp', heading: 'worst wake-up', read: (row) => row.latency.max },
  { key: 'meanWakeUp', heading: 'mean wake-up', read: (row) => row.latency.mean },
  { key: 'p99WakeUp', read: (row) => row.latency.p99 },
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

export function labelOf({ microcode, varied }: Row): string {
  return [microcode, ...Object.entries(varied).map(([name, value]) => `${name}=${value}`)].join(
    ' ',
  );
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
  const columns = COLUMNS.filter(
    ({ heading, read }) => heading && rows.some((row) => read(row) !== null),
  );
  const cellOf = (row: Row, { read, show = formatNumber }: Column): string => {
    const value = read(row);
    return value === null || row.error !== null ? '-' : show(value);
  };
  return [
    ['', ...columns.map(({ heading = '' }) => heading)],
    ...rows.map((row) => [
      row.error === null ? labelOf(row) : `${labelOf(row)} (failed)`,
      ...columns.map((column) => cellOf(row, column)),
    ]),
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
    .map(([form, group]) => `\`${form}\`\n\n${markdownTable(comparisonTable(group), [0])}`)
    .join('\n');
}

export function comparisonCsv(rows: readonly Row[]): string {
  const varied = Object.keys(rows[0]?.varied ?? {});
  return csvTable([
    ['form', 'microcode', ...varied, ...COLUMNS.map(({ key }) => key), 'value', 'error'],
    ...rows.map((row) => [
      row.form,
      row.microcode,
      ...varied.map((name) => row.varied[name]),
      ...COLUMNS.map(({ read }) => read(row)),
      row.value,
      row.error,
    ]),
  ]);
}
