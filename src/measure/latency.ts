/**
 * Wake-up latency: from the cycle at which an event is raised to the first microinstruction of the
 * process that it wakes, which is the one that takes the event from the front-end processor.
 */

import type { Session } from '../host/session.js';
import { type Bucket, Samples, type Statistics } from './samples.js';

export interface Part {
  readonly what: string;
  readonly cycles: number;
}

export interface WakeUp {
  readonly raisedAt: number;
  readonly cycles: number;
  readonly collectorOn: boolean;
  /** In order of time. They add up to `cycles`. */
  readonly parts: readonly Part[];
}

export interface LatencySummary extends Statistics {
  /** Events that nothing had taken when the run ended. */
  readonly unserved: number;
  readonly gcOn: Statistics;
  readonly gcOff: Statistics;
  readonly histogram: readonly Bucket[];
  readonly worst: readonly WakeUp[];
}

/** The probes that a wake-up passes, in order, each with what goes on until it is reached. */
const MILESTONES = [
  { probe: 'interrupt-taken', before: 'waiting for the micro-interrupt' },
  { probe: 'event-served', before: 'the interrupt handler and the section it interrupted' },
] as const;
const AFTER_ALL_MILESTONES = 'scheduling and switching to the process';
/** The rest of a wake-up that missed a milestone, as when no process was waiting for the event. */
const UNEXPLAINED = 'waiting to be taken';

const WORST_KEPT = 10;

export class LatencyRecorder {
  readonly all = new Samples();
  readonly gcOn = new Samples();
  readonly gcOff = new Samples();

  private readonly worst: WakeUp[] = [];
  /** The cycles at which the oldest waiting event reached its milestones. */
  private reached: number[] = [];
  /** As it was when that event's interrupt was taken. */
  private collectorOn: boolean | undefined;

  constructor(
    private readonly session: Session,
    /** The machine is stopped when there are this many samples. */
    private readonly enough: number = Infinity,
  ) {
    session.ports.eventListeners.push((raisedAt, count) => this.record(raisedAt, count));
    MILESTONES.forEach(({ probe }, index) => {
      for (const address of session.view.layout.probe(probe)) {
        session.machine.observer.listenAt(address, () => this.reach(index));
      }
    });
  }

  get hasEnough(): boolean {
    return this.all.count >= this.enough;
  }

  summary(): LatencySummary {
    return {
      ...this.all.statistics(),
      unserved: this.session.machine.frontEnd.eventsWaiting,
      gcOn: this.gcOn.statistics(),
      gcOff: this.gcOff.statistics(),
      histogram: this.all.buckets(),
      worst: [...this.worst],
    };
  }

  /** Later events, and other interrupts, pass the same probes; only the first pass counts. */
  private reach(milestone: number): void {
    const { machine, view } = this.session;
    if (machine.frontEnd.eventsWaiting === 0 || milestone !== this.reached.length) return;
    this.reached.push(machine.state.cycles);
    this.collectorOn ??= view.collectorIsOn;
  }

  private record(raisedAt: number, count: number): void {
    const { machine, view } = this.session;
    const cycles = machine.state.cycles - raisedAt;
    const collectorOn = this.collectorOn ?? view.collectorIsOn;
    this.all.add(cycles, count - 1);
    (collectorOn ? this.gcOn : this.gcOff).add(cycles, count - 1);
    if (cycles > (this.worst[WORST_KEPT - 1]?.cycles ?? -1)) {
      this.keepAmongWorst({ raisedAt, cycles, collectorOn, parts: this.partsSince(raisedAt) });
    }
    this.reached = [];
    this.collectorOn = undefined;
    if (this.hasEnough) machine.requestStop();
  }

  private partsSince(raisedAt: number): Part[] {
    const { reached } = this;
    const times = [raisedAt, ...reached, this.session.machine.state.cycles];
    const names = [
      ...reached.map((_, index) => MILESTONES[index].before),
      reached.length === MILESTONES.length ? AFTER_ALL_MILESTONES : UNEXPLAINED,
    ];
    return names.map((what, index) => ({ what, cycles: times[index + 1] - times[index] }));
  }

  private keepAmongWorst(wakeUp: WakeUp): void {
    this.worst.push(wakeUp);
    this.worst.sort((a, b) => b.cycles - a.cycles);
    this.worst.splice(WORST_KEPT);
  }
}
