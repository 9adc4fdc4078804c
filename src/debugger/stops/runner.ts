/** Moves the machine through time, in either direction, until something stops it. */

import type { Notice } from '../history/tape.js';
import { FOOTHOLD_CYCLES, type Timeline } from '../history/timeline.js';
import { type Breakpoints, type Hit, isIgnored } from './breakpoints.js';
import { afterEachStep, type Trigger, where } from './triggers.js';

/** Short enough that Ctrl-C is heard soon even when a condition is tested at every step. */
const SLICE_CYCLES = 120_000;
/** A goal this near is reached sooner than the fast engine could make ready for it. */
const NEAR_GOAL_CYCLES = 20_000;
/** Over this distance it pays to take away breakpoints that will go unheard. */
const FAR_SEEK_CYCLES = 50_000_000;
const LEAST_WINDOW_CYCLES = 256;
/** More than one breakpoint can have in a cycle. */
const SPARE_HITS = 8;

export interface Stop {
  readonly hits: readonly Hit[];
  readonly notice?: Notice | undefined;
  /** Whether it was the goal that ended the run. */
  readonly reachedGoal?: boolean;
  readonly atHorizon?: boolean;
  readonly isBackward?: boolean;
  readonly isInterrupted?: boolean;
}

export interface Goal {
  readonly trigger?: Trigger;
  /** Whether the end of any job is a stop, and not only that of the last. */
  readonly endOfJob?: boolean;
  /** Whether breakpoints go unheard. */
  readonly isDeaf?: boolean;
}

export interface Pace {
  /** Lets the screen and the keyboard have their turn. Throws if the run is to end. */
  breathe(): Promise<void> | undefined;
  /** Hears the values of each form that a run passes the end of. */
  showValues(values: readonly string[]): void;
}

/** Fires at the `count`th moment of a trigger that comes after the cycle `start`. */
export function nth(trigger: Trigger, count: number, start: number): Trigger {
  let left = count;
  return where(trigger, ({ cycle, isAhead }) => (cycle > start || !isAhead) && --left <= 0);
}

export class Runner {
  /** The cycle from which a trace has yet to see the machine run, so that no jump may pass it. */
  unseenFrom: () => number = () => Infinity;

  constructor(
    private readonly timeline: Timeline,
    private readonly breakpoints: Breakpoints,
    private readonly pace: Pace,
  ) {
    timeline.onJump = () => breakpoints.refresh();
  }

  async forward({ trigger, endOfJob, isDeaf }: Goal = {}): Promise<Stop> {
    const { timeline, breakpoints } = this;
    const { session, now: start } = timeline;
    const hits: Hit[] = [];
    let reachedGoal = false;
    const goal = trigger?.(session, ({ cycle, isAhead }) => {
      if (isAhead && cycle === start) return;
      reachedGoal = true;
      session.machine.requestStop();
    });
    const gently = trigger && afterEachStep(session, () => {});
    breakpoints.arm();
    breakpoints.onHit = (hit) => {
      if (hit.moment.isAhead && hit.moment.cycle === start) return;
      if (isDeaf || isIgnored(hit)) return;
      hits.push(hit);
      session.machine.requestStop();
    };
    let notice: Notice | undefined;
    try {
      while (hits.length === 0 && !reachedGoal && !notice) {
        const isNear = trigger && timeline.now < start + NEAR_GOAL_CYCLES;
        if (!isNear) gently?.disarm();
        const notices = await this.slice(isNear ? start + NEAR_GOAL_CYCLES : Infinity);
        for (const { values = [] } of notices) this.pace.showValues(values);
        notice = notices.find(({ hasSequel }) => endOfJob || !hasSequel);
      }
    } finally {
      breakpoints.onHit = undefined;
      goal?.disarm();
      gently?.disarm();
    }
    timeline.settle();
    return { hits, notice, reachedGoal };
  }

  /** Goes to the first boundary at or after a cycle, past any breakpoints. */
  async seek(cycle: number): Promise<Stop> {
    const { timeline } = this;
    const landing = Math.min(cycle, this.unseenFrom());
    const mustRewind = cycle < timeline.now || timeline.checkpointBefore(landing) > timeline.now;
    if (mustRewind) timeline.rewind(landing);
    if (cycle - timeline.now > FAR_SEEK_CYCLES) this.breakpoints.disarm();
    if (mustRewind && cycle <= timeline.frontier && cycle - timeline.now > 4 * FOOTHOLD_CYCLES) {
      await this.runTo(cycle - FOOTHOLD_CYCLES);
      timeline.checkpoint();
    }
    return { hits: [], notice: await this.runTo(cycle), atHorizon: cycle < timeline.horizon };
  }

  /** Looks through the stretches between checkpoints, latest first, for the last hit. */
  async backward(): Promise<Stop> {
    const { timeline, breakpoints } = this;
    const { now: origin } = timeline;
    const isAnyEnabled = breakpoints.list.some(({ isEnabled }) => isEnabled);
    for (let end = origin; isAnyEnabled && end > timeline.horizon; ) {
      timeline.rewind(end - 1);
      const start = timeline.now;
      const hits = await this.lastHitsUpTo(end, origin);
      if (hits.length > 0) {
        await this.seek(hits[0].moment.cycle);
        return { hits, isBackward: true };
      }
      end = start;
    }
    await this.seek(timeline.horizon);
    return { hits: [], atHorizon: true };
  }

  /** Undoes microinstructions, as `count` steps forward would redo them. */
  async stepBack(count: number): Promise<Stop> {
    const { timeline } = this;
    let left = count;
    let window = LEAST_WINDOW_CYCLES + 2 * count;
    // Each round counts the microinstructions that end after `start` and no later than `last`.
    for (let last = timeline.now - 1; last > timeline.horizon; window *= 2) {
      await this.seek(Math.max(timeline.horizon, last - window));
      const start = timeline.now;
      const found = await this.countSteps(last, Infinity);
      if (found >= left) {
        await this.seek(start);
        await this.countSteps(last, found - left + 1);
        return { hits: [] };
      }
      left -= found;
      last = start;
    }
    const wasAtHorizon = timeline.now === timeline.horizon;
    await this.seek(timeline.horizon);
    return { hits: [], atHorizon: wasAtHorizon || left > 1 };
  }

  /** Runs until `most` microinstructions have ended, or the cycle `last` is reached. */
  private async countSteps(last: number, most: number): Promise<number> {
    const { timeline } = this;
    const { session } = timeline;
    let count = 0;
    const counter = afterEachStep(session, () => {
      if (timeline.now <= last && ++count === most) session.machine.requestStop();
    });
    try {
      while (timeline.now < last && count < most) await this.slice(last);
    } finally {
      counter.disarm();
    }
    return count;
  }

  /** Runs to `end`, and gives the last hits before `origin` that are not to be ignored. */
  async lastHitsUpTo(end: number, origin: number): Promise<Hit[]> {
    const { breakpoints } = this;
    let hits: Hit[] = [];
    const enough = breakpoints.list.reduce((sum, each) => sum + each.ignoreCount + SPARE_HITS, 0);
    breakpoints.arm();
    breakpoints.onHit = (hit) => {
      if (hit.moment.cycle < origin && hits.push(hit) > 2 * enough) hits = hits.slice(-enough);
    };
    try {
      await this.runTo(end);
    } finally {
      breakpoints.onHit = undefined;
    }
    const stopping: Hit[] = [];
    for (const hit of hits.reverse()) {
      if (hit.moment.cycle < (stopping[0]?.moment.cycle ?? 0)) break;
      if (!isIgnored(hit)) stopping.unshift(hit);
    }
    return stopping;
  }

  /** Only what has never happened before can stop it short. */
  private async runTo(cycle: number): Promise<Notice | undefined> {
    const { timeline } = this;
    while (timeline.now < cycle) {
      const isNew = timeline.now >= timeline.frontier;
      const notices = await this.slice(cycle);
      for (const notice of isNew ? notices : []) {
        if (notice.kind !== 'finished') return notice;
        this.pace.showValues(notice.values ?? []);
      }
    }
    return undefined;
  }

  private async slice(until: number): Promise<Notice[]> {
    const { timeline, breakpoints } = this;
    await this.pace.breathe();
    const { now } = timeline;
    const notices = timeline.advance(
      Math.min(until, now + SLICE_CYCLES, breakpoints.nextCycle(now)),
    );
    breakpoints.passCycles(now);
    return notices;
  }
}
