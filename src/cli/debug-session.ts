/** Starts the debugger, and connects it to a script or to the terminal. */

import { Debugger, type Setup } from '../debugger/debugger.js';
import { PlainOutput, runScript } from '../debugger/script.js';
import { withWorkload } from '../debugger/target.js';
import { SourceError } from '../sexp/source-error.js';
import { decodeSource, readSourceFile } from '../sexp/source-text.js';
import type { DebugOptions } from './debug.js';
import { openSession, readFiles } from './execute.js';
import { ExitCode } from './exit-code.js';
import { linesOf, STANDARD_INPUT } from './input-lines.js';
import { Screen } from './screen.js';

/** Each line is carried out as it comes. */
async function* standardInput(encoding: string | undefined): AsyncGenerator<string> {
  let linesBefore = 0;
  try {
    for await (const pieces of linesOf(process.stdin)) {
      for (const piece of pieces) {
        const lines = decodeSource(piece, STANDARD_INPUT, encoding).replace(/\n$/, '').split('\n');
        yield* lines;
        linesBefore += lines.length;
      }
    }
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError({ ...error.at, line: linesBefore + error.at.line }, error.reason);
  }
}

/** Ctrl-C stops a run. It also ends a script, unless more commands may be typed. */
async function debugByScript(setup: Setup, path: string, encoding?: string): Promise<void> {
  const isTyped = path === '-';
  const lines = isTyped ? standardInput(encoding) : readSourceFile(path, encoding).split('\n');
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
  const { script, fromReset, watcher, goto, repeat, handler, ...common } = options;
  const { eval: forms = [], dialect, period, encoding } = common;
  const workload = {
    files: readFiles(paths, encoding),
    forms,
    dialect,
    watchEvents: watcher && period !== undefined,
    handler,
    samples: repeat ? Infinity : undefined,
  };
  const setup: Setup = {
    open: (terminal) => withWorkload(openSession(common, terminal, paths), workload),
    workload,
    fromReset,
    firstCycle: goto,
  };
  const { stdin, stdout, env } = process;
  if (script !== undefined || !stdin.isTTY || !stdout.isTTY || env.TERM === 'dumb') {
    return debugByScript(setup, script ?? '-', encoding);
  }
  const { debugOnScreen } = await import('../debugger/tui/terminal-session.js');
  return debugOnScreen(setup);
}
