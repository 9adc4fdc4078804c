/** Runs tasks on threads for a command: the flags, the progress bar and Ctrl-C. */

import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { Task } from '../measure/thread.js';
import { ExitCode } from './exit-code.js';
import { positiveCount } from './options.js';
import { Screen } from './screen.js';

export interface PoolOptions {
  readonly threads?: number;
  readonly markdown?: boolean;
}

const MILLISECONDS_BETWEEN_DRAWINGS = 250;

export function addPoolOptions(command: Command): Command {
  return command
    .option('--markdown', 'print the tables in Markdown')
    .option('--threads <n>', 'how many runs at once (default: one for each core)', positiveCount);
}

/** After Ctrl-C, it gives the outcomes that there are. */
export async function runTasks<Outcome>(
  tasks: readonly Task[],
  { threads = availableParallelism() }: PoolOptions,
): Promise<Outcome[]> {
  const { runOnThreads } = await import('../measure/threads.js');
  const screen = new Screen();
  const stopper = new AbortController();
  const interrupt = (): void => stopper.abort();
  let done = 0;
  const status = (): string => `${done} of ${tasks.length} runs`;
  const draw = (): void => screen.showProgress(done / tasks.length, status());
  const timer = setInterval(draw, MILLISECONDS_BETWEEN_DRAWINGS);
  process.once('SIGINT', interrupt);
  try {
    const pool = { threads, signal: stopper.signal, onOutcome: () => done++ };
    return (await runOnThreads<Outcome>(tasks, pool)).filter((outcome) => outcome !== undefined);
  } finally {
    clearInterval(timer);
    process.off('SIGINT', interrupt);
    screen.settle();
    if (stopper.signal.aborted) {
      process.stderr.write(`silent: interrupted after ${status()}\n`);
      process.exitCode = ExitCode.Interrupted;
    }
  }
}
