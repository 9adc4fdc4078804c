#!/usr/bin/env node
/** The `silent` command, and the ways in which it ends. */

import { CommanderError } from 'commander';
import { mustStartAgain, startAgain } from './address-space.js';
import { ExitCode } from './exit-code.js';
import { createProgram } from './program.js';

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

(mustStartAgain() ? startAgain() : createProgram().parseAsync()).catch(report);
