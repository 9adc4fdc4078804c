/**
 * Wake-up latency: from the cycle at which an event is raised to the first microinstruction of the
 * process that it wakes, which is the one that takes the event from the front-end processor.
 */

import type { Session } from '../host/session.js';
import { addWaits, type Batch, EventQueue } from './event-queue.js';
import { Explainer, type WakeUp } from './explanation.js';
import { type Bucket, type EventStatistics, Samples, type Statistics } from './samples.js';
import { WakeUpTracer } from './wake-up-tracer.js';

export interface LatencySummary extends Statistics {
  readonly events: EventStatistics;
  /** Events that nothing had taken when the run ended, and how long the oldest had waited. */
  readonly unserved: number;
  readonly unservedFor: number | null;
  readonly gcOn: Statistics;
  readonly gcOff: Statistics;
  readonly histogram: readonly Bucket[];
  readonly worst: readonly WakeUp[];
}

/** A wake-up that a search can start from. */
export interface Site {
  readonly wakeUp: WakeUp;
  /** The address of the process that took the event, in microcode that has processes. */
  readonly taker: number | undefined;
}

/** A sample for every event so far. It goes by the collector's state for the wake-up that took it. */
export interface EventSamples {
  readonly all: Samples;
  readonly gcOn: Samples;
  readonly gcOff: Samples;
}

const WORST_KEPT = 10;

function longestFirst(a: Site, b: Site): number {
  return b.wakeUp.cycles - a.wakeUp.cycles;
}

export class LatencyRecorder {
  readonly all = new Samples();
  readonly gcOn = new Samples();
  readonly gcOff = new Samples();
  readonly queue: EventQueue;

  private readonly taken = { gcOn: new Samples(), gcOff: new Samples() };
  private readonly tracer: WakeUpTracer;
  private explainer: Explainer | undefined;
  private readonly worst: Site[] = [];
  /** By the routine that the interrupt struck. */
  private readonly worstByRoutine = new Map<string, Site>();

  constructor(
    private readonly session: Session,
    /** The machine is stopped when there are this many samples. */
    private readonly enough: number = Infinity,
  ) {
    this.queue = new EventQueue(session);
    this.tracer = new WakeUpTracer(session);
    this.queue.listeners.push((batch, raisedAt, count) => this.record(batch, raisedAt, count));
  }

  get hasEnough(): boolean {
    return this.all.count >= this.enough;
  }

  /** The worst wake-ups, and the worst that struck each routine; longest first. */
  get sites(): Site[] {
    return [...new Set([...this.worst, ...this.worstByRoutine.values()])].sort(longestFirst);
  }

  events(): EventSamples {
    const [gcOn, gcOff] = [Samples.union(this.taken.gcOn), Samples.union(this.taken.gcOff)];
    const now = this.session.machine.state.cycles;
    addWaits(this.queue.waiting, now, this.collectorWasOn ? gcOn : gcOff);
    return { all: Samples.union(gcOn, gcOff), gcOn, gcOff };
  }

  summary(): LatencySummary {
    const { frontEnd } = this.session.machine;
    return {
      events: this.events().all.eventStatistics(),
      ...this.all.statistics(),
      unserved: frontEnd.eventsWaiting,
      unservedFor: frontEnd.longestWait ?? null,
      gcOn: this.gcOn.statistics(),
      gcOff: this.gcOff.statistics(),
      histogram: this.all.buckets(),
      worst: this.worst.map(({ wakeUp }) => wakeUp),
    };
  }

  /** When the interrupt of the oldest waiting event was taken. */
  private get collectorWasOn(): boolean {
    return this.tracer.interruption?.collectorOn ?? this.session.view.collectorIsOn;
  }

  private record(batch: Batch, raisedAt: number, count: number): void {
    const { machine } = this.session;
    const cycles = machine.state.cycles - raisedAt;
    const phase = this.collectorWasOn ? 'gcOn' : 'gcOff';
    addWaits(batch, machine.state.cycles, this.taken[phase]);
    this.all.add(cycles, count - 1);
    this[phase].add(cycles, count - 1);
    this.keepIfSlow(raisedAt, cycles);
    this.tracer.reset();
    if (this.hasEnough) machine.requestStop();
  }

  private keepIfSlow(raisedAt: number, cycles: number): void {
    const { session, tracer, worst, worstByRoutine } = this;
    this.explainer ??= new Explainer(session, tracer);
    const routine = this.explainer.routines[tracer.interruption?.address ?? -1] ?? '';
    const isAmongWorst = cycles > (worst[WORST_KEPT - 1]?.wakeUp.cycles ?? -1);
    const isWorstOfRoutine = cycles > (worstByRoutine.get(routine)?.wakeUp.cycles ?? -1);
    if (!isAmongWorst && !isWorstOfRoutine) return;
    const taker = session.view.hasProcesses ? session.view.register('current').data : undefined;
    const site = { wakeUp: this.explainer.explain(raisedAt), taker };
    if (isWorstOfRoutine) worstByRoutine.set(routine, site);
    worst.push(site);
    worst.sort(longestFirst).splice(WORST_KEPT);
  }
}
