/** `silent repl`, which is also what `silent` alone does: the listener. */

import type { Command } from 'commander';
import { addWorkloadOptions, type WorkloadOptions } from './options.js';

const EXAMPLE = `
Examples:
  silent examples/fibonacci.tao
  echo '(expt 2 100)' | silent`;

async function repl(files: string[], options: WorkloadOptions): Promise<void> {
  const { listen } = await import('./listener/listen.js');
  await listen(files, options);
}

export function register(program: Command): void {
  const command = program
    .command('repl', { isDefault: true })
    .description('load files, then read, evaluate and print (the default)');
  addWorkloadOptions(command).addHelpText('after', EXAMPLE).action(repl);
}
