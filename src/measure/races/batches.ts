/** The trials of one race, in batches for worker threads. */

import { loadMicrocode } from '../../host/microcode.js';
import type { Settings } from '../../host/settings.js';
import type { Program, Race } from './harness.js';
import type { Outcome } from './outcomes.js';
import type { RacePlan } from './plan.js';
import { Racer } from './racer.js';

/** Plain data, from which every thread makes the same machine. */
export interface Question {
  readonly microcode: string;
  readonly settings: Partial<Settings>;
  readonly program: Program;
  readonly race: Race;
}

export interface Batch extends Pick<RacePlan, 'cycles' | 'patience'> {
  readonly question: Question;
}

/** A batch takes about a tenth of a second, so that progress shows. */
const EFFORT_PER_BATCH = 4e7;
const MOST_TRIALS_PER_BATCH = 200;

export function racerFor({ microcode, settings, program, race }: Question): Racer {
  const racer = new Racer(loadMicrocode(microcode, settings.files?.encoding), program, settings);
  racer.prepare(race);
  return racer;
}

export function batchesOf(question: Question, { cycles, effort, patience }: RacePlan): Batch[] {
  const size = Math.min(MOST_TRIALS_PER_BATCH, Math.ceil(EFFORT_PER_BATCH / effort));
  return Array.from({ length: Math.ceil(cycles.length / size) }, (_, index) => ({
    question,
    cycles: cycles.slice(index * size, (index + 1) * size),
    patience,
  }));
}

let racerOfThread: Racer | undefined;

/** A thread lives for one question. */
export function runBatch({ question, cycles, patience }: Batch): Outcome[] {
  racerOfThread ??= racerFor(question);
  return racerOfThread.tryAll(cycles, patience);
}
