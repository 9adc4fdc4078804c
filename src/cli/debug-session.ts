/** Starts the debugger, and connects it to a script or to the terminal. */

import { fstatSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { Debugger, type Setup } from '../debugger/debugger.js';
import { PlainOutput, runScript } from '../debugger/script.js';
import { withWorkload } from '../debugger/target.js';
import { decodeSource, readSourceFile } from '../sexp/source-text.js';
import type { DebugOptions } from './debug.js';
import { openSession, readFiles } from './execute.js';
import { ExitCode } from './exit-code.js';
import { Screen } from './screen.js';

const STANDARD_INPUT = 'standard input';

/** From a pipe or a terminal, each line is carried out as it comes. */
async function* standardInput(): AsyncGenerator<string> {
  if (fstatSync(0).isFile()) {
    yield* decodeSource(await buffer(process.stdin), STANDARD_INPUT).split('\n');
    return;
  }
  try {
    yield* createInterface({ input: process.stdin, crlfDelay: Infinity });
  } finally {
    process.stdin.destroy();
  }
}

/** Ctrl-C stops a run. It also ends a script, unless more commands may be typed. */
async function debugByScript(setup: Setup, path: string): Promise<void> {
  const isTyped = path === '-';
  const lines = isTyped ? standardInput() : readSourceFile(path).split('\n');
  const screen = new Screen();
  const core = new Debugger(setup, new PlainOutput(screen));
  process.on('SIGINT', () => {
    if (!core.isRunning) process.exit(ExitCode.Interrupted);
    core.interrupt();
    if (isTyped) return;
    core.hasQuit = true;
    process.exitCode = ExitCode.Interrupted;
  });
  try {
    await core.start();
    if (!core.hasQuit) await runScript(core, lines, isTyped ? STANDARD_INPUT : path);
  } finally {
    screen.settle();
  }
}

export async function debug(paths: readonly string[], options: DebugOptions): Promise<void> {
  const { script, fromReset, watcher, ...common } = options;
  const { eval: forms = [], dialect, period } = common;
  const workload = {
    files: readFiles(paths),
    forms,
    dialect,
    watchEvents: watcher && period !== undefined,
  };
  const setup: Setup = {
    open: (terminal) => withWorkload(openSession(common, terminal, paths), workload),
    workload,
    fromReset,
  };
  const { stdin, stdout, env } = process;
  if (script !== undefined || !stdin.isTTY || !stdout.isTTY || env.TERM === 'dumb') {
    return debugByScript(setup, script ?? '-');
  }
  const { debugOnScreen } = await import('../debugger/tui/terminal-session.js');
  return debugOnScreen(setup);
}
