/** Holds the machine back to the speed of the wall clock. */

import { NANOSECONDS_PER_CYCLE } from '../../machine/timing.js';

/** A host that falls further behind than this does not try to catch up. */
const MOST_MILLISECONDS_BEHIND = 200;

export class Pacer {
  /** When the cycles spent so far should be over, by `performance.now`. */
  private due = 0;
  private isWoken = false;
  private endWait: (() => void) | undefined;

  /** Waits for the cycles to pass, or for `wake`. With Infinity, no timer runs. */
  async spend(cycles: number): Promise<void> {
    const now = performance.now();
    const start = now - this.due > MOST_MILLISECONDS_BEHIND ? now : this.due;
    const end = start + (cycles * NANOSECONDS_PER_CYCLE) / 1e6;
    this.due = end === Infinity ? 0 : end;
    if (end > now && !this.isWoken) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.endWait = resolve;
        if (end !== Infinity) timer = setTimeout(resolve, end - now);
      });
      clearTimeout(timer);
    }
    this.isWoken = false;
  }

  /** Ends the current wait, or else the next. */
  wake(): void {
    this.isWoken = true;
    this.endWait?.();
  }
}
