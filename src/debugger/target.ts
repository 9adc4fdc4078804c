/** One machine under the debugger, with its history and its breakpoints. */

import { UsageError } from '../host/errors.js';
import type { Session } from '../host/session.js';
import type { Terminal } from '../host/terminal.js';
import { jobsOf, type Workload } from '../measure/measurement.js';
import { ConsoleLog } from './history/console-log.js';
import { type HistoryLimits, Timeline } from './history/timeline.js';
import { Breakpoints } from './stops/breakpoints.js';
import { type Pace, Runner, type Stop } from './stops/runner.js';
import { atByteCodes } from './stops/triggers.js';
import type { Tracer } from './tracer.js';

/** Makes a session that writes to this terminal. */
export type Opener = (terminal: Terminal) => Session;

export interface ProgramInput {
  readonly text: string;
  /** Whether the program waits for more after that. If not, it reads the end. */
  readonly isOpen: boolean;
}

/** Gives a session the jobs that `silent run` or `silent latency` would, in the same order. */
export function withWorkload(session: Session, workload: Workload): Session {
  const jobs = jobsOf(workload, session.image.rom !== undefined);
  if (jobs.length > 0 && !session.image.rom) {
    throw new UsageError('this image has no boot ROM, so it cannot load files or evaluate forms');
  }
  session.waitingJobs = [...session.waitingJobs, ...jobs];
  return session;
}

export const FINISHED: Stop = {
  hits: [],
  notice: { kind: 'finished', text: 'the program has finished' },
};

export class Target {
  readonly session: Session;
  readonly timeline: Timeline;
  readonly breakpoints: Breakpoints;
  readonly runner: Runner;
  tracer: Tracer | undefined;

  constructor(
    open: Opener,
    pace: Pace,
    echo: Terminal,
    limits?: HistoryLimits,
    input?: ProgramInput,
  ) {
    const log = new ConsoleLog(echo);
    this.session = open(log);
    this.session.ports.streams.console.preload(input?.text ?? '', input?.isOpen ?? false);
    this.timeline = new Timeline(this.session, log, limits);
    this.breakpoints = new Breakpoints(this.session);
    this.runner = new Runner(this.timeline, this.breakpoints, pace);
    this.runner.unseenFrom = () => this.tracer?.unseenFrom ?? Infinity;
    this.timeline.onNewFuture = () => this.tracer?.branchAt(this.timeline.now);
  }

  trace(tracer: Tracer | undefined): void {
    this.tracer = tracer;
    tracer?.follow(this.session);
  }

  /** Throws if the trace could not be written, which ends it. */
  endRun({ hits, isBackward }: Stop): void {
    const { tracer, breakpoints } = this;
    this.timeline.endRun();
    const resume = hits.find(({ moment }) => moment.resume)?.moment.resume;
    if (resume && !isBackward) this.timeline.edit(resume);
    const spent = hits.flatMap(({ breakpoint, moment }) =>
      breakpoint.isTemporary || moment.endsFrame ? breakpoint : [],
    );
    if (spent.length > 0) breakpoints.delete(spent);
    tracer?.flush();
    if (!tracer?.failure) return;
    tracer.close();
    this.tracer = undefined;
    throw tracer.failure;
  }

  /** Whether the top level has done all its jobs. */
  get hasNothingToDo(): boolean {
    const { exchange, waitingJobs } = this.timeline.hostState;
    const isBusy =
      exchange !== undefined && exchange.stage !== 'done' && exchange.stage !== 'failed';
    return this.session.image.rom !== undefined && !isBusy && waitingJobs.length === 0;
  }

  /** Loads the files, and gives the stop if something comes between. */
  async loadOrStop(): Promise<Stop | undefined> {
    const stop = await this.loadFiles();
    const { kind = 'finished' } = stop.notice ?? {};
    return stop.hits.length > 0 || kind !== 'finished' ? stop : undefined;
  }

  /** Boots, and loads the files. With none, it stops as soon as the top level is running. */
  async loadFiles(): Promise<Stop> {
    const { session, runner } = this;
    if (!session.image.rom || session.origin) return { hits: [] };
    const isLoadNext = (): boolean => session.waitingJobs[0]?.kind === 'load';
    if (!isLoadNext()) return runner.forward({ trigger: atByteCodes(session) });
    while (isLoadNext()) {
      const stop = await runner.forward({ endOfJob: true });
      if (stop.notice?.kind !== 'finished') return stop;
    }
    return { hits: [] };
  }
}
