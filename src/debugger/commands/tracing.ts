/** `trace`. */

import { formatCount } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { needProcesses } from '../lookup.js';
import { TRACE_KINDS, Tracer } from '../tracer.js';
import { pathOf } from './arguments.js';
import type { Command } from './command.js';

function stopTracing({ target, output }: Debugger): void {
  const { tracer } = target;
  if (!tracer) return;
  target.trace(undefined);
  tracer.close();
  output.print([[`The trace in ${tracer.path} ends, with ${formatCount(tracer.count, 'line')}.`]]);
}

function trace(core: Debugger, argument: string): void {
  const { target, session, output } = core;
  if (argument === '' || argument === 'off') {
    const { tracer } = target;
    if (!tracer) throw new CommandError('nothing is being traced; see help trace');
    if (argument === 'off') stopTracing(core);
    else output.print([[`Tracing ${tracer.kind} to ${tracer.path}.`]]);
    return;
  }
  const [word] = argument.split(/\s/);
  const named = TRACE_KINDS.find((each) => each === word);
  const path = pathOf(named ? argument.slice(word.length).trim() : argument);
  const kind = named ?? 'micro';
  if (kind !== 'micro') needProcesses(session.view);
  const tracer = new Tracer(kind, path);
  stopTracing(core);
  target.trace(tracer);
  output.print([[`Tracing ${kind} to ${path}, from cycle ${target.timeline.now}.`]]);
}

export const TRACE: Command = {
  name: 'trace',
  usage: '[micro | calls | all-calls] FILE, or off',
  summary: 'log microinstructions or Lisp calls to a file, from here on',
  details: [
    "calls leaves out the system's own functions. Each line starts with its cycle.",
    'What the machine passes again after going back is not logged again.',
  ],
  run: trace,
};
