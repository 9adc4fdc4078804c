/**
 * The collector's pauses, and minimum mutator utilisation: the least share of any window of time
 * that the collector left to everything else. Both are exact.
 */

import type { Session } from '../host/session.js';
import { NANOSECONDS_PER_CYCLE } from '../machine/timing.js';

export interface Utilisation {
  /** In cycles. */
  readonly window: number;
  readonly least: number;
}

export interface PauseSummary {
  /** The longest unbroken run of the collector's cycles. */
  readonly longestPause: number;
  /** For each window that is no longer than the run, shortest first. */
  readonly utilisation: readonly Utilisation[];
}

export function windowOf(microseconds: number): number {
  return Math.round((1000 * microseconds) / NANOSECONDS_PER_CYCLE);
}

/** From 10 µs to 1 s. */
const WINDOWS = [10, 100, 1e3, 1e4, 1e5]
  .flatMap((decade) => [decade, 2 * decade, 5 * decade])
  .concat(1e6)
  .map(windowOf);
const PAUSES_BETWEEN_TRIMS = 4096;

/** Takes pauses in order of time, and keeps only those that the longest window still covers. */
export class PauseLog {
  private longest = 0;
  private total = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** The cycles of all pauses before each. */
  private readonly earlier: number[] = [];
  /** For each window: the first pause that it covers, and the most cycles that it has held. */
  private readonly firsts: number[];
  private readonly fullest: number[];

  constructor(private readonly windows: readonly number[] = WINDOWS) {
    this.firsts = windows.map(() => 0);
    this.fullest = windows.map(() => 0);
  }

  /** A pause that starts as the last one ends is more of that one. */
  add(start: number, end: number): void {
    const { starts, ends, earlier, windows, firsts, fullest } = this;
    if (end <= start) return;
    if (ends.at(-1) !== start) {
      starts.push(start);
      earlier.push(this.total);
    }
    ends[starts.length - 1] = end;
    this.total += end - start;
    this.longest = Math.max(this.longest, end - starts[starts.length - 1]);
    // Some fullest window ends where a pause does.
    for (let index = 0; index < windows.length; index++) {
      const from = end - windows[index];
      while (ends[firsts[index]] <= from) firsts[index]++;
      const first = firsts[index];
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

  private trim(): void {
    const { firsts } = this;
    const stale = firsts[firsts.length - 1];
    if (stale < Math.max(PAUSES_BETWEEN_TRIMS, this.starts.length / 2)) return;
    for (const list of [this.starts, this.ends, this.earlier]) list.splice(0, stale);
    for (const index of firsts.keys()) firsts[index] -= stale;
  }
}

/** Listens only where the collector's account opens. What it has gained by then was one run. */
export class PauseRecorder {
  private readonly log = new PauseLog();
  private open: { cycle: number; spent: number } | undefined;
  private firstCycle: number | undefined;

  constructor(private readonly session: Session) {
    for (const address of session.image.symbols.accounts.gc ?? []) {
      session.machine.observer.listenAt(address, () => this.settle(session.meter.isRunning));
    }
  }

  summary(): PauseSummary {
    const { machine, meter } = this.session;
    this.settle(this.open !== undefined && meter.openAccount === 'gc');
    const now = machine.state.cycles;
    return this.log.summary(now - (this.firstCycle ?? now - meter.cost.cycles));
  }

  private settle(isOpening: boolean): void {
    const { machine, meter } = this.session;
    const [cycle, spent] = [machine.state.cycles, meter.spentOn('gc')];
    if (this.open) this.log.add(this.open.cycle, this.open.cycle + spent - this.open.spent);
    this.open = isOpening ? { cycle, spent } : undefined;
    if (isOpening) this.firstCycle ??= cycle - meter.cost.cycles;
  }
}
