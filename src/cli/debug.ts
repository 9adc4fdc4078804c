/** `silent debug`: the debugger, on a screen or from a script. */

import { type Command, Option } from 'commander';
import {
  addWorkloadOptions,
  append,
  checkOption,
  handlerOption,
  positiveCount,
  restoreOption,
  time,
  type WorkloadOptions,
} from './options.js';

export interface DebugOptions extends WorkloadOptions {
  readonly script?: string;
  readonly command?: readonly string[];
  readonly input?: string;
  readonly fromReset?: boolean;
  readonly goto?: number;
  readonly eventAt?: number;
  readonly check?: string;
  readonly repeat?: boolean;
  readonly handler?: string;
  /** False with `--no-watcher`. */
  readonly watcher: boolean;
}

const EXAMPLES = `
The debugger stops once the files are loaded, before the first form. Its help lists its commands.

Examples:
  silent debug examples/process-tree.tao -e '(grow-forest 3 17 120 70)' --period 1ms
  printf 'break fibonacci if index == 3\\ncontinue\\nbacktrace\\n' |
    silent debug examples/fibonacci.tao -e '(fibonacci 9)' --script -`;

export function addDebugOptions(command: Command): Command {
  return addWorkloadOptions(command)
    .addOption(restoreOption())
    .option('--script <file>', 'run these commands and print plain text; - is standard input')
    .option('-x, --command <file>', 'run these commands first, and stay; may be repeated', append)
    .option('--input <file>', "the program's standard input; with -, it waits for input commands")
    .option('--from-reset', 'stop at cycle 0')
    .option('--goto <cycle>', 'go to this cycle first', time)
    .option('--repeat', 'repeat the last form for ever, as latency --samples does')
    .addOption(handlerOption())
    .option('--no-watcher', 'with --period, start no process to wait for the events')
    .addOption(
      new Option('--event-at <cycle>', 'go to the event of this trial of silent races')
        .argParser(positiveCount)
        .conflicts(['goto', 'fromReset', 'repeat', 'period', 'restore']),
    )
    .addOption(checkOption());
}

export function register(program: Command): void {
  addDebugOptions(program.command('debug'))
    .description('step through a program and its microcode, forwards and backwards')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], options: DebugOptions) => {
      await (await import('./debug-session.js')).debug(files, options);
    });
}
