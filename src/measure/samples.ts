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

/** The same over every event, each from its own raising. One that still waits counts up to the end. */
export interface EventStatistics extends Omit<Statistics, 'samples' | 'missed'> {
  readonly count: number;
}

/** `count` samples took from `from` to `to` cycles, both included. */
export interface Bucket {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** All but one sample in `oneIn` took at most `cycles`. */
export interface Percentile {
  readonly oneIn: number;
  readonly cycles: number;
}

const PERCENTILES_PER_DECADE = 8;

/** With four digits, every latency below 32,768 cycles has a bucket of its own. */
const SIGNIFICANT_DIGITS = 4;

/** The package is slow to load, so a run without samples goes without it. */
function hdr(): typeof import('hdr-histogram-js') {
  return createRequire(import.meta.url)('hdr-histogram-js');
}

function newHistogram(): JsHistogram {
  const precision = { numberOfSignificantValueDigits: SIGNIFICANT_DIGITS } as const;
  return hdr().build({ ...precision, bitBucketSize: 64, autoResize: true }) as JsHistogram;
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

  eventStatistics(): EventStatistics {
    const { samples, min, mean, p99, max } = this.statistics();
    return { count: samples, min, mean, p99, max };
  }

  /** A new set, with the samples of all of these. */
  static union(...sets: Samples[]): Samples {
    const union = new Samples();
    for (const { count, missed, min, max, sum, histogram } of sets) {
      if (!histogram) continue;
      union.count += count;
      union.missed += missed;
      union.min = Math.min(union.min, min);
      union.max = Math.max(union.max, max);
      union.sum += sum;
      union.histogram ??= newHistogram();
      union.histogram.add(histogram);
    }
    return union;
  }

  /** From the least to the greatest, evenly spaced in the logarithm of `oneIn`. */
  percentiles(): Percentile[] {
    const { count, min, max, histogram } = this;
    if (!histogram) return [];
    const length = Math.ceil(PERCENTILES_PER_DECADE * Math.log10(count));
    const curve = Array.from({ length }, (_, step) => {
      const oneIn = 10 ** (step / PERCENTILES_PER_DECADE);
      const cycles = step === 0 ? min : histogram.getValueAtPercentile(100 - 100 / oneIn);
      return { oneIn, cycles: Math.min(cycles, max) };
    });
    return [...curve, { oneIn: count, cycles: max }];
  }

  /**
   * An HdrHistogram log in cycles, with one interval of `seconds` for each set. The first has no tag,
   * and is there even if it is empty: it is what HdrHistogram's tools read unless they are given one.
   */
  static log(first: Samples, tagged: Readonly<Record<string, Samples>>, seconds: number): string {
    let text = '';
    const writer = new (hdr().HistogramLogWriter)((more) => {
      text += more;
    });
    writer.outputLogFormatVersion();
    writer.outputComment('Values are cycles of 30 ns.');
    writer.outputLegend();
    writer.outputIntervalHistogram(first.histogram ?? newHistogram(), 0, seconds, 1);
    for (const [tag, { histogram }] of Object.entries(tagged)) {
      if (!histogram) continue;
      histogram.tag = tag;
      writer.outputIntervalHistogram(histogram, 0, seconds, 1);
    }
    return text;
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
