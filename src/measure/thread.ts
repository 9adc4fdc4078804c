/** A worker thread: it answers each task with its outcome. */

import { parentPort } from 'node:worker_threads';
import type { Trial } from './compare/plan.js';
import { runTrial } from './compare/trial.js';
import { type ExperimentTask, runExperiment } from './paper/experiments.js';

export type Task = { readonly trial: Trial } | { readonly experiment: ExperimentTask };

parentPort?.on('message', (task: Task) => {
  parentPort?.postMessage('trial' in task ? runTrial(task.trial) : runExperiment(task.experiment));
});
