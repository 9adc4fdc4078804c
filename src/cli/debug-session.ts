/** Starts the debugger, and connects it to a script or to the terminal. */

import { Debugger, type Program, type Setup } from '../debugger/debugger.js';
import { PlainOutput, runScript, runScriptFile } from '../debugger/script.js';
import { type ProgramInput, withWorkload } from '../debugger/target.js';
import { UsageError } from '../host/errors.js';
import type { Session } from '../host/session.js';
import type { Workload } from '../measure/measurement.js';
import { formsOf, withHarness } from '../measure/races/harness.js';
import { readWholeFile } from '../sexp/files.js';
import { noteUse } from '../sexp/ledger.js';
import { SourceError } from '../sexp/source-error.js';
import { decodeSource, decodeText, MAX_SOURCE_BYTES, readSourceFile } from '../sexp/source-text.js';
import type { DebugOptions } from './debug.js';
import { openerOf, readFiles } from './execute.js';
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
    for (const file of setup.scripts ?? []) if (!core.hasQuit) await runScriptFile(core, file);
    if (!core.hasQuit) await runScript(core, lines, isTyped ? STANDARD_INPUT : path);
  } finally {
    screen.settle();
  }
}

function workloadOf(paths: readonly string[], options: DebugOptions): Workload {
  const { eval: forms = [], dialect, period, watcher, repeat, handler, check, eventAt } = options;
  const program = { files: readFiles(paths, options.encoding), dialect };
  if (eventAt === undefined) {
    if (check !== undefined) throw new UsageError('--check is for a trial; give its --event-at');
    const watchEvents = watcher && period !== undefined;
    return { ...program, forms, watchEvents, handler, samples: repeat ? Infinity : undefined };
  }
  if (handler === undefined || forms.length === 0) {
    throw new UsageError('--event-at needs the -e and the --handler that silent races was given');
  }
  return { ...withHarness(program), forms: formsOf({ forms, handler, check }) };
}

/** Without a file, a program waits for its input only where someone is there to type it. */
function inputOf({ input, encoding }: DebugOptions, isAttended: boolean): ProgramInput {
  if (input === undefined || input === '-')
    return { text: '', isOpen: isAttended || input === '-' };
  const text = decodeText(readWholeFile(input, MAX_SOURCE_BYTES), input, encoding);
  return { text, isOpen: false };
}

/** Reads every file, so that bad input is refused before anything runs. */
export async function setupOf(
  paths: readonly string[],
  options: DebugOptions,
  isAttended: boolean,
): Promise<Setup> {
  const { fromReset, goto, eventAt, command: scripts = [] } = options;
  const reload = async (microcode?: string): Promise<Program> => {
    const workload = workloadOf(paths, options);
    const other = microcode === undefined ? {} : { microcode, restore: undefined };
    const open = await openerOf(
      { ...options, ...other, expectsOneEvent: eventAt !== undefined },
      paths,
    );
    const withJobs = (session: Session): Session =>
      microcode === undefined || session.image.rom ? withWorkload(session, workload) : session;
    const input = inputOf(options, isAttended);
    return { open: (terminal) => withJobs(open(terminal)), workload, input };
  };
  for (const script of scripts) noteUse(script);
  const firstStop = { fromReset, firstCycle: goto ?? eventAt, raisesEvent: eventAt !== undefined };
  return { ...(await reload()), reload, scripts, atSource: isAttended, ...firstStop };
}

export async function debug(paths: readonly string[], options: DebugOptions): Promise<void> {
  const { script, encoding } = options;
  const { stdin, stdout, env } = process;
  const hasScreen = script === undefined && stdin.isTTY && stdout.isTTY && env.TERM !== 'dumb';
  const setup = await setupOf(paths, options, Boolean(hasScreen));
  if (!hasScreen) return debugByScript(setup, script ?? '-', encoding);
  const { debugOnScreen } = await import('../debugger/tui/terminal-session.js');
  return debugOnScreen(setup);
}
