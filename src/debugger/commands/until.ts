/** `until`: runs to a place, or past the end of a loop, but no further than the end of the call. */

import { backtrace, type Call } from '../../inspect/backtrace.js';
import { currentProcess } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import { Scalar } from '../../machine/state.js';
import type { Debugger } from '../debugger.js';
import type { Frame } from '../source/frames.js';
import { atLinesOf } from '../stops/line-steps.js';
import { type Location, locationOf } from '../stops/locations.js';
import type { Stop } from '../stops/runner.js';
import { onLine } from '../stops/source-lines.js';
import { atMicroDepth, inProcess, stepOver } from '../stops/stepping.js';
import { anyOf, type Trigger, where } from '../stops/triggers.js';
import type { Command } from './command.js';

function runningCall({ session: { view } }: Debugger): Call | undefined {
  const process = currentProcess(view);
  return process && backtrace(view, process).next().value;
}

/** When the selected call has returned; without Lisp, the micro-routine. */
function atReturn({ session, selection: { process, call } }: Debugger): Trigger[] {
  if (process && call) return call.base === 0 ? [] : [inProcess(session, process, call.base)];
  return session.machine.state.scalars[Scalar.MicroDepth] > 0 ? [atMicroDepth(session, 1)] : [];
}

/** A deeper call of the selected function does not count. */
function atArrival(core: Debugger, location: Location): Trigger {
  const { call } = core.selection;
  const isRecursive = (): boolean => {
    const there = runningCall(core);
    return !!call && there?.code.address === call.code.address && there.base < call.base;
  };
  const arrival = where(location.trigger(undefined), () => !!location.addresses || !isRecursive());
  return anyOf([arrival, ...atReturn(core)]);
}

/** The frame whose lines `until` goes by, if the user works at the source's level. */
function frameByLines({ level, selection, lisp }: Debugger): Frame | undefined {
  const goesByLines = level === undefined ? selection.prefersSource : level === 'lisp';
  const frame = goesByLines ? lisp.sourceFrame : undefined;
  return frame?.place && frame;
}

function pastLines(core: Debugger, { process, index, call, place }: Frame): Promise<Stop> {
  const { session, lisp, target } = core;
  const calls = lisp.frames(process).map((frame) => frame.call);
  const trigger = where(atLinesOf(session, process, calls.slice(index)), () => {
    const [there] = lisp.frames(process, 1);
    const isSame = there.call.base === call.base && there.call.code.address === call.code.address;
    return !isSame || (there.place?.line ?? 0) > (place?.line ?? 0);
  });
  return target.runner.forward({ trigger });
}

async function pastLoop(core: Debugger, process?: ProcessView, call?: Call): Promise<Stop> {
  const { session, target } = core;
  const { scalars } = session.machine.state;
  if (!process || !call || core.level === 'micro') {
    const [address, depth] = [session.machine.nextAddress, scalars[Scalar.MicroDepth]];
    const isPast = (): boolean =>
      scalars[Scalar.MicroPc] > address || scalars[Scalar.MicroDepth] < depth;
    return target.runner.forward({ trigger: where(atMicroDepth(session, 0), isPast) });
  }
  for (;;) {
    const stop = await stepOver(session, target.runner, process);
    const there = runningCall(core);
    const isInLoop = there?.base === call.base && there.offset <= call.offset;
    if (!stop.reachedGoal || stop.hits.length > 0 || !isInLoop) return stop;
  }
}

export const UNTIL: Command = {
  name: 'until',
  usage: '[WHERE]',
  summary: 'run to a place, or past a loop, within the selected call',
  details: [
    'WHERE is as for break, or at the source the number of a line.',
    'Deeper calls of the selected function are passed over.',
  ],
  repeats: true,
  run: (core, text) => {
    const frame = frameByLines(core);
    const { call, process } = core.selection;
    if (text === '')
      return core.move(() => (frame ? pastLines(core, frame) : pastLoop(core, process, call)));
    const source = /^\d+$/.test(text) ? frame?.place?.source : undefined;
    const location = source?.isFile
      ? onLine(core.session, source, Number(text))
      : locationOf(core.session, text);
    const trigger = atArrival(core, location);
    if (location.sourceLine) core.selection.prefersSource = true;
    const { runner, timeline } = core.target;
    const { cycle } = location;
    return core.move(() =>
      cycle === undefined
        ? runner.forward({ trigger })
        : runner.seek(Math.max(cycle, timeline.now)),
    );
  },
};
