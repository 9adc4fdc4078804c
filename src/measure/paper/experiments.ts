/** The experiments by name, as a worker thread is asked for them. */

import { loadImage } from '../../image/image-file.js';
import { Bench } from './bench.js';
import * as collector from './collector.js';
import * as kernel from './kernel.js';

function processTree(height: number): (bench: Bench) => collector.Readings {
  return (bench) => ({ ...kernel.processTree(bench, height) });
}

/** The longest come first, so that the threads end together. */
export const EXPERIMENTS = {
  forest: collector.forest,
  churn: collector.churn,
  search: collector.searchedWorst,
  tolerance: (bench) => collector.tolerance(bench, 1),
  urgentTolerance: (bench) => collector.tolerance(bench, 16),
  sweep: collector.sweep,
  barriers: collector.barriers,
  tree22: processTree(22),
  tree17: processTree(17),
  tree14: processTree(14),
  tree13: processTree(13),
  tree12: processTree(12),
  swaps: kernel.swaps,
  quanta: kernel.quanta,
  life: kernel.processLife,
  switch: kernel.processSwitch,
  calls: kernel.calls,
  cons: collector.cons,
} as const satisfies Record<string, (bench: Bench) => collector.Readings>;

export type ExperimentName = keyof typeof EXPERIMENTS;

export interface ExperimentTask {
  readonly name: ExperimentName;
  readonly microcode: string;
  readonly full: boolean;
}

export interface ExperimentOutcome extends ExperimentTask {
  readonly readings: collector.Readings;
  /** Of all its machines, but for the replay of a search. */
  readonly cycles: number;
}

export function runExperiment(task: ExperimentTask): ExperimentOutcome {
  const bench = new Bench(loadImage(task.microcode), task.full);
  return { ...task, readings: EXPERIMENTS[task.name](bench), cycles: bench.cycles };
}
