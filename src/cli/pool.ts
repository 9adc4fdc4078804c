/** Runs tasks on threads for a command: the flags, the progress bar and Ctrl-C. */

import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import type { Task } from '../measure/thread.js';
import { mostThreads } from './address-space.js';
import { ExitCode } from './exit-code.js';
import { positiveCount } from './options.js';
import { Screen } from './screen.js';

export interface PoolOptions {
  readonly threads?: number;
  readonly markdown?: boolean;
}

const MILLISECONDS_BETWEEN_DRAWINGS = 250;

export function threadsOption(): Option {
  const description = 'how many runs at once (default: one for each core)';
  return new Option('--threads <n>', description).argParser(positiveCount);
}

export function addPoolOptions(command: Command): Command {
  return command.option('--markdown', 'print the tables in Markdown').addOption(threadsOption());
}

/** After Ctrl-C, it gives the outcomes that there are. */
export async function runTasks<Outcome>(
  tasks: readonly Task[],
  { threads = availableParallelism() }: PoolOptions,
  statusOf = (done: readonly Outcome[]): string => `${done.length} of ${tasks.length} runs`,
): Promise<Outcome[]> {
  const { runOnThreads } = await import('../measure/threads.js');
  const screen = new Screen();
  const stopper = new AbortController();
  const interrupt = (): void => stopper.abort();
  const done: Outcome[] = [];
  const status = (): string => statusOf(done);
  const draw = (): void => screen.showProgress(done.length / tasks.length, status());
  const timer = setInterval(draw, MILLISECONDS_BETWEEN_DRAWINGS);
  process.once('SIGINT', interrupt);
  try {
    const pool = {
      threads: Math.min(threads, mostThreads()),
      signal: stopper.signal,
      onOutcome: (each: Outcome) => done.push(each),
    };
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
