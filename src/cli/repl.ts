/** `silent repl`, which is also what `silent` alone does: the listener. */

import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { findSource } from '../image/shipped.js';
import { addWorkloadOptions, type WorkloadOptions } from './options.js';

const EXAMPLE = `
Examples:
  silent examples/fibonacci.tao
  echo '(expt 2 100)' | silent`;

/** A mistyped command arrives here as the name of a file. */
function checkFirstWord([word]: readonly string[], command: Command): void {
  if (!word || !/^[a-z]+$/.test(word) || existsSync(findSource(word, 'examples').path)) return;
  const names = command.parent?.commands.map((each) => each.name()).join(', ');
  command.error(`error: '${word}' is neither a file nor a command (${names})`);
}

async function repl(files: string[], options: WorkloadOptions, command: Command): Promise<void> {
  checkFirstWord(files, command);
  const { listen } = await import('./listener/listen.js');
  await listen(files, options);
}

export function register(program: Command): void {
  const command = program
    .command('repl', { isDefault: true })
    .description('load files, then read, evaluate and print (the default)');
  addWorkloadOptions(command).addHelpText('after', EXAMPLE).action(repl);
}
