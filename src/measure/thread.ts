/** A worker thread: it answers each task with its outcome, and the files that it has used. */

import { parentPort } from 'node:worker_threads';
import { filesUsed } from '../sexp/ledger.js';
import type { Trial } from './compare/plan.js';
import { runTrial } from './compare/trial.js';
import { type ExperimentTask, runExperiment } from './paper/experiments.js';
import { type Batch, runBatch } from './races/batches.js';

export type Task =
  { readonly trial: Trial } | { readonly experiment: ExperimentTask } | { readonly batch: Batch };

function outcomeOf(task: Task): unknown {
  if ('batch' in task) return runBatch(task.batch);
  return 'trial' in task ? runTrial(task.trial) : runExperiment(task.experiment);
}

parentPort?.on('message', (task: Task) => {
  parentPort?.postMessage({ outcome: outcomeOf(task), files: filesUsed() });
});
