/** When each waiting event was raised. The machine keeps only the oldest's stamp, and a count. */

import type { Session } from '../host/session.js';
import { type EventTrain, raisingOf } from '../machine/front-end.js';
import type { Samples } from './samples.js';

/** Events that wait, or were taken together. There is a train for each form that raised any. */
export type Batch = readonly EventTrain[];

/** Adds a sample for each event: the time from its raising until `now`. */
export function addWaits(batch: Batch, now: number, samples: Samples): void {
  for (const train of batch) {
    for (let index = 0; index < train.count; index++) {
      const isOldest = index === 0 && train === batch[0];
      samples.add(now - (isOldest ? train.notBefore : raisingOf(train, index)), 0);
    }
  }
}

export class EventQueue {
  /** They hear of the events that the machine takes, and of the oldest's raising. */
  readonly listeners: Array<(batch: Batch, raisedAt: number, count: number) => void> = [];

  /** Those that still wait from earlier forms, which had beats of their own. */
  private leftOver: Batch = [];

  constructor(private readonly session: Session) {
    session.meter.stopListeners.push(() => {
      this.leftOver = this.waiting;
    });
    session.ports.eventListeners.push((raisedAt, count) => {
      const batch = this.batchOf(count);
      this.leftOver = [];
      for (const listener of this.listeners) listener(batch, raisedAt, count);
    });
  }

  get waiting(): Batch {
    return this.batchOf(this.session.machine.frontEnd.eventsWaiting);
  }

  private batchOf(count: number): Batch {
    const { leftOver, session } = this;
    const fresh = leftOver.reduce((rest, train) => rest - train.count, count);
    return fresh > 0 ? [...leftOver, session.machine.frontEnd.latestEvents(fresh)] : leftOver;
  }
}
