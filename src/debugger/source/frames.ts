/** Calls as a Lisp programmer sees them: with their places, and without the system's workings. */

import type { Session } from '../../host/session.js';
import { qualifiedName } from '../../inspect/atoms.js';
import { backtrace, type Call } from '../../inspect/backtrace.js';
import { isInRom } from '../../inspect/code-map.js';
import type { MachineView } from '../../inspect/machine-view.js';
import type { ProcessView } from '../../inspect/processes.js';
import { CommandError } from '../errors.js';
import { findFunction, findSymbol } from '../lookup.js';
import { placeOfCall, type SourcePlace } from './texts.js';

export interface Frame {
  readonly process: ProcessView;
  /** Counted from the innermost call, the system's included. */
  readonly index: number;
  readonly call: Call;
  /** Nothing for the ROM's functions, and for code that `eval` compiled. */
  readonly place: SourcePlace | undefined;
  /** Whether it is one of the system's workings, which are folded away unless asked for. */
  readonly isSystem: boolean;
}

const helpers = new WeakMap<MachineView, Map<string, number | undefined>>();

/** The code of one of the ROM's private functions; nothing if this image lacks it. */
export function systemFunction(view: MachineView, name: string): number | undefined {
  const cache = helpers.get(view) ?? new Map<string, number | undefined>();
  helpers.set(view, cache);
  if (!cache.has(name)) cache.set(name, findFunction(view, name));
  return cache.get(name);
}

/** Whether the image's compiler keeps lines and variables. */
export function hasSourceMaps({ view }: Session): boolean {
  return systemFunction(view, 'system:announce-code') !== undefined;
}

export function needSourceMaps(session: Session): void {
  if (!hasSourceMaps(session)) throw new CommandError('this image keeps no lines of Lisp');
}

const internal = new WeakMap<MachineView, Map<number, boolean>>();

/** As in the backtrace of an error: the library's public functions are shown. */
export function isSystemCall(session: Session, { code, name }: Call): boolean {
  const { view } = session;
  if (!isInRom(view, code.address) || !hasSourceMaps(session)) return false;
  const cache = internal.get(view) ?? new Map<number, boolean>();
  internal.set(view, cache);
  if (!cache.has(code.address)) {
    const owner = name.replace(/^lambda in /, '');
    const symbol = findSymbol(view, `system:${owner}`) ?? findSymbol(view, owner);
    const isPrivate = symbol === undefined || qualifiedName(view, symbol).startsWith('system:');
    cache.set(code.address, isPrivate || /^(%.*|error|break)$/.test(owner));
  }
  return cache.get(code.address) ?? false;
}

/** Innermost first. */
export function* framesOf(session: Session, process: ProcessView): Generator<Frame> {
  let index = 0;
  for (const call of backtrace(session.view, process)) {
    const [place, isSystem] = [placeOfCall(session, call), isSystemCall(session, call)];
    yield { process, index: index++, call, place, isSystem };
  }
}

/** The innermost frame, from this index outwards, of code that the program has defined. */
export function userFrame(session: Session, process: ProcessView, from = 0): Frame | undefined {
  for (const frame of framesOf(session, process)) {
    if (frame.index >= from && !isInRom(session.view, frame.call.code.address)) return frame;
  }
  return undefined;
}
