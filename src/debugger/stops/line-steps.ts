/** The goals of the steps by Lisp line, and of those that go back over calls or out of them. */

import type { Session } from '../../host/session.js';
import { codeName } from '../../inspect/atoms.js';
import { backtrace, type Call } from '../../inspect/backtrace.js';
import { isAtByteCode } from '../../inspect/byte-code.js';
import { linesOfCode } from '../../inspect/code-lines.js';
import { romEnd } from '../../inspect/code-map.js';
import { currentProcess } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import { Operand } from '../../machine/codes.js';
import type { Guard, Range } from '../../machine/observer.js';
import { atUnits, inCode, runningOffset } from './sites.js';
import { anyOf, atByteCodes, type Trigger, where } from './triggers.js';

const MOST = 2 ** 31 - 1;
/** No unit pushes more than this many words, beyond a few for the record of a catch. */
const WORDS_PER_UNIT = 2;

function inProcessGuard({ view }: Session, { address }: ProcessView): Range {
  return { operand: view.layout.register('current'), least: address, most: address };
}

/** Holds while the call is the innermost, and lets most deeper ones run at full speed. */
function nearCall({ code, link }: Call): Range {
  return {
    operand: Operand.Sp,
    least: link - WORDS_PER_UNIT * (code.end - code.entry + 8),
    most: MOST,
  };
}

function runningCall({ view }: Session, process: ProcessView): Call | undefined {
  const isRunning = currentProcess(view)?.address === process.address;
  return isRunning ? backtrace(view, process).next().value : undefined;
}

/** At the start of a line, in any function of the program that this process runs. */
export function atLines(session: Session, process: ProcessView, guard: Guard = []): Trigger {
  const { view } = session;
  const beyondRom = { operand: view.layout.register('fn'), least: romEnd(view), most: MOST };
  return where(
    atByteCodes(session, [beyondRom, inProcessGuard(session, process), ...guard]),
    () =>
      currentProcess(view)?.address === process.address &&
      linesOfCode(view, view.register('fn').data)?.stops.has(runningOffset(view)) === true,
  );
}

/** At the start of a line in one of these calls, innermost first, or in a later top-level form. */
export function atLinesOf(session: Session, process: ProcessView, calls: readonly Call[]): Trigger {
  const { view, image } = session;
  const byCode = new Map<number, { innermost: Call; bases: Set<number> }>();
  for (const call of calls) {
    const entry = byCode.get(call.code.address) ?? { innermost: call, bases: new Set() };
    byCode.set(call.code.address, entry);
    entry.bases.add(call.base);
  }
  const isForm = (code: number): boolean => codeName(view, code) === 'a form';
  const inCalls = Array.from(byCode, ([code, { innermost, bases }]) => {
    const stops = isForm(code) ? [] : [...(linesOfCode(view, code)?.stops ?? [])];
    const guard = [inProcessGuard(session, process), nearCall(innermost)];
    return where(
      atUnits(session, code, stops, guard),
      () =>
        isAtByteCode(view, image.store.opcodeEntries) &&
        bases.has(runningCall(session, process)?.base ?? 1),
    );
  });
  const [operand, offset] = [view.layout.register('fn'), view.layout.constant('code.name')];
  const nameless = atLines(session, process, [{ operand, offset, least: 0, most: 0 }]);
  return anyOf([...inCalls, where(nameless, () => isForm(view.register('fn').data))]);
}

/** At a byte code of this call, or of one that it will return to. */
export function atOrAbove(session: Session, process: ProcessView, call: Call): Trigger {
  return where(
    atByteCodes(session, [inProcessGuard(session, process), nearCall(call)]),
    () => (runningCall(session, process)?.base ?? -Infinity) >= call.base,
  );
}

/** At a byte code of this very call. */
export function inCall(session: Session, process: ProcessView, call: Call): Trigger {
  const { address } = call.code;
  const guard = [
    ...inCode(session.view, address),
    inProcessGuard(session, process),
    nearCall(call),
  ];
  return where(atByteCodes(session, guard), () => {
    const there = runningCall(session, process);
    return there?.base === call.base && there.code.address === address;
  });
}
