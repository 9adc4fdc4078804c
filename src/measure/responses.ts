/** Response time: from an event until the process that took it has done, and asks for the next. */

import type { Session } from '../host/session.js';
import { addWaits, type Batch, type EventQueue } from './event-queue.js';
import { type EventStatistics, Samples, type Statistics } from './samples.js';

export interface ResponseSummary extends Statistics {
  readonly events: EventStatistics;
  readonly deadline: number;
  /** Responses that came after the deadline. */
  readonly late: number;
  /** 1 if the run ended with a response under way. */
  readonly unfinished: number;
  /** Late responses, swallowed events, and what was still open and overdue when the run ended. */
  readonly missedDeadlines: number;
}

export class ResponseRecorder {
  readonly samples = new Samples();

  private late = 0;
  private readonly answered = new Samples();
  /** The events that are being handled, by the process that took them. */
  private readonly inHand = new Map<number, Batch>();
  private open: { raisedAt: number; swallowed: number; taker: number } | undefined;

  constructor(
    private readonly session: Session,
    private readonly queue: EventQueue,
    private readonly deadline: number,
  ) {
    const current = (): number => session.view.register('current').data;
    queue.listeners.push((batch, raisedAt, count) => {
      this.inHand.set(current(), batch);
      // If another process has taken the event, the response under way is the one to follow.
      this.open ??= { raisedAt, swallowed: count - 1, taker: current() };
    });
    // The byte code that waits starts at this probe, and starts there again when it is woken.
    session.listenTo('process-woken', () => {
      addWaits(this.inHand.get(current()) ?? [], session.machine.state.cycles, this.answered);
      this.inHand.delete(current());
      if (this.open?.taker !== current()) return;
      const cycles = session.machine.state.cycles - this.open.raisedAt;
      this.samples.add(cycles, this.open.swallowed);
      if (cycles > deadline) this.late++;
      this.open = undefined;
    });
  }

  /** A sample for every event so far. One that was swallowed is answered with the one before it. */
  events(): Samples {
    const samples = Samples.union(this.answered);
    for (const batch of [...this.inHand.values(), this.queue.waiting]) {
      addWaits(batch, this.session.machine.state.cycles, samples);
    }
    return samples;
  }

  summary(): ResponseSummary {
    const { open, late, deadline } = this;
    const { state, frontEnd } = this.session.machine;
    const statistics = this.samples.statistics();
    const missed = statistics.missed + (open?.swallowed ?? 0);
    const isOpenOverdue = open !== undefined && state.cycles - open.raisedAt > deadline;
    // Of the events that wait, all but one will be swallowed.
    const isOldestOverdue = (frontEnd.longestWait ?? 0) > deadline;
    const lostWaiting = Math.max(0, frontEnd.eventsWaiting - 1) + Number(isOldestOverdue);
    return {
      events: this.events().eventStatistics(),
      ...statistics,
      missed,
      deadline,
      late,
      unfinished: open ? 1 : 0,
      missedDeadlines: late + missed + Number(isOpenOverdue) + lostWaiting,
    };
  }
}
