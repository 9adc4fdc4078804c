/** Steps by Lisp line, the reverse of every step, and the level that `step` and `next` work at. */

import type { Call } from '../../inspect/backtrace.js';
import type { ProcessView } from '../../inspect/processes.js';
import { Scalar } from '../../machine/state.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { needProcesses } from '../lookup.js';
import { needSourceMaps, userFrame } from '../source/frames.js';
import { backTo } from '../stops/backward.js';
import { atLines, atLinesOf, atOrAbove, inCall } from '../stops/line-steps.js';
import { nth, type Stop } from '../stops/runner.js';
import { atMicroDepth } from '../stops/stepping.js';
import { atByteCodes, atCalls, type Trigger } from '../stops/triggers.js';
import { choiceOf, countOf } from './arguments.js';
import type { Command } from './command.js';

export const LEVELS = ['lisp', 'byte', 'micro'] as const;
export type Level = (typeof LEVELS)[number];

/** What the four plain steps stand for at each level. */
const MEANINGS: Readonly<Record<Level, Readonly<Record<string, string>>>> = {
  lisp: {
    step: 'stepl',
    next: 'nextl',
    'reverse-step': 'reverse-stepl',
    'reverse-next': 'reverse-nextl',
  },
  byte: { step: 'stepb', 'reverse-step': 'reverse-stepb' },
  micro: {},
};

/** `stepi` and its like always mean microinstructions, and so does an argument of `micro`. */
export function commandAtLevel(level: Level | undefined, name: string, line: string): string {
  const isFixed = /^\s*(r?si|(reverse-)?stepi)\b|\smi?c?r?o?\s*$/.test(line);
  return level === undefined || isFixed ? name : (MEANINGS[level][name] ?? name);
}

function processOf({ session, selection }: Debugger): ProcessView {
  needProcesses(session.view);
  if (!selection.process) throw new CommandError('no process has begun yet');
  return selection.process;
}

/** `goal` is asked anew for each of the steps, and is given the selected call for the first. */
function repeat(
  core: Debugger,
  count: number,
  isBackward: boolean,
  goal: (frame: number) => Trigger,
): Promise<void> {
  const { target } = core;
  let { frame } = core.selection;
  return core.move(async () => {
    let stop: Stop = { hits: [], reachedGoal: true };
    for (let left = count; left > 0 && stop.reachedGoal && stop.hits.length === 0; left--) {
      const trigger = goal(frame);
      stop = await (isBackward ? backTo(target, trigger) : target.runner.forward({ trigger }));
      frame = 0;
    }
    return stop;
  });
}

function stepLines(core: Debugger, argument: string, isBackward: boolean): Promise<void> {
  const { session, target } = core;
  needSourceMaps(session);
  const [trigger, count] = [atLines(session, processOf(core)), countOf(argument)];
  core.selection.prefersSource = true;
  return core.move(() =>
    isBackward
      ? backTo(target, trigger, count)
      : target.runner.forward({ trigger: nth(trigger, count, target.timeline.now) }),
  );
}

function callsOf({ selection }: Debugger, process: ProcessView, most?: number): Call[] {
  selection.choose(process);
  return selection.calls(most);
}

function nextLines(core: Debugger, argument: string, isBackward: boolean): Promise<void> {
  const { session } = core;
  needSourceMaps(session);
  const [process, count] = [processOf(core), countOf(argument)];
  core.selection.prefersSource = true;
  return repeat(core, count, isBackward, (frame) =>
    atLinesOf(session, process, callsOf(core, process).slice(frame)),
  );
}

/** Whether `next`, `finish` or their reverse is to work on the micro-stack. */
export function isMicro({ session }: Debugger, argument: string, level?: Level): boolean {
  if (argument !== '') return choiceOf(argument, ['micro']) === 'micro';
  return level === 'micro' || !session.view.hasProcesses;
}

function reverseNext(core: Debugger, argument: string): Promise<void> {
  const { session, selection } = core;
  const isCount = /^\d/.test(argument);
  const process = isMicro(core, isCount ? '' : argument, core.level)
    ? undefined
    : selection.process;
  return repeat(core, isCount ? countOf(argument) : 1, true, () => {
    const [call] = process ? callsOf(core, process, 1) : [];
    return process && call ? atOrAbove(session, process, call) : atMicroDepth(session, 0);
  });
}

function reverseFinish(core: Debugger, argument: string): Promise<void> {
  const { session, selection, target } = core;
  if (isMicro(core, argument)) {
    const isInCall = session.machine.state.scalars[Scalar.MicroDepth] > 0;
    if (!isInCall) throw new CommandError('the micro-stack is empty, so there is no call to leave');
    const trigger = atMicroDepth(session, 1);
    return core.move(() => backTo(target, trigger));
  }
  const process = processOf(core);
  const outer = selection.frame + 1;
  const inSource = selection.prefersSource && core.level !== 'byte';
  const user = inSource ? userFrame(session, process, outer)?.call : undefined;
  const caller = user ?? selection.calls(outer + 1)[outer];
  if (!caller) throw new CommandError('there is no call to go back out of');
  return core.move(() => backTo(target, inCall(session, process, caller)));
}

function level(core: Debugger, argument: string): void {
  const chosen = argument === '' ? core.level : choiceOf(argument, LEVELS);
  if (chosen === 'lisp') needSourceMaps(core.session);
  if (chosen === 'byte') needProcesses(core.session.view);
  core.level = chosen;
  if (chosen) core.selection.prefersSource = chosen === 'lisp';
  const unit =
    chosen && { lisp: 'line of Lisp', byte: 'byte code', micro: 'microinstruction' }[chosen];
  const released = 'step goes by microinstruction, and next by byte code';
  core.output.print([
    [unit ? `Level ${chosen}: step and next go by ${unit}.` : `No level: ${released}.`],
  ]);
}

function backBy(
  core: Debugger,
  argument: string,
  trigger: typeof atCalls | typeof atByteCodes,
): Promise<void> {
  needProcesses(core.session.view);
  const count = countOf(argument);
  return core.move(() => backTo(core.target, trigger(core.session), count));
}

function counted(name: string, alias: string, summary: string, run: Command['run']): Command {
  return { name, aliases: [alias], usage: '[N]', summary, repeats: true, run };
}

function inBothDirections(
  [name, alias]: readonly [string, string],
  how: string,
  run: (core: Debugger, count: string, isBackward: boolean) => Promise<void>,
): Command[] {
  const forward = `run to this process's next line of Lisp, ${how}`;
  const back = `go back a line of Lisp, ${how}`;
  return [
    counted(name, alias, forward, (core, count) => run(core, count, false)),
    counted(`reverse-${name}`, `r${alias}`, back, (core, count) => run(core, count, true)),
  ];
}

export const LINES: readonly Command[] = [
  ...inBothDirections(['stepl', 'sl'], 'into calls', stepLines),
  ...inBothDirections(['nextl', 'nl'], 'over calls', nextLines),
  counted('reverse-stepb', 'rsb', 'go back a byte code, in any process', (core, count) =>
    backBy(core, count, atByteCodes),
  ),
  counted('reverse-stepc', 'rsc', 'go back to the start of the last Lisp call', (core, count) =>
    backBy(core, count, atCalls),
  ),
  {
    ...counted(
      'reverse-next',
      'rn',
      'go back a byte code of this process, over calls',
      reverseNext,
    ),
    usage: '[N | micro]',
  },
  {
    ...counted(
      'reverse-finish',
      'rf',
      'go back to where the selected call was made',
      reverseFinish,
    ),
    usage: '[micro]',
  },
  {
    name: 'level',
    usage: `[${LEVELS.join(' | ')}]`,
    summary: 'choose what step, next, their reverses and the stepping keys go by',
    details: ['stepi and reverse-stepi always go by microinstruction.'],
    run: level,
  },
];
