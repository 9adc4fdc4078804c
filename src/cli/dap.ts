/** `silent dap`: the debugger, for an editor. */

import type { Command } from 'commander';

const DETAILS = `
An editor starts this command. The arguments of its launch are files, forms, microcode,
stopOnEntry, cwd, input, and flags, which are any others of silent debug.

Example:
  silent dap`;

export function register(program: Command): void {
  program
    .command('dap')
    .description('speak the Debug Adapter Protocol on standard input and output')
    .addHelpText('after', DETAILS)
    .action(async () => (await import('./dap-session.js')).serve());
}
