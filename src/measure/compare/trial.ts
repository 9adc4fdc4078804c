/** Runs one trial of a comparison. Its row depends on nothing but the trial. */

import { CycleLimitError, ProgramError, UsageError } from '../../host/errors.js';
import type { Failure } from '../../host/failures.js';
import { loadMicrocode } from '../../host/microcode.js';
import { Session } from '../../host/session.js';
import { MIN_CELLS } from '../../host/settings.js';
import type { Image } from '../../image/image.js';
import { Measurement } from '../measurement.js';
import type { PauseSummary } from '../pauses/log.js';
import type { ResponseRecorder } from '../responses.js';
import type { EventStatistics, Percentile, Statistics } from '../samples.js';
import type { Trial } from './plan.js';

/** Files of release 0.1 lack `events`. */
export interface Figures extends Statistics {
  readonly events?: EventStatistics;
}

/** Times are cycles. */
export interface Row extends PauseSummary, Pick<Trial, 'index' | 'microcode' | 'varied'> {
  readonly form: string;
  readonly value: string | null;
  /** The message that ended the run early. The figures are then of the run so far. */
  readonly error: string | null;
  /** Of background processes. A shard of release 0.1 has none. */
  readonly failures?: readonly Failure[];
  readonly cycles: number;
  readonly net: number;
  readonly kernel: number;
  readonly gc: number;
  readonly idle: number;
  readonly collections: number;
  readonly stalls: number;
  readonly latency: Figures;
  /** Of the samples, and of every event. */
  readonly percentiles: readonly Percentile[];
  readonly eventPercentiles?: readonly Percentile[];
  /** With a handler. The percentiles are of every event. */
  readonly response?: Figures;
  readonly responsePercentiles?: readonly Percentile[];
  readonly missedDeadlines: number | null;
  /** In cells; null if it was not asked for, or there is none. */
  readonly smallestHeap: number | null;
}

/** A heap in which the run takes this many times as long is not workable. */
const MOST_SLOWDOWN = 4;
const MOST_GROWTH = 16;
const PRECISION = 1.05;
const K = 1024;

function isWorkable(trial: Trial, image: Image, cells: number, maxCycles: number): boolean {
  try {
    const session = new Session(image, { ...trial.settings, cells, maxCycles });
    const hasStalled = (): boolean => trial.heapRule === 'no-stall' && session.meter.stalls() > 0;
    const measurement = new Measurement(session, { ...trial.workload, ignoresPauses: true });
    for (const _ of measurement.steps()) {
      if (hasStalled() || session.ports.backgroundFailures > 0) return false;
    }
    return !hasStalled() && !measurement.halted && session.ports.backgroundFailures === 0;
  } catch (error) {
    if ([ProgramError, CycleLimitError, UsageError].some((kind) => error instanceof kind))
      return false;
    throw error;
  }
}

/** Bisects for the least size that works, in whole K. It takes it that any larger one works too. */
export function leastWorkable(works: (cells: number) => boolean, start: number): number | null {
  let [low, high] = [MIN_CELLS, start];
  while (!works(high)) {
    if (high >= MOST_GROWTH * start) return null;
    [low, high] = [high, 2 * high];
  }
  while (high > low * PRECISION && high - low > K) {
    const middle = K * Math.round(Math.sqrt(low * high) / K);
    if (middle <= low || middle >= high) break;
    if (works(middle)) high = middle;
    else low = middle;
  }
  return low === MIN_CELLS && high > low && works(low) ? low : high;
}

/** Gives the message that ended it early. */
function runToEnd(measurement: Measurement): string | null {
  try {
    measurement.complete();
    const [failure] = measurement.session.ports.failures;
    return failure ? `an uncaught error ended a background process: ${failure.message}` : null;
  } catch (error) {
    return (error as Error).message;
  }
}

function smallestHeapOf(trial: Trial, { image, settings, machine, meter }: Session): number | null {
  const limit = Math.min(settings.maxCycles, MOST_SLOWDOWN * machine.state.cycles);
  const worksAsRun = trial.heapRule === 'finish' || meter.stalls() === 0;
  const works = (cells: number): boolean =>
    cells === settings.cells ? worksAsRun : isWorkable(trial, image, cells, limit);
  return leastWorkable(works, settings.cells);
}

function responseFigures(responses: ResponseRecorder): Partial<Row> {
  const { events, samples, missed, min, mean, p99, max } = responses.summary();
  return {
    response: { events, samples, missed, min, mean, p99, max },
    responsePercentiles: responses.events().percentiles(),
  };
}

export function runTrial(trial: Trial): Row {
  const { index, microcode, varied, settings, workload, heapRule } = trial;
  const session = new Session(loadMicrocode(microcode, settings.files?.encoding), settings);
  const measurement = new Measurement(session, workload);
  const error = runToEnd(measurement);
  const { latency, responses } = measurement;
  const events = latency.events().all;
  const [form] = measurement.forms();
  const { cycles = 0, net = 0, kernel = 0, gc = 0, idle = 0, value = null } = form ?? {};
  return {
    index,
    form: workload.forms[0],
    microcode,
    varied,
    value,
    error,
    failures: session.ports.failures,
    cycles,
    net,
    kernel,
    gc,
    idle,
    collections: session.view.collectionsFinished,
    stalls: session.meter.stalls(),
    latency: { events: events.eventStatistics(), ...latency.all.statistics() },
    percentiles: latency.all.percentiles(),
    eventPercentiles: events.percentiles(),
    ...(responses && responseFigures(responses)),
    missedDeadlines: responses?.summary().missedDeadlines ?? null,
    ...measurement.pauses.summary(),
    smallestHeap: heapRule && error === null ? smallestHeapOf(trial, session) : null,
  };
}
