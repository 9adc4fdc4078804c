/** How fast something is taken: on average, and at most over a short stretch. */

import { windowOf } from '../pauses/log.js';

export const MILLISECOND = windowOf(1000);

/** A stretch ends after this many cycles, as the windows of the machine's own pacer do. */
const LONGEST_STRETCH = 250 * MILLISECOND;

interface Stretch {
  taken: number;
  cycles: number;
  /** The cycles that were not the collector's. */
  open: number;
}

function emptyStretch(): Stretch {
  return { taken: 0, cycles: 0, open: 0 };
}

/** The most taken in a cycle, and in a cycle that was not the collector's, over stretches of one size. */
class Peak {
  fastest = 0;
  fastestWhileOpen = 0;
  readonly stretch = emptyStretch();

  constructor(readonly size: number) {}

  review(): void {
    const { stretch } = this;
    if (stretch.taken < this.size && stretch.cycles < LONGEST_STRETCH) return;
    this.fastest = Math.max(this.fastest, stretch.taken / stretch.cycles);
    this.fastestWhileOpen = Math.max(this.fastestWhileOpen, stretch.taken / (stretch.open || 1));
    Object.assign(stretch, emptyStretch());
  }
}

/** Each scale has stretches of four times the size of the one before. */
export const SCALES = [0, 1, 2, 3];

/** Amounts in a millisecond. */
export class Rate {
  private readonly whole = emptyStretch();
  private readonly peaks: Peak[];

  constructor(private readonly leastSize: number) {
    this.peaks = [...SCALES, SCALES.length].map((scale) => new Peak(this.sizeAt(scale)));
  }

  sizeAt(scale: number): number {
    return this.leastSize * 4 ** scale;
  }

  add(taken: number, cycles: number, collectorCycles: number): void {
    for (const sum of [this.whole, ...this.peaks.map(({ stretch }) => stretch)]) {
      sum.taken += taken;
      sum.cycles += cycles;
      sum.open += cycles - collectorCycles;
    }
    for (const peak of this.peaks) peak.review();
  }

  get mean(): number {
    return (MILLISECOND * this.whole.taken) / (this.whole.cycles || 1);
  }

  get peak(): number {
    return Math.max(this.mean, MILLISECOND * this.peaks[1].fastest);
  }

  /**
   * The most that the pacer would see, if its window for bursts were of a scale. A program that the
   * collector held back would go faster with `share` of the time.
   */
  paced(scale: number, share: number): number {
    const { whole, peaks } = this;
    const most = ({ fastest, fastestWhileOpen }: Peak): number =>
      Math.max(fastest, fastestWhileOpen * share);
    const usual = Math.max(most(peaks[scale + 1]), (share * whole.taken) / (whole.open || 1));
    return Math.max(this.mean, MILLISECOND * Math.max(usual, most(peaks[scale]) / 2));
  }
}
