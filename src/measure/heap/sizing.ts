/** The heap in which the paced collector would keep its promise. docs/real-time.md has the formula. */

import type { LiveData } from './live-data.js';
import { MILLISECOND } from './rates.js';

/** The most that any collection took, in the collector's cycles. */
export interface Work {
  marking: number;
  sweeping: number;
  /** And what a sweep took on average. */
  meanSweeping: number;
  /** The least work that it got out of a turn, as a share: urgent processes take the rest. */
  yield: number;
}

export interface Demand {
  /** A percentage. */
  readonly utilisation: number;
  readonly live: LiveData;
  /** Undefined if no collection was seen whole. */
  readonly work: Work | undefined;
  readonly cellsPerMs: number;
  readonly wordsPerMs: number;
  /** The rates are those that the pacer sees with at least so many cells free. */
  readonly leastSpare: number;
  readonly reservedCells: number;
  readonly reservedWords: number;
  /** The size of the cell area in the run, and the words of memory below it. */
  readonly cells: number;
  readonly systemWords: number;
}

/** Both in cells, as `--cells` and `--memory` take them. */
export interface HeapSize {
  readonly cells: number;
  readonly memory: number;
}

/** Cycles of the collector's, a little above what is usual. */
const COST = {
  roots: 200_000,
  markCell: 10,
  markObject: 40,
  markWord: 3,
  markStackWord: 6,
  sweepLiveCell: 10,
  sweepOtherCell: 3.3,
};

/** Of a millisecond's budget: what is left for the ticks, and what each turn loses. */
const LOSS = { margin: 600, perTurn: 450, longestTurn: 5000, leastPercent: 5 };

/** The pacer allows for marking to take longer than it did. */
const MARKING_ALLOWANCE = 1.3;
const SAFETY = 1.15;
/** If sweeping would take more of the collector's time than this, no heap is large enough. */
const MOST_SWEEPING = 0.9;
const LEAST_OBJECT_WORDS = 256 * 1024;
const CELL_GRAIN = 16 * 1024;
const MEMORY_GRAIN = 256 * 1024;

function roundUp(amount: number, grain: number): number {
  return grain * Math.ceil(amount / grain);
}

function workPerMs({ utilisation, work }: Demand): number {
  const budget = (MILLISECOND * Math.max(100 - utilisation, LOSS.leastPercent)) / 100;
  const turns = Math.ceil(budget / LOSS.longestTurn);
  return (budget - LOSS.margin - turns * LOSS.perTurn) * (work?.yield ?? 1);
}

function markingOf({ live, work }: Demand): number {
  const estimate =
    COST.roots +
    COST.markCell * live.cells +
    COST.markObject * live.objects +
    COST.markWord * live.words +
    COST.markStackWord * live.stackWords;
  return Math.max(estimate, work?.marking ?? 0);
}

/** Segments with no live cell cost nothing, so a sweep that was seen may show less than the usual. */
function sweepOfOtherCell({ live, work, cells }: Demand): number {
  if (!work) return COST.sweepOtherCell;
  const others = Math.max(cells - live.cells, 1);
  const seen = (work.meanSweeping - 0.8 * COST.sweepLiveCell * live.cells) / others;
  return Math.min(COST.sweepOtherCell, Math.max(seen, 1));
}

/**
 * What is taken during one collection and the marking of the next must fit beside the live data and the
 * reserve. Gives null if the program takes cells faster than the promised share can sweep them.
 */
export function heapFor(demand: Demand): HeapSize | null {
  const { live, work } = demand;
  const perMs = workPerMs(demand);
  const [cellsPerCycle, wordsPerCycle] = [demand.cellsPerMs / perMs, demand.wordsPerMs / perMs];
  const sweepEach = sweepOfOtherCell(demand);
  const sweepShare = cellsPerCycle * sweepEach;
  if (sweepShare > MOST_SWEEPING) return null;
  const fixedWork =
    2 * MARKING_ALLOWANCE * markingOf(demand) +
    Math.max(COST.sweepLiveCell * live.cells, work?.sweeping ?? 0);
  const needed = (SAFETY * cellsPerCycle * fixedWork) / (1 - sweepShare);
  const spare = Math.max(needed, demand.leastSpare);
  const cells = roundUp(live.cells + demand.reservedCells + spare + CELL_GRAIN, CELL_GRAIN);
  const takenWords = SAFETY * wordsPerCycle * (fixedWork + sweepEach * spare);
  const objectWords = 2 * (live.words + takenWords) + demand.reservedWords + LEAST_OBJECT_WORDS;
  const stackWords = live.bufferWords + live.stackWords;
  const words = demand.systemWords + 2 * cells + objectWords + stackWords;
  return { cells, memory: roundUp(words / 2, MEMORY_GRAIN) };
}
