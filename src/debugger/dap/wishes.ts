/** Turns the breakpoints of each kind of request into commands. */

import type { DebugProtocol } from '@vscode/debugprotocol';
import { CommandError } from '../errors.js';
import { findProcess } from '../lookup.js';
import { givenFiles } from '../source/texts.js';
import type { Wish } from './breakpoints.js';
import type { Sources } from './sources.js';

export const EXCEPTION_FILTERS: DebugProtocol.ExceptionBreakpointsFilter[] = [
  { filter: 'uncaught', label: 'Uncaught errors and (break)', default: true },
  { filter: 'error', label: 'All errors', default: false },
];

const WATCHES = { write: 'watch', read: 'rwatch', readWrite: 'awatch' } as const;

/** What a data breakpoint is on. As JSON, it is the protocol's `dataId`. */
export interface Datum {
  readonly expression: string;
  /** For an expression that means something only in one frame, at one cycle. */
  readonly frame?:
    | { readonly pid: number; readonly index: number; readonly cycle: number }
    | undefined;
}

export function onLines(
  sources: Sources,
  { source, breakpoints, lines = [] }: DebugProtocol.SetBreakpointsArguments,
): Wish[] {
  const path = sources.pathOf(source);
  const wanted: DebugProtocol.SourceBreakpoint[] = breakpoints ?? lines.map((line) => ({ line }));
  return wanted.map(({ line, condition, hitCondition }) => ({
    key: String(line),
    condition,
    hitCondition,
    command: ({ session }) => {
      const micro = sources.microName(session.image, path);
      const file = micro ? `micro ${micro}` : `"${sources.lispName(givenFiles(session), path)}"`;
      if (!micro && /\.mc$/i.test(path)) throw new CommandError('the microcode has no such file');
      return `break ${file}:${line - sources.lineShift}`;
    },
  }));
}

export function onFunction({
  name,
  condition,
  hitCondition,
}: DebugProtocol.FunctionBreakpoint): Wish {
  return { key: name, condition, hitCondition, command: () => `break ${name}` };
}

export function onException(filter: string): Wish {
  return { key: filter, command: () => `catch ${filter}` };
}

function datumOf(dataId: string): Datum {
  try {
    return JSON.parse(dataId) as Datum;
  } catch {
    return { expression: dataId };
  }
}

export function onData(wanted: DebugProtocol.DataBreakpoint): Wish {
  const { dataId, accessType = 'write', hitCondition } = wanted;
  const { expression, frame } = datumOf(dataId);
  return {
    key: `${accessType} ${dataId}`,
    // A mark that the collector sets is no change to the program.
    condition: wanted.condition || (accessType === 'write' ? 'new != old' : undefined),
    hitCondition,
    command: ({ session, selection, target }) => {
      if (frame && frame.cycle !== target.timeline.now) {
        throw new CommandError('the machine has moved since this variable was chosen');
      }
      if (frame) selection.choose(findProcess(session.view, frame.pid));
      if (frame) selection.frame = frame.index;
      return `${WATCHES[accessType]} ${expression}`;
    },
  };
}
