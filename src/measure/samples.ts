/** A set of latency samples, in memory that does not grow with their number. */

import { createRequire } from 'node:module';
import type { JsHistogram } from 'hdr-histogram-js';

/** In cycles. The statistics are null when there are no samples. */
export interface Statistics {
  readonly samples: number;
  /** Events that were swallowed by the wake-up for an earlier one. */
  readonly missed: number;
  readonly min: number | null;
  readonly mean: number | null;
  readonly p99: number | null;
  readonly max: number | null;
}

/** `count` samples took from `from` to `to` cycles, both included. */
export interface Bucket {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** With four digits, every latency below 32,768 cycles has a bucket of its own. */
const SIGNIFICANT_DIGITS = 4;

/** The package is slow to load, so a run without samples goes without it. */
function newHistogram(): JsHistogram {
  const hdr: typeof import('hdr-histogram-js') = createRequire(import.meta.url)('hdr-histogram-js');
  const precision = { numberOfSignificantValueDigits: SIGNIFICANT_DIGITS } as const;
  return hdr.build({ ...precision, bitBucketSize: 64, autoResize: true }) as JsHistogram;
}

export class Samples {
  count = 0;

  private missed = 0;
  private min = Infinity;
  private max = 0;
  private sum = 0;
  private histogram: JsHistogram | undefined;

  add(cycles: number, missed: number): void {
    this.count++;
    this.missed += missed;
    this.min = Math.min(this.min, cycles);
    this.max = Math.max(this.max, cycles);
    this.sum += cycles;
    this.histogram ??= newHistogram();
    this.histogram.recordValue(cycles);
  }

  statistics(): Statistics {
    const { count, missed, min, max, histogram } = this;
    if (!histogram) return { samples: 0, missed, min: null, mean: null, p99: null, max: null };
    const p99 = Math.min(histogram.getValueAtPercentile(99), max);
    return { samples: count, missed, min, mean: this.sum / count, p99, max };
  }

  /** The buckets that are not empty, in rising order. */
  buckets(): Bucket[] {
    const { histogram } = this;
    const buckets: Bucket[] = [];
    for (let index = 0; histogram && index < histogram.countsArrayLength; index++) {
      const count = histogram.getCountAtIndex(index);
      if (count === 0) continue;
      const from = histogram.valueFromIndex(index);
      buckets.push({ from, to: histogram.highestEquivalentValue(from), count });
    }
    return buckets;
  }
}
