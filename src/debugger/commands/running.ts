/** The commands that move the machine through time. */

import { NO_ENTRY } from '../../machine/control-store.js';
import { Scalar } from '../../machine/state.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { needProcesses } from '../lookup.js';
import { nth, type Stop } from '../stops/runner.js';
import { atMicroDepth, inProcess, stepOver } from '../stops/stepping.js';
import { afterEachStep, atByteCodes, atCalls, type Trigger, where } from '../stops/triggers.js';
import { countOf, cycleOf } from './arguments.js';
import type { Command } from './command.js';
import { isMicro } from './lines.js';
import { ignoreCurrent } from './refining.js';

function runTo(core: Debugger, trigger: Trigger, count = 1): Promise<void> {
  const { runner, timeline } = core.target;
  return core.move(() => runner.forward({ trigger: nth(trigger, count, timeline.now) }));
}

function next(core: Debugger, argument: string): Promise<void> {
  const { session, target, selection } = core;
  const isCount = /^\d/.test(argument);
  const count = isCount ? countOf(argument) : 1;
  const { process } = selection;
  const overMicroCalls = isMicro(core, isCount ? '' : argument, core.level) || !process;
  return core.move(async () => {
    let stop: Stop = { hits: [], reachedGoal: true };
    for (let left = count; left > 0 && stop.reachedGoal && stop.hits.length === 0; left--) {
      stop = await (overMicroCalls
        ? target.runner.forward({ trigger: atMicroDepth(session, 0) })
        : stepOver(session, target.runner, process));
    }
    return stop;
  });
}

async function finish(core: Debugger, argument: string): Promise<void> {
  const { session, selection } = core;
  if (isMicro(core, argument)) {
    const isInCall = session.machine.state.scalars[Scalar.MicroDepth] > 0;
    if (!isInCall)
      throw new CommandError('the micro-stack is empty, so there is no call to finish');
    return runTo(core, atMicroDepth(session, 1));
  }
  const { process, call } = selection;
  if (!process || !call || call.base === 0) throw new CommandError('there is no call to finish');
  const { runner } = core.target;
  return core.move(async () => {
    const stop = await runner.forward({ trigger: inProcess(session, process, call.base) });
    if (stop.reachedGoal) await core.execute('print $acc');
    return stop;
  });
}

/** The next function that is entered once the host has heard a form begin. */
function start(core: Debugger): Promise<void> {
  const { session, target } = core;
  needProcesses(session.view);
  const { runs } = target.timeline.hostState;
  return runTo(
    core,
    where(atCalls(session), () => target.timeline.hostState.runs > runs),
  );
}

function evaluate(core: Debugger, source: string): Promise<void> | undefined {
  const { timeline, runner } = core.target;
  if (!core.session.image.rom) throw new CommandError('this image has no boot ROM, and so no Lisp');
  if (source === '') throw new CommandError('a form is missing');
  const startsNow = timeline.putFirst({ kind: 'evaluate', name: 'the console', source });
  if (!startsNow) {
    core.output.print([['The form will run when the top level has finished what it is doing.']]);
    return undefined;
  }
  return core.move(async () => {
    const stop = await runner.forward({ endOfJob: true });
    return stop.notice?.kind === 'finished' ? { ...stop, notice: undefined } : stop;
  });
}

export const RUNNING: readonly Command[] = [
  {
    name: 'continue',
    aliases: ['c'],
    usage: '[N]',
    summary: 'run until a breakpoint, the end of the program, or Ctrl-C',
    details: ['With N, the breakpoint of this stop is passed over N - 1 times.'],
    repeats: true,
    run: (core, count) => {
      ignoreCurrent(core, count);
      return core.move(() => core.target.runner.forward());
    },
  },
  {
    name: 'start',
    summary: 'run until the next form has been compiled and is about to begin',
    run: start,
  },
  {
    name: 'step',
    aliases: ['s', 'si', 'stepi'],
    usage: '[N]',
    summary: 'run N microinstructions',
    repeats: true,
    run: (core, count) => runTo(core, afterEachStep, countOf(count)),
  },
  {
    name: 'stepb',
    aliases: ['sb'],
    usage: '[N]',
    summary: 'run to the start of the Nth byte code from here, in any process',
    repeats: true,
    run: (core, count) => {
      if (core.session.image.store.opcodeEntries.every((entry) => entry === NO_ENTRY)) {
        throw new CommandError('this microcode has no byte codes');
      }
      return runTo(core, atByteCodes(core.session), countOf(count));
    },
  },
  {
    name: 'stepc',
    aliases: ['sc'],
    usage: '[N]',
    summary: 'run to the start of the Nth Lisp call from here, in any process',
    repeats: true,
    run: (core, count) => {
      needProcesses(core.session.view);
      return runTo(core, atCalls(core.session), countOf(count));
    },
  },
  {
    name: 'next',
    aliases: ['n'],
    usage: '[N | micro]',
    summary: "run to this process's next byte code, over any call",
    details: ['With micro, or without Lisp: one microinstruction, over any micro-call.'],
    repeats: true,
    run: next,
  },
  {
    name: 'finish',
    aliases: ['fin'],
    usage: '[micro]',
    summary: 'run until the selected call returns or is thrown out of',
    details: ['With micro, or without Lisp: until the micro-routine returns.'],
    repeats: true,
    run: finish,
  },
  {
    name: 'reverse-step',
    aliases: ['rs', 'rsi', 'reverse-stepi'],
    usage: '[N]',
    summary: 'undo N microinstructions',
    repeats: true,
    run: (core, argument) => {
      const count = countOf(argument);
      return core.move(() => core.target.runner.stepBack(count));
    },
  },
  {
    name: 'reverse-continue',
    aliases: ['rc'],
    usage: '[N]',
    summary: 'run backwards to the last breakpoint or watched write',
    details: ['It stops just before a write, at the microinstruction that makes it.'],
    repeats: true,
    run: (core, count) => {
      ignoreCurrent(core, count);
      return core.move(() => core.target.runner.backward());
    },
  },
  {
    name: 'goto',
    usage: 'CYCLE',
    summary: 'go to a cycle, earlier or later, past any breakpoints',
    details: [
      'CYCLE is a number or a time such as 3ms. With a sign it counts from here.',
      '"goto end" returns to the latest cycle that the machine has reached.',
      'It stops at the first boundary of a microinstruction from that cycle on.',
    ],
    run: (core, argument) => {
      const { timeline, runner } = core.target;
      const cycle = argument === 'end' ? timeline.frontier : cycleOf(argument, timeline.now);
      return core.move(() => runner.seek(cycle));
    },
  },
  {
    name: 'eval',
    usage: 'FORM',
    summary: 'give the top level a Lisp form, and run until it has a value',
    details: [
      'A line that starts with a parenthesis needs no eval.',
      'The form goes ahead of those from -e, but waits for one that has begun.',
    ],
    run: evaluate,
  },
];
