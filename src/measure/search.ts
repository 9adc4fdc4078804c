/**
 * Looks for the true worst wake-up. A second machine replays the run, and around the start of each
 * long section that a sample met, it goes back again and again to raise the event a cycle later.
 */

import { Bookmarks } from '../host/bookmarks.js';
import { catchUp, replay } from '../host/replay.js';
import type { Session } from '../host/session.js';
import { ProcessView } from '../inspect/processes.js';
import { mayDispatch } from '../machine/usage.js';
import { checkedHap, Explainer, type WakeUp } from './explanation.js';
import type { Site } from './latency.js';
import { WakeUpTracer } from './wake-up-tracer.js';

export interface SearchResult {
  /** The samples that it started from, and the cycles at which it raised an event. */
  readonly sites: number;
  readonly cyclesTried: number;
  /** No shorter than the worst sample. */
  readonly worst: WakeUp;
  /** The boundary between microinstructions at which to raise it again; null for a sample. */
  readonly interruptAt: number | null;
}

const MOST_SITES = 20;
/** The cycles that are tried on either side of the start of a section. */
const REACH = 200;
const LONGEST_LOOK_BACK = 2_000_000;
/** Where wake-ups are very long, only the cycles nearest to the start of the section are tried. */
const CYCLES_PER_SITE = 5_000_000;
const LEAST_TRIALS = 4;

/** Events raised from `from` to `at` all interrupt at `at`, so the first of them waits longest. */
interface Moment {
  readonly from: number;
  readonly at: number;
}

export class Search {
  /** The share of the work that is done. */
  progress = 0;
  result: SearchResult;

  private readonly sites: readonly Site[];
  private readonly copy: Session;
  private readonly bookmarks: Bookmarks;
  private readonly tracer: WakeUpTracer;
  private readonly explainer: Explainer;

  /** There must be a site, and the longest must come first. */
  constructor(
    private readonly original: Session,
    sites: readonly Site[],
  ) {
    this.result = { sites: 0, cyclesTried: 0, worst: sites[0].wakeUp, interruptAt: null };
    this.sites = sites.slice(0, MOST_SITES).sort((a, b) => a.wakeUp.raisedAt - b.wakeUp.raisedAt);
    this.copy = replay(original, -1);
    this.bookmarks = new Bookmarks(this.copy);
    this.tracer = new WakeUpTracer(this.copy);
    this.explainer = new Explainer(this.copy, this.tracer);
  }

  /** Does the work a little at a time. */
  *steps(): Generator<undefined> {
    const { original, copy, sites } = this;
    const { state } = copy.machine;
    const lookBack = Math.min(LONGEST_LOOK_BACK, 2 * (original.settings.period ?? Infinity));
    const end = sites[sites.length - 1].wakeUp.raisedAt;
    for (const site of sites) {
      const { raisedAt } = site.wakeUp;
      const job = original.journal.findLast(({ cycle }) => cycle < raisedAt);
      const start = Math.max(raisedAt - lookBack, job?.cycle ?? 0);
      do {
        catchUp(copy, original, Math.min(start, state.cycles + CYCLES_PER_SITE));
        this.progress = state.cycles / end;
        yield;
      } while (state.cycles < start);
      yield* this.searchAround(site);
      this.result = { ...this.result, sites: this.result.sites + 1 };
    }
  }

  complete(): SearchResult {
    for (const _ of this.steps());
    return this.result;
  }

  /** Leaves the machine somewhat before the site, as the original was. */
  private *searchAround(site: Site): Generator<undefined> {
    const goBack = this.mark();
    const moments = this.momentsBefore(site);
    goBack();
    if (moments.length === 0) return;
    this.runTo(Math.min(...moments.map(({ from }) => from)) - 1);
    const tryAgain = this.mark();
    const affordable = Math.max(LEAST_TRIALS, CYCLES_PER_SITE / (site.wakeUp.cycles + 1));
    for (const moment of moments.slice(0, affordable)) {
      this.raiseAt(moment, site);
      tryAgain();
      yield;
    }
  }

  /** Gives a function that brings the machine back to where it is now. */
  private mark(): () => void {
    const bookmark = this.bookmarks.mark();
    return () => {
      this.bookmarks.goBack(bookmark);
      this.tracer.reset();
    };
  }

  /** Those near the last hap check before the sample's event, nearest first. */
  private momentsBefore({ wakeUp }: Site): Moment[] {
    const { copy } = this;
    const { machine } = copy;
    const { state, program, store } = machine;
    const opcodeEntries = new Set(store.opcodeEntries);
    const moments: Moment[] = [];
    let sectionStart = state.cycles;
    while (state.cycles < wakeUp.raisedAt) {
      const [address, before] = [machine.nextAddress, state.cycles];
      const stop = machine.step();
      if (stop === 'halted' || stop === 'asleep') break;
      const next = machine.nextAddress;
      if (state.cycles >= wakeUp.raisedAt) break;
      moments.push({ from: before + 1, at: state.cycles });
      const dispatched = mayDispatch(program[address]) && opcodeEntries.has(next);
      if (dispatched || checkedHap(copy, address, next)) sectionStart = before;
    }
    const distance = ({ from }: Moment): number => Math.abs(from - sectionStart);
    return moments
      .filter((each) => distance(each) <= REACH)
      .sort((a, b) => distance(a) - distance(b));
  }

  private raiseAt({ from, at }: Moment, site: Site): void {
    const { machine, ports } = this.copy;
    this.runTo(at);
    if (!this.isReadyFor(site)) return;
    this.result = { ...this.result, cyclesTried: this.result.cyclesTried + at - from + 1 };
    this.tracer.reset();
    machine.frontEnd.stopEvents();
    machine.frontEnd.raiseEvent();
    ports.eventListeners.push(() => {
      if (machine.state.cycles - from > this.result.worst.cycles) {
        this.result = { ...this.result, worst: this.explainer.explain(from), interruptAt: at };
      }
      machine.requestStop();
    });
    // An event that nothing ever takes is no wake-up.
    const limit = at + 2 * site.wakeUp.cycles + CYCLES_PER_SITE;
    while (machine.frontEnd.eventsWaiting > 0 && this.copy.runUntil(limit) === 'requested');
    ports.eventListeners.pop();
  }

  /** A form must be running, and the process must have done with the event before. */
  private isReadyFor({ taker }: Site): boolean {
    const { machine, meter, view } = this.copy;
    if (!meter.isRunning || machine.frontEnd.eventsWaiting > 0) return false;
    if (taker === undefined) return true;
    const process = new ProcessView(view, taker);
    return process.state === 'waiting' && view.register('current').data !== taker;
  }

  private runTo(cycle: number): void {
    while (this.copy.runUntil(cycle) === 'requested');
  }
}
