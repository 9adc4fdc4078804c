/** Spreads independent runs over worker threads. */

import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { PACKAGE_FOLDER } from '../image/shipped.js';
import { addFilesUsed } from '../sexp/ledger.js';
import type { Task } from './thread.js';

/** By its place in the package, since this module also runs from the command's bundle. */
const SCRIPT = join(PACKAGE_FOLDER, 'dist', 'measure', 'thread.js');

interface Pool<Outcome> {
  readonly threads: number;
  /** Ends the work early. */
  readonly signal?: AbortSignal;
  readonly onOutcome?: (outcome: Outcome) => void;
}

interface Answer<Outcome> {
  readonly outcome: Outcome;
  readonly files: readonly string[];
}

/** Gives the outcomes in the order of the tasks; undefined for any that were not finished. */
export async function runOnThreads<Outcome>(
  tasks: readonly Task[],
  { threads, signal, onOutcome }: Pool<Outcome>,
): Promise<Array<Outcome | undefined>> {
  const outcomes = new Array<Outcome | undefined>(tasks.length).fill(undefined);
  let begun = 0;
  const serve = (worker: Worker): Promise<void> =>
    new Promise((resolve, reject) => {
      let index = 0;
      const handOut = (): void => {
        index = begun++;
        if (index < tasks.length) worker.postMessage(tasks[index]);
        else resolve();
      };
      worker.on('error', reject).on('message', ({ outcome, files }: Answer<Outcome>) => {
        addFilesUsed(files);
        outcomes[index] = outcome;
        onOutcome?.(outcome);
        handOut();
      });
      handOut();
    });
  const workers = tasks.slice(0, threads).map(() => new Worker(SCRIPT));
  try {
    const aborted = new Promise((resolve) => signal?.addEventListener('abort', resolve));
    await Promise.race([Promise.all(workers.map(serve)), aborted]);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return outcomes;
}
