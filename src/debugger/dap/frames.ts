/** Processes as threads, and calls of Lisp and of the microcode as their frames. */

import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Routine } from '../../image/image.js';
import { routineAt } from '../../image/source-map.js';
import { allProcesses, summarize } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import { Scalar } from '../../machine/state.js';
import type { Debugger } from '../debugger.js';
import { findProcess, microPlace } from '../lookup.js';
import type { Frame } from '../source/frames.js';
import type { Sources } from './sources.js';

/** The top level's pid. Without Lisp, it stands for the machine. */
const FIRST_THREAD = 1;

export type EditorFrame =
  | { readonly lisp: Frame }
  | { readonly lisp?: undefined; readonly address: number; readonly routine: Routine | undefined };

function hasBegun({ session: { view } }: Debugger): boolean {
  return view.hasProcesses && view.peakProcesses > 0;
}

export function threadsOf(core: Debugger): DebugProtocol.Thread[] {
  const { view } = core.session;
  if (!hasBegun(core))
    return [{ id: FIRST_THREAD, name: view.hasProcesses ? 'top level' : 'microcode' }];
  const processes = allProcesses(view).filter(({ pid }) => pid > 0);
  return processes.map((process) => {
    const { pid } = process;
    const name = pid === FIRST_THREAD ? 'top level' : `process ${pid}`;
    return { id: pid, name: `${name} (${summarize(view, process).state})` };
  });
}

export function processOf(core: Debugger, threadId: number): ProcessView | undefined {
  return hasBegun(core) ? findProcess(core.session.view, threadId) : undefined;
}

export function selectedThread(core: Debugger): number {
  return core.selection.process?.pid ?? FIRST_THREAD;
}

/** From the program's innermost call outwards, without the system's; or all, if it has none. */
export function lispFrames(core: Debugger, process: ProcessView | undefined): Frame[] {
  const all = process ? core.lisp.frames(process) : [];
  const first = all.findIndex(({ place }) => place);
  return first < 0 ? all : all.slice(first).filter(({ isSystem }) => !isSystem);
}

export function microFrames({ session: { machine, image } }: Debugger): EditorFrame[] {
  const { scalars, microStack } = machine.state;
  const returns = [...microStack.subarray(0, scalars[Scalar.MicroDepth])].reverse();
  // A return address is that of the microinstruction after the call.
  const addresses = [machine.nextAddress, ...returns.map((address) => address - 1)];
  return addresses.map((address) => ({ address, routine: routineAt(image, address) }));
}

export function describeFrame(
  { session: { image } }: Debugger,
  sources: Sources,
  frame: EditorFrame,
): Omit<DebugProtocol.StackFrame, 'id'> {
  const unplaced = { line: 0, column: 0, presentationHint: 'subtle' } as const;
  if (frame.lisp) {
    const { call, place } = frame.lisp;
    if (!place) return { name: call.name, ...unplaced };
    const source = sources.ofLisp(place.source);
    return { name: call.name, source, ...sources.position(place.line, place.column) };
  }
  const [name, position] = [microPlace(image, frame.address), image.positions[frame.address]];
  if (!position) return { name, ...unplaced };
  const source = sources.ofMicrocode(image.sources[position.source]);
  return { name, source, ...sources.position(position.line, position.column) };
}
