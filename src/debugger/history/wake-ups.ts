/** The latencies of the wake-ups so far, in a form that is cheap to put in a checkpoint. */

import type { Session } from '../../host/session.js';
import type { Bucket } from '../../measure/samples.js';

/** A latency of more bits than this is rounded down, which bounds the number of buckets. */
const SIGNIFICANT_BITS = 10;

export interface WakeUpRecord {
  /** How often each latency came up, with the collector off and on. */
  readonly off: Map<number, number>;
  readonly on: Map<number, number>;
  samples: number;
  missed: number;
  sum: number;
  least: number;
  worst: { readonly raisedAt: number; readonly cycles: number } | undefined;
}

export function bucketsOf(counts: ReadonlyMap<number, number>): Bucket[] {
  return Array.from(counts, ([from, count]) => ({ from, to: from, count }));
}

function copyOf(record: WakeUpRecord): WakeUpRecord {
  return { ...record, off: new Map(record.off), on: new Map(record.on) };
}

export class WakeUps {
  record: WakeUpRecord = {
    off: new Map(),
    on: new Map(),
    samples: 0,
    missed: 0,
    sum: 0,
    least: Infinity,
    worst: undefined,
  };

  constructor({ ports, machine, view }: Session) {
    ports.eventListeners.push((raisedAt, count) => {
      const { record } = this;
      const cycles = machine.state.cycles - raisedAt;
      const grain = 2 ** Math.max(0, Math.ceil(Math.log2(cycles + 1)) - SIGNIFICANT_BITS);
      const [counts, bucket] = [
        view.collectorIsOn ? record.on : record.off,
        cycles - (cycles % grain),
      ];
      counts.set(bucket, (counts.get(bucket) ?? 0) + 1);
      record.samples++;
      record.missed += count - 1;
      record.sum += cycles;
      record.least = Math.min(record.least, cycles);
      if (cycles > (record.worst?.cycles ?? -1)) record.worst = { raisedAt, cycles };
    });
  }

  save(): WakeUpRecord {
    return copyOf(this.record);
  }

  restore(saved: WakeUpRecord): void {
    this.record = copyOf(saved);
  }
}
