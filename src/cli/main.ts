#!/usr/bin/env node
/** The `silent` command. Each command loads what it needs only when it is the one chosen. */

import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import * as asm from './asm.js';
import * as bound from './bound.js';
import * as debug from './debug.js';
import * as disasm from './disasm.js';
import { ExitCode } from './exit-code.js';
import * as latency from './latency.js';
import * as run from './run.js';

function createProgram(): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as Record<string, string>;
  const program = new Command('silent')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)')
    .addHelpText('after', `\nExample:\n  silent run -e '(+ 1 2)'`);
  for (const command of [run, latency, debug, asm, disasm, bound]) command.register(program);
  return program;
}

async function report(error: unknown): Promise<void> {
  if (error instanceof CommanderError) {
    // Commander has said all there is to say.
    process.exitCode = error.exitCode === 0 ? ExitCode.Success : ExitCode.Usage;
    return;
  }
  const { message, exitCode } = (await import('./failure.js')).failureOf(error);
  process.stderr.write(`${message}\n`);
  process.exitCode = exitCode;
}

function leaveOnStreamError(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') process.exit(ExitCode.ClosedPipe);
  process.stderr.write(`silent: the output cannot be written: ${error.message}\n`);
  process.exit(ExitCode.Usage);
}

process.stdout.on('error', leaveOnStreamError);
process.stderr.on('error', leaveOnStreamError);
process.on('uncaughtException', (error) => report(error).then(() => process.exit()));

try {
  await createProgram().parseAsync();
} catch (error) {
  await report(error);
}
