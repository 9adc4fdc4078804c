/** What a workload asks of the heap, as data and as text. */

import { formatCount, formatNumber, formatSize } from '../units.js';

export interface PerMillisecond {
  readonly mean: number;
  /** Over a stretch of 64K words, or of 250 ms. */
  readonly peak: number;
}

export interface HeapSummary {
  /** The most that a trace found: cells, and the words of other objects. */
  readonly liveCells: number;
  readonly liveWords: number;
  readonly cellsPerMs: PerMillisecond;
  /** This and `promise` are null unless the collector is paced by the clock. */
  readonly wordsPerMs: PerMillisecond | null;
  readonly promise: {
    /** The percentage that `gc-utilisation` was set to. */
    readonly utilisation: number;
    /** Values of `--cells` and `--memory` that would keep it; null if none would. */
    readonly heap: { readonly cells: number; readonly memory: number } | null;
  } | null;
  /** The reserves that urgent processes used up. */
  readonly shortfalls: ReadonlyArray<{
    /** As `gc-reserve` names it, without the colon. */
    readonly category: string;
    readonly stalls: number;
    /** Cells, or words: the reserve when it first ran out, and one that would have been enough. */
    readonly reserve: number;
    readonly enough: number;
  }>;
}

function describeRate({ mean, peak }: PerMillisecond, unit: string): string {
  return `${formatCount(mean, unit)} a millisecond (${formatNumber(peak)} at the peak)`;
}

function describePromise({ promise }: HeapSummary): string[] {
  if (!promise) return [];
  const { utilisation, heap } = promise;
  if (!heap) {
    return [
      `  no heap would keep a utilisation of ${utilisation}%: cells are taken too fast to sweep`,
    ];
  }
  const flags = `--cells ${formatSize(heap.cells)}, and at least --memory ${formatSize(heap.memory)}`;
  return [`  a utilisation of ${utilisation}% would be kept with ${flags}`];
}

export function describeHeap(heap: HeapSummary): string[] {
  const { liveCells, liveWords, cellsPerMs, wordsPerMs, shortfalls } = heap;
  const rates = [describeRate(cellsPerMs, 'cell')];
  if (wordsPerMs?.peak) rates.push(describeRate(wordsPerMs, 'other word'));
  return [
    `  peak live data ${formatCount(liveCells, 'cell')} and ${formatCount(liveWords, 'other word')}`,
    `  allocation rate ${rates.join(' and ')}`,
    ...describePromise(heap),
    ...shortfalls.map(
      ({ category, stalls, reserve, enough }) =>
        `  the reserve of ${category}, ${formatNumber(reserve)}, ran out, and urgent processes waited ` +
        `${formatCount(stalls, 'time')}; (!(gc-reserve :${category}) ${enough}) would have been enough, ` +
        'in a heap with that much to spare',
    ),
  ];
}
