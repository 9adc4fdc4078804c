/** A machine that runs one form again and again, with an event at another point each time. */

import { type Bookmark, Bookmarks } from '../../host/bookmarks.js';
import { CycleLimitError, DeadlockError, ProgramError, UsageError } from '../../host/errors.js';
import type { Job } from '../../host/job-channel.js';
import { Session, SLICE_CYCLES } from '../../host/session.js';
import type { Settings } from '../../host/settings.js';
import type { Image } from '../../image/image.js';
import { AuditFailure } from '../../inspect/audit/auditor.js';
import { MachineFault } from '../../machine/fault.js';
import { jobsOf } from '../measurement.js';
import { formsOf, type Program, type Race, withHarness } from './harness.js';
import { distinct, type Outcome } from './outcomes.js';

/** An idle cycle costs the host next to nothing, so it counts for little towards a limit. */
const IDLE_WEIGHT = 1 / 32;
/** Running this far costs about as much as a new bookmark. */
const FOOTHOLD_CYCLES = 3000;

/** More than loading the harness takes. Each job before the form has it on top of `maxCycles`. */
const HARNESS_CYCLES = 10_000_000;

const NO_END = 'did not end in several times its due; --max-cycles sets another limit';

/** Of a report such as `error: 5 is not a list`, with its backtrace. */
function messageOf(error: unknown): string {
  if (error instanceof MachineFault) return `machine fault: ${error.message}`;
  if (error instanceof CycleLimitError) return `did not end: ${error.message}`;
  if (error instanceof AuditFailure) return error.message;
  if (!(error instanceof ProgramError)) throw error;
  return error.message.replace(/^error: /, '').replace(/\n {2}(in|\.\.\.) .*/g, '');
}

export class Racer {
  readonly session: Session;
  /** It counts from the start of the form, since the user has no say in what the harness takes. */
  readonly maxCycles: number;

  private readonly bookmarks: Bookmarks;
  /** When the files were loaded, when the form began, and shortly before the latest event. */
  private readonly loaded: Bookmark;
  private start: Bookmark;
  private foothold: Bookmark;
  private lastCycle = Infinity;

  /** Loads the program, which then serves for any number of races. What it prints is dropped. */
  constructor(image: Image, program: Program = {}, settings: Partial<Settings> = {}) {
    if (!image.rom) throw new UsageError('this image has no boot ROM, so it cannot evaluate forms');
    this.maxCycles = settings.maxCycles ?? Infinity;
    this.session = new Session(image, { ...settings, maxCycles: Infinity, expectsOneEvent: true });
    for (const job of jobsOf({ ...withHarness(program), forms: [] }, true)) this.complete(job);
    this.bookmarks = new Bookmarks(this.session);
    this.loaded = this.bookmarks.mark();
    this.start = this.loaded;
    this.foothold = this.loaded;
  }

  /** The cycles since reset, with idle ones marked down. */
  get effort(): number {
    const { cycles, idleCycles } = this.session.machine.state;
    return cycles - (1 - IDLE_WEIGHT) * idleCycles;
  }

  /** Brings the machine to the start of the form. An error on the way there is thrown. */
  prepare(race: Race): void {
    const { session, bookmarks } = this;
    bookmarks.goBack(this.loaded);
    const jobs = jobsOf({ forms: formsOf(race) }, true);
    for (const job of jobs.slice(0, -1)) this.complete(job);
    // The first run is that of the harness.
    const runs = session.ports.runs + 2;
    this.submit(jobs[jobs.length - 1]);
    this.stoppingAtRuns(() => {
      while (session.ports.runs < runs) {
        if (!this.advance()) throw new ProgramError('the form could not be started');
      }
    });
    this.start = bookmarks.mark(this.loaded);
    this.foothold = this.start;
    this.lastCycle = this.start.cycle + this.maxCycles;
  }

  restart(): void {
    this.bookmarks.goBack(this.start);
  }

  /** Runs the form on, with no event. Says whether it has more to do without one. */
  runUndisturbed(cycles?: number): boolean {
    const { session } = this;
    try {
      return this.stoppingAtRuns(() => this.advance(cycles) && session.meter.isRunning);
    } catch (error) {
      if (error instanceof ProgramError) return false;
      throw error;
    }
  }

  /** It is quickest if the cycles rise, from call to call too. */
  tryAll(cycles: readonly number[], patience: number): Outcome[] {
    return distinct(cycles.map((cycle) => this.tryAt(cycle, patience)));
  }

  /** Gives up once `patience` has been added to the `effort`, or at `maxCycles`. */
  tryAt(cycle: number, patience: number): Outcome {
    const { session } = this;
    this.goTo(cycle);
    session.machine.frontEnd.raiseEvent();
    let [value, ending]: Array<string | null> = [null, null];
    try {
      this.finish(this.effort + patience);
      value = session.result.values[0] ?? null;
    } catch (error) {
      ending = messageOf(error);
    }
    const error = session.ports.failures[0]?.message ?? ending;
    return { value, error, count: 1, firstAt: cycle };
  }

  private submit(job: Job): void {
    this.lastCycle = this.session.machine.state.cycles + HARNESS_CYCLES + this.maxCycles;
    this.session.submit(job);
  }

  private complete(job: Job): void {
    this.submit(job);
    this.finish(Infinity);
  }

  private finish(mostEffort: number): void {
    while (this.advance()) {
      if (this.effort >= mostEffort) throw new ProgramError(NO_END);
    }
  }

  /** Says whether the job goes on. */
  private advance(cycles: number = SLICE_CYCLES): boolean {
    const { session } = this;
    const left = this.lastCycle - session.machine.state.cycles;
    if (left <= 0) throw new CycleLimitError(this.maxCycles);
    const progress = session.advance(Math.min(cycles, left));
    if (progress === 'asleep') throw new DeadlockError();
    if (progress !== 'halted') return progress !== 'finished';
    throw new ProgramError(`the machine halted with code ${session.haltCode}`);
  }

  private goTo(cycle: number): void {
    const { session, bookmarks } = this;
    if (cycle < this.foothold.cycle) this.foothold = this.start;
    bookmarks.goBack(this.foothold);
    while (session.runUntil(cycle) === 'requested');
    if (cycle - this.foothold.cycle < FOOTHOLD_CYCLES) return;
    this.foothold = bookmarks.mark(this.loaded, this.start);
  }

  /** Has the machine stop whenever a run starts or ends. */
  private stoppingAtRuns<Result>(work: () => Result): Result {
    const { ports } = this.session;
    ports.stopsAtRuns = true;
    try {
      return work();
    } finally {
      ports.stopsAtRuns = false;
    }
  }
}
