/** `silent run`: loads files, evaluates forms and prints their values. */

import type { Command } from 'commander';
import { addWorkloadOptions, jsonOption, restoreOption, type WorkloadOptions } from './options.js';

const EXAMPLE = `
Example:
  silent run examples/fibonacci.tao -e '(fibonacci 22)'`;

async function run(files: string[], options: WorkloadOptions): Promise<void> {
  const { execute, prepare } = await import('./execute.js');
  await execute(prepare(files, options), options.json);
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('load files, evaluate forms and print their values');
  addWorkloadOptions(command)
    .addOption(restoreOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLE)
    .action(run);
}
