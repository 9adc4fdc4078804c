/** Takes a session through a workload, and gathers the results. */

import { type Dialect, dialectJob } from '../host/dialect.js';
import { DeadlockError, ProgramError } from '../host/errors.js';
import type { Failure } from '../host/failures.js';
import type { Job } from '../host/job-channel.js';
import type { Cost } from '../host/meter.js';
import type { Session } from '../host/session.js';
import { HeapRecorder } from './heap/recorder.js';
import type { HeapSummary } from './heap/summary.js';
import { LatencyRecorder, type LatencySummary } from './latency.js';
import { type PauseSummary, utilisationAt } from './pauses/log.js';
import { PauseRecorder } from './pauses/recorder.js';
import { ResponseRecorder, type ResponseSummary } from './responses.js';

export interface Workload {
  /** Loaded in order, before the forms. */
  readonly files?: ReadonlyArray<{ readonly name: string; readonly source: string }>;
  readonly forms: readonly string[];
  /** Of the forms, and of files whose names do not tell. By default, that of the last file. */
  readonly dialect?: Dialect;
  /** Starts a process of the highest priority that waits for each external event. */
  readonly watchEvents?: boolean;
  /** That process calls the function of this name, with no arguments, at each event. */
  readonly handler?: string;
  /** The cycles from an event in which the handler should have returned. By default, the period. */
  readonly deadline?: number;
  /** Repeats the last form, and stops as soon as there are this many latency samples. */
  readonly samples?: number;
  /** Saves the host's time, for a caller that will show nothing about pauses. */
  readonly ignoresPauses?: boolean;
  /** Finds what the forms ask of the heap, which takes some of the host's time. */
  readonly watchesHeap?: boolean;
}

export interface FormRecord extends Cost {
  readonly form: string;
  /** Its first value as printed; null if it did not finish. */
  readonly value: string | null;
  /** How often it was started. The cost covers every run. */
  readonly runs: number;
}

/** What `--json` writes. All times are cycles, except `hostSeconds`. */
export interface Results extends PauseSummary {
  readonly format: 1;
  readonly cycles: number;
  readonly idleCycles: number;
  readonly hostSeconds: number;
  readonly stateHash: string;
  readonly forms: readonly FormRecord[];
  readonly processes: { readonly created: number; readonly peak: number };
  readonly gc: { readonly collections: number; readonly audits: number; readonly stalls: number };
  readonly latency: LatencySummary;
  /** The uncaught errors that ended a background process, and not the run. */
  readonly failures: readonly Failure[];
  /** With a handler. */
  readonly response?: ResponseSummary;
  /** If it was watched. */
  readonly heap?: HeapSummary;
}

/** The printed values of a form that has just finished, or nothing after a slice of work. */
export type Step = readonly string[] | undefined;

const REPEAT: Job = { kind: 'repeat', name: '', source: '' };

function watcherJob(handler: string | undefined): Job {
  return handler === undefined
    ? { kind: 'load', name: 'the event watcher', source: '(%watch-events)' }
    : { kind: 'load', name: '--handler', source: `(%handle-events #'${handler})` };
}

/** The jobs of a workload, in order. */
export function jobsOf(
  { files = [], forms, dialect, watchEvents, handler, samples }: Workload,
  hasRom: boolean,
): Job[] {
  const inDialect = dialect ? [dialectJob(dialect)] : [];
  return [
    ...inDialect,
    ...files.flatMap((file): Job[] => [{ kind: 'load', ...file }, ...inDialect]),
    ...((watchEvents && hasRom) || handler !== undefined ? [watcherJob(handler)] : []),
    ...forms.map((source): Job => ({ kind: 'evaluate', name: '-e', source })),
    ...(samples !== undefined && forms.length > 0 ? [REPEAT] : []),
  ];
}

export class Measurement {
  readonly latency: LatencyRecorder;
  readonly pauses: PauseRecorder;
  readonly responses: ResponseRecorder | undefined;
  /** Whether the machine halted, which ends the workload wherever it had come to. */
  halted = false;

  private readonly heap: HeapRecorder | undefined;
  private readonly finishedForms: FormRecord[] = [];
  private current: { form: string; value: string | null; runsBefore: number } | undefined;

  constructor(
    readonly session: Session,
    readonly workload: Workload,
  ) {
    this.latency = new LatencyRecorder(session, workload.samples);
    this.pauses = new PauseRecorder(session);
    if (!workload.ignoresPauses) this.pauses.start();
    if (workload.watchesHeap && HeapRecorder.suits(session)) this.heap = new HeapRecorder(session);
    if (workload.handler !== undefined && session.image.rom) {
      const deadline = workload.deadline ?? session.settings.period ?? Infinity;
      this.responses = new ResponseRecorder(session, this.latency.queue, deadline);
    }
  }

  /** Does the work a little at a time. The results can be asked for between any two steps. */
  *steps(): Generator<Step> {
    const { session, workload } = this;
    const { isBusy, exchange } = session.ports.channel;
    const hasRom = session.image.rom !== undefined;
    // A session from a snapshot may be in the middle of a job, and have more waiting.
    if (isBusy && exchange) yield* this.carryOut(exchange.job, true);
    const jobs = [...session.waitingJobs, ...jobsOf(workload, hasRom)];
    session.waitingJobs = [];
    for (const job of jobs) yield* this.carryOut(job, false);
    if (!hasRom) yield* this.work();
  }

  /** Does all the work. */
  complete(): Results {
    for (const _ of this.steps());
    const { haltCode } = this.session;
    if (haltCode !== 0) throw new ProgramError(`the machine halted with code ${haltCode}`);
    return this.results();
  }

  results(): Results {
    const { machine, view, meter, hostSeconds, auditor } = this.session;
    const forms = this.forms();
    const pauses = this.pauses.summary();
    return {
      format: 1,
      cycles: machine.state.cycles,
      idleCycles: machine.state.idleCycles,
      hostSeconds,
      stateHash: machine.state.hash(),
      forms,
      processes: {
        created: forms.reduce((sum, form) => sum + form.created, 0),
        peak: view.peakProcesses,
      },
      gc: {
        collections: view.collectionsFinished,
        audits: auditor?.collectionsAudited ?? 0,
        stalls: meter.stalls(),
      },
      ...pauses,
      latency: this.latency.summary(),
      failures: this.session.ports.failures,
      ...(this.responses && { response: this.responses.summary() }),
      ...(this.heap && { heap: this.heap.summary(utilisationAt(pauses.utilisation, 1)) }),
    };
  }

  forms(): FormRecord[] {
    const { current, finishedForms, session } = this;
    if (!current) return [];
    const { form, value, runsBefore } = current;
    const runs = session.ports.runs - runsBefore;
    return [...finishedForms, { form, value, runs, ...session.meter.cost }];
  }

  private get isOver(): boolean {
    return this.halted || this.latency.hasEnough;
  }

  private *carryOut(job: Job, hasBegun: boolean): Generator<Step> {
    if (this.isOver) return;
    const { session } = this;
    const work = this.work(hasBegun ? undefined : job);
    if (job.kind !== 'evaluate') {
      yield* work;
      return;
    }
    this.finishedForms.push(...this.forms().slice(-1));
    const runsBefore = session.ports.runs - Number(hasBegun && session.meter.isRunning);
    this.current = { form: job.source, value: null, runsBefore };
    if (!(yield* work)) return;
    this.current.value = session.result.value;
    yield session.result.values;
  }

  /** Gives whether the job was finished. Without one, what is under way runs to its end. */
  private *work(job?: Job): Generator<Step, boolean> {
    if (job && !this.isOver) this.session.submit(job);
    while (!this.isOver) {
      const progress = this.session.advance();
      if (progress === 'finished') return true;
      if (progress === 'asleep' && !this.session.awaitsInput) throw new DeadlockError();
      this.halted = progress === 'halted';
      yield undefined;
    }
    return false;
  }
}
