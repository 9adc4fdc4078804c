/** The front-end processor: it raises timestamped external events and carries the host's ports. */

import { HapBit, InterruptBit } from './codes.js';
import { Scalar, type State, Total } from './state.js';

/** What stands behind the front-end processor: the console, files and whoever measures. */
export interface Host {
  /** Answers a port from `Port.FirstHost` up; nothing if there is no such port. */
  input(port: number): number | undefined;
  /** Takes a value for such a port; false if there is none. */
  output(port: number, value: number): boolean;
  /** The machine has just taken `count` events, the oldest of them raised at cycle `raisedAt`. */
  eventsTaken?(raisedAt: number, count: number): void;
}

const NO_HOST: Host = { input: () => undefined, output: () => false };

const JITTER_SHARE = 0.1;
const GOLDEN_STEP = 0x9e3779b9;

/** Events that came one after another, and all that it takes to tell when each was raised. */
export interface EventTrain {
  readonly count: number;
  /** None of them was raised before this cycle. */
  readonly notBefore: number;
  readonly period: number;
  /** The beat and the random counter of the event that was to follow them. */
  readonly beat: number;
  readonly random: number;
}

/** The jitter comes from a counter that is stepped by the golden ratio, with its bits then mixed. */
function dueAt(beat: number, period: number, random: number): number {
  let bits = Math.imul(random ^ (random >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  const share = ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  return Math.floor(beat + share * JITTER_SHARE * period);
}

/** The cycle at which an event of a train was raised. The oldest has index 0. */
export function raisingOf(train: EventTrain, index: number): number {
  const { count, notBefore, period, beat, random } = train;
  const back = count - index;
  const due = dueAt(beat - back * period, period, (random - Math.imul(back, GOLDEN_STEP)) | 0);
  return Math.max(notBefore, due);
}

export class FrontEnd {
  host: Host = NO_HOST;
  /** Hears of all that the host does to the machine, as a function that does it again. */
  witness: ((again: () => void) => void) | undefined;

  constructor(
    private readonly state: State,
    /** Tells the machine that something may now be due sooner than it thought. */
    private readonly reschedule: () => void,
  ) {}

  /** Restarts the sequence of jitters. */
  seedEvents(seed: number): void {
    this.state.scalars[Scalar.EventRandom] = seed;
  }

  /** Raises an event every `period` cycles from now, each late by up to a tenth of the period. */
  startEvents(period: number): void {
    this.witness?.(() => this.startEvents(period));
    this.state.totals[Total.EventPeriod] = period;
    this.state.totals[Total.EventBeat] = this.state.cycles;
    this.planNextEvent();
    this.reschedule();
  }

  stopEvents(): void {
    this.witness?.(() => this.stopEvents());
    this.state.totals[Total.EventDue] = Infinity;
  }

  /** Raises one event now, apart from the periodic ones. */
  raiseEvent(): void {
    this.witness?.(() => this.raiseEvent());
    this.raiseAt(this.state.cycles);
    this.reschedule();
  }

  /** Tells the machine that the host has something for it. */
  raiseChannel(): void {
    this.witness?.(() => this.raiseChannel());
    this.state.scalars[Scalar.Hap] |= HapBit.Channel;
  }

  /** The events raised and not yet taken. */
  get eventsWaiting(): number {
    return this.state.totals[Total.EventsWaiting];
  }

  /** Since cycle 0. */
  get hasRaisedAny(): boolean {
    return this.state.totals[Total.OldestEvent] > 0;
  }

  /** The cycles for which the oldest of them has waited. */
  get longestWait(): number | undefined {
    const { cycles, totals } = this.state;
    return this.eventsWaiting > 0 ? cycles - totals[Total.OldestEvent] : undefined;
  }

  /** The last `count` of the periodic events. */
  latestEvents(count: number): EventTrain {
    const { totals, scalars } = this.state;
    return {
      count,
      notBefore: totals[Total.OldestEvent],
      period: totals[Total.EventPeriod],
      beat: totals[Total.EventBeat],
      random: scalars[Scalar.EventRandom],
    };
  }

  raiseDueEvents(): void {
    const { totals } = this.state;
    while (totals[Total.EventDue] <= this.state.cycles) {
      this.raiseAt(totals[Total.EventDue]);
      this.planNextEvent();
    }
  }

  takeEvents(): number {
    const { totals, scalars } = this.state;
    const count = totals[Total.EventsWaiting];
    if (count === 0) return 0;
    totals[Total.EventsWaiting] = 0;
    scalars[Scalar.EventStamp] = totals[Total.OldestEvent];
    this.host.eventsTaken?.(totals[Total.OldestEvent], count);
    return Math.min(count, 2 ** 31 - 1);
  }

  private raiseAt(cycle: number): void {
    const { totals, scalars } = this.state;
    if (totals[Total.EventsWaiting]++ === 0) totals[Total.OldestEvent] = cycle;
    scalars[Scalar.InterruptPending] |= InterruptBit.Event;
  }

  private planNextEvent(): void {
    const { totals, scalars } = this.state;
    const period = totals[Total.EventPeriod];
    totals[Total.EventBeat] += period;
    scalars[Scalar.EventRandom] += GOLDEN_STEP;
    totals[Total.EventDue] = dueAt(totals[Total.EventBeat], period, scalars[Scalar.EventRandom]);
  }
}
