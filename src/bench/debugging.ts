/** What the debugger costs: a run with breakpoints set, and a step back after a long run. */

import { join } from 'node:path';
import { Debugger } from '../debugger/debugger.js';
import { PlainOutput } from '../debugger/script.js';
import { withWorkload } from '../debugger/target.js';
import { Session } from '../host/session.js';
import { loadImage } from '../image/image-file.js';
import { PACKAGE_FOLDER } from '../image/shipped.js';
import { readSourceFile } from '../sexp/source-text.js';

const CYCLES = 1e9;
/** So that each step back starts further from a checkpoint, up to as far as it can be. */
const CYCLES_BETWEEN_TRIALS = [1_000_000, 2_500_000, 4_000_000, 5_900_000, 0];

/** One of each kind that translated code has to test for. None is ever hit. */
const BREAKPOINTS = [
  'break reverse',
  'break micro op-cons if sp > 0',
  'break micro refuse',
  'watch [variable.deadlocked]',
  'watch stack[1] if new == 123456789',
];

interface DebuggerCost {
  /** Cycles a second of `continue`, and its share of those without the debugger. */
  readonly rate: number;
  readonly shareOfFullSpeed: number;
  /** The slowest of the steps back, as cycles at full speed. */
  readonly stepBackCycles: number;
  readonly historyBytes: number;
}

/** Of the processor, which varies less than the time on the clock. */
async function secondsOf(action: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export async function timeDebugger(file: string, form: string): Promise<DebuggerCost> {
  const image = loadImage('tight');
  const source = readSourceFile(join(PACKAGE_FOLDER, file));
  const workload = { files: [{ name: file, source }], forms: [`(loop ${form})`] };
  const output = new PlainOutput({ write: () => {}, line: () => {} });
  const core = new Debugger(
    { open: (terminal) => withWorkload(new Session(image, {}, terminal), workload), workload },
    output,
  );
  await core.start();
  for (const command of ['start', ...BREAKPOINTS]) await core.execute(command);
  const plain = new Session(image);
  plain.load(source);
  plain.submit({ kind: 'evaluate', name: 'form', source: workload.forms[0] });

  const { timeline } = core.target;
  const runPlainTo = (cycle: number): void => {
    while (plain.machine.state.cycles < cycle) plain.advance();
  };
  // Half before and half after, so that a change in the host's load touches both machines.
  let plainSeconds = await secondsOf(() => runPlainTo(CYCLES / 2));
  await core.execute(`break cycle ${CYCLES}`);
  const debuggerSeconds = await secondsOf(() => core.execute('continue'));
  if (timeline.now < CYCLES) throw new Error(`the run stopped early, at cycle ${timeline.now}`);
  plainSeconds += await secondsOf(() => runPlainTo(CYCLES));
  let slowest = 0;
  for (const cycles of CYCLES_BETWEEN_TRIALS) {
    slowest = Math.max(slowest, await secondsOf(() => core.execute('reverse-step')));
    await core.execute(`goto +${cycles}`);
  }
  return {
    rate: CYCLES / debuggerSeconds,
    shareOfFullSpeed: plainSeconds / debuggerSeconds,
    stepBackCycles: (slowest * CYCLES) / plainSeconds,
    historyBytes: timeline.usage.bytes,
  };
}
