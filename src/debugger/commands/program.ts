/** The commands that start the program over, abandon its form, and give it input. */

import type { InputItem } from '../../host/console-input.js';
import { currentProcess } from '../../inspect/process-table.js';
import { Scalar } from '../../machine/state.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { findSymbol, needProcesses } from '../lookup.js';
import type { Stop } from '../stops/runner.js';
import { reportDropped, setAgain } from '../stops/saved.js';
import { atByteCodes, where } from '../stops/triggers.js';
import { FINISHED } from '../target.js';
import { styled } from '../text.js';
import type { Command } from './command.js';

/** The cycles of work, about a third of a second, within which some process must take an abort. */
const ABORT_PATIENCE_CYCLES = 10_000_000;

/**
 * The breakpoints are set at reset, for the forms of the files, and again once these are loaded,
 * when all their names mean something.
 */
async function run(core: Debugger): Promise<void> {
  const { setup } = core;
  const { list } = core.target.breakpoints;
  core.openTarget((await core.reload()).open);
  const { target } = core;
  const early = list.filter(({ kind }) => kind !== 'Watchpoint');
  const refused = await setAgain(core, early);
  const late = list.filter((each) => !early.includes(each) || refused.has(each));
  await core.move(async () => {
    const stop = await target.loadOrStop();
    reportDropped(core, await setAgain(core, stop ? late : [...target.breakpoints.list, ...late]));
    if (stop) return stop;
    if (setup.raisesEvent) {
      await target.runner.seek(setup.firstCycle ?? 0);
      await core.execute('interrupt');
    }
    return target.hasNothingToDo ? { ...FINISHED } : target.runner.forward();
  });
}

function isFormRunning({ target }: Debugger): boolean {
  const stage = target.timeline.hostState.exchange?.stage;
  return stage === 'name' || stage === 'source';
}

/** The address of its status, if the running process can take an alarm to the top level now. */
function messenger({ session: { view } }: Debugger): number | undefined {
  const { layout } = view;
  const process = currentProcess(view);
  if (!process?.pid) return undefined;
  const protectionOf = (address: number): number =>
    layout.field('identity.protection', view.slotData(address, 'process.identity'));
  const status = process.address + layout.constant('process.status');
  const mayInterrupt =
    protectionOf(process.address) === protectionOf(layout.constant('table.top-level'));
  return mayInterrupt && !layout.field('status.masked', view.data(status)) ? status : undefined;
}

/** See roms/world/top-level/alarms.tao. */
async function raiseAlarm(core: Debugger, alarm: number, flag: number): Promise<Stop> {
  const { session, target } = core;
  const { state, frontEnd } = session.machine;
  const { layout } = session.view;
  const work = (): number => state.cycles - state.idleCycles;
  const limit = work() + ABORT_PATIENCE_CYCLES;
  // That wakes a process which waits for input.
  core.edit(() => frontEnd.raiseChannel());
  const trigger = where(
    atByteCodes(session),
    () => messenger(core) !== undefined || work() > limit,
  );
  const stop = await target.runner.forward({ trigger, endOfJob: true, isDeaf: true });
  if (!stop.reachedGoal || !isFormRunning(core)) return stop;
  const status = messenger(core);
  if (status === undefined) {
    return { hits: [], notice: { kind: 'blocked', text: 'the form takes no interrupts' } };
  }
  const alarmWord = layout.constant('variable.deadlocked');
  const word = session.view.data(status) | layout.constant('status.interrupted');
  core.edit(() => {
    state.store(alarmWord, alarm, 0);
    state.store(flag, 1, 0);
    state.store(status, word, state.memory[2 * status + 1]);
    state.scalars[Scalar.Hap] |= layout.constant('hap.preempt');
  });
  try {
    return await target.runner.forward({ endOfJob: true, isDeaf: true });
  } finally {
    core.edit(() => state.store(flag, 0, 0));
  }
}

function abort(core: Debugger): Promise<void> {
  const { view } = core.session;
  needProcesses(view);
  if (!isFormRunning(core)) throw new CommandError('no form is running');
  const [alarm, flag] = ['*%abort-alarm*', '*%aborting*'].map((name) => findSymbol(view, name));
  if (!alarm || !flag) throw new CommandError("this image's boot ROM is too old to abort");
  const value = view.layout.constant('symbol.value');
  return core.move(async () => {
    const stop = await raiseAlarm(core, view.data(alarm + value), flag + value);
    if (!stop.notice?.text.startsWith('error: aborted')) return stop;
    core.output.print([[styled('notice', 'The form is abandoned.')]]);
    return { hits: [] };
  });
}

function give({ session, target }: Debugger, item: InputItem): void {
  needProcesses(session.view);
  target.timeline.giveInput(item);
}

export const PROGRAM: readonly Command[] = [
  {
    name: 'run',
    aliases: ['r'],
    summary: 'read the files again, and run from reset; breakpoints stay',
    run,
  },
  {
    name: 'abort',
    summary: 'abandon the running form, with its clean-ups',
    details: ['No handler can catch it. What the form has done stays done.'],
    run: abort,
  },
  {
    name: 'input',
    usage: '[TEXT]',
    summary: "add a line to the program's standard input",
    details: ["In the past, this starts a new future. Quotes keep spaces at the text's ends."],
    run: (core, text) => give(core, { text: `${text.replace(/^"(\s.*|.*\s)"$/s, '$1')}\n` }),
  },
  {
    name: 'eof',
    summary: "end the program's standard input",
    run: (core) => give(core, 'end'),
  },
];
