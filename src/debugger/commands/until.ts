/** `until`: runs to a place, or past the end of a loop, but no further than the end of the call. */

import { backtrace, type Call } from '../../inspect/backtrace.js';
import { currentProcess } from '../../inspect/process-table.js';
import { Scalar } from '../../machine/state.js';
import type { Debugger } from '../debugger.js';
import { type Location, locationOf } from '../stops/locations.js';
import type { Stop } from '../stops/runner.js';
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
function toLocation(core: Debugger, location: Location): Promise<Stop> {
  const { call } = core.selection;
  const { runner, timeline } = core.target;
  if (location.cycle !== undefined) return runner.seek(Math.max(location.cycle, timeline.now));
  const isRecursive = (): boolean => {
    const there = runningCall(core);
    return !!call && there?.code.address === call.code.address && there.base < call.base;
  };
  const arrival = where(location.trigger(undefined), () => !!location.addresses || !isRecursive());
  return runner.forward({ trigger: anyOf([arrival, ...atReturn(core)]) });
}

async function pastLoop(core: Debugger): Promise<Stop> {
  const { session, selection, target } = core;
  const { process, call } = selection;
  const { scalars } = session.machine.state;
  if (!process || !call) {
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
  details: ['WHERE is as for break. Deeper calls of the selected function are passed over.'],
  repeats: true,
  run: (core, text) => {
    const location = text === '' ? undefined : locationOf(core.session, text);
    return core.move(() => (location ? toLocation(core, location) : pastLoop(core)));
  },
};
