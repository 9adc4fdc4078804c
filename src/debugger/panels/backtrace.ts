/** The calls of a process, and those on the micro-stack. */

import type { Session } from '../../host/session.js';
import type { Call } from '../../inspect/backtrace.js';
import { briefText } from '../../inspect/fisheye.js';
import type { MachineView } from '../../inspect/machine-view.js';
import { summarize } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import { Scalar } from '../../machine/state.js';
import { dim, type Line, styled } from '../text.js';
import { sourceTitle } from './source.js';

const ARGUMENT_BUDGET = 10;

export function callText(view: MachineView, call: Call): Line {
  const parts = call.arguments.flatMap(({ name, word }, index) => [
    dim(`${index > 0 ? ', ' : ''}${name === undefined ? '' : `${name}=`}`),
    briefText(view, word, ARGUMENT_BUDGET),
  ]);
  return [styled('name', call.name), ' (', ...parts, ')'];
}

export function callLine(view: MachineView, call: Call, index: number): Line {
  return [dim(`#${index}`.padEnd(3)), ' ', ...callText(view, call), dim(` +${call.offset}`)];
}

export function backtraceHeading(view: MachineView, process: ProcessView): Line {
  const { name, state, waitsOn, priority, residence, stackWords } = summarize(view, process);
  const stack = stackWords === 0 ? 'no stack yet' : `${stackWords} stack words, ${residence}`;
  const doing = `${state}${waitsOn ? ` on ${waitsOn}` : ''}`;
  return [styled('strong', `Process ${name}`), `, priority ${priority}, ${doing}; ${stack}`];
}

export function microBacktrace({ image, machine }: Session): Line[] {
  const { scalars, microStack } = machine.state;
  const returns = [...microStack.subarray(0, scalars[Scalar.MicroDepth])].reverse();
  return [scalars[Scalar.MicroPc], ...returns].map((address, index) => [
    dim(`µ${index}`.padEnd(4)),
    sourceTitle(image, address),
  ]);
}
