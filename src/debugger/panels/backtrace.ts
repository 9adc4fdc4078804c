/** The calls of a process, and those on the micro-stack. */

import type { Session } from '../../host/session.js';
import type { Call } from '../../inspect/backtrace.js';
import { briefText } from '../../inspect/fisheye.js';
import type { MachineView } from '../../inspect/machine-view.js';
import { summarize } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import { Scalar } from '../../machine/state.js';
import { formatCount } from '../../measure/units.js';
import type { Frame } from '../source/frames.js';
import { placeName } from '../source/texts.js';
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

export function frameLine(view: MachineView, { call, index, place }: Frame): Line {
  return [...callLine(view, call, index), ...(place ? [dim(` at ${placeName(place)}`)] : [])];
}

/** Each run of the system's own frames becomes its length, unless there is nothing else to show. */
export function folded(frames: readonly Frame[], selected: number): Array<Frame | number> {
  if (frames.every(({ isSystem }) => isSystem)) return [...frames];
  const rows: Array<Frame | number> = [];
  for (const frame of frames) {
    const last = rows.at(-1);
    if (!frame.isSystem || frame.index === selected) rows.push(frame);
    else if (typeof last === 'number') rows[rows.length - 1] = last + 1;
    else rows.push(1);
  }
  return rows;
}

export function foldedLine(view: MachineView, row: Frame | number): Line {
  if (typeof row !== 'number') return frameLine(view, row);
  return [dim(`    … ${formatCount(row, 'frame')} of the system; backtrace all shows them`)];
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
