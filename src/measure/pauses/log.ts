/**
 * The longest pause, and minimum mutator utilisation: the least share of any window of time that
 * lies in no pause. Both are exact.
 */

import { NANOSECONDS_PER_CYCLE } from '../../machine/timing.js';

export interface Utilisation {
  /** In cycles. */
  readonly window: number;
  readonly least: number;
}

export interface PauseSummary {
  /** The most cycles on end for which the collector kept a ready or stalled process from running. */
  readonly longestPause: number;
  /** For each window that is no longer than the run, shortest first. */
  readonly utilisation: readonly Utilisation[];
}

export function windowOf(microseconds: number): number {
  return Math.round((1000 * microseconds) / NANOSECONDS_PER_CYCLE);
}

/** The windows that reports show. */
export const SHOWN_MILLISECONDS = [1, 10, 100];

/** Null if the run was shorter than that. */
export function utilisationAt(all: readonly Utilisation[], milliseconds: number): number | null {
  return all.find(({ window }) => window === windowOf(1000 * milliseconds))?.least ?? null;
}

/** From 10 µs to 1 s. */
const WINDOWS = [10, 100, 1e3, 1e4, 1e5]
  .flatMap((decade) => [decade, 2 * decade, 5 * decade])
  .concat(1e6)
  .map(windowOf);
const PAUSES_BETWEEN_TRIMS = 4096;

/** Keeps the stretches of time that lie in some pause, as far back as the longest window reaches. */
export class PauseLog {
  private longest = 0;
  private total = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** The cycles of all stretches before each. */
  private readonly earlier: number[] = [];
  /** For each window: the first stretch that it covers, and the most cycles that it has held. */
  private readonly firsts: number[];
  private readonly fullest: number[];

  constructor(private readonly windows: readonly number[] = WINDOWS) {
    this.firsts = windows.map(() => 0);
    this.fullest = windows.map(() => 0);
  }

  /** Pauses come in the order of their ends. They may overlap, so one may come again as it grows. */
  add(start: number, end: number): void {
    if (end <= start) return;
    const { starts, ends, earlier, windows, firsts, fullest } = this;
    this.longest = Math.max(this.longest, end - start);
    const last = this.cover(start, end);
    // Some fullest window ends where a pause does.
    for (let index = 0; index < windows.length; index++) {
      const from = end - windows[index];
      let first = Math.min(firsts[index], last);
      while (ends[first] <= from) first++;
      firsts[index] = first;
      const inside = this.total - earlier[first] - Math.max(0, from - starts[first]);
      if (inside > fullest[index]) fullest[index] = inside;
    }
    this.trim();
  }

  /** `span` is the length of the run. */
  summary(span: number): PauseSummary {
    const utilisation = this.windows
      .map((window, index) => ({ window, least: 1 - this.fullest[index] / window }))
      .filter(({ window }) => window <= span);
    return { longestPause: this.longest, utilisation };
  }

  /** Adds a stretch in place of those that it meets, and gives its index. */
  private cover(start: number, end: number): number {
    const { starts, ends, earlier } = this;
    let from = start;
    while (ends.length > 0 && ends[ends.length - 1] >= start) {
      ends.pop();
      from = Math.min(from, starts.pop() as number);
      this.total = earlier.pop() as number;
    }
    starts.push(from);
    earlier.push(this.total);
    this.total += end - from;
    return ends.push(end) - 1;
  }

  private trim(): void {
    const { firsts } = this;
    const stale = firsts[firsts.length - 1];
    if (stale < Math.max(PAUSES_BETWEEN_TRIMS, this.starts.length / 2)) return;
    for (const list of [this.starts, this.ends, this.earlier]) list.splice(0, stale);
    for (const index of firsts.keys()) firsts[index] -= stale;
  }
}
