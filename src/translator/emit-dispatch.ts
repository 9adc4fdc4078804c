/** Code for the byte-code dispatch, which every microinstruction that ends in one shares. */

import { NO_ENTRY, OPCODE_COUNT } from '../machine/control-store.js';
import { Scalar } from '../machine/state.js';
import { advanceCode, elapse, peekOpcode, peekOperand, waitFor } from './emit-port.js';
import type { Flow } from './emit-region.js';
import { hapHolds } from './emit-stacks.js';
import type { Path } from './path.js';
import { type Code, i32 } from './wasm-code.js';
import { scalarOffset, WORKSPACE } from './workspace.js';

const OPCODES = Array.from({ length: OPCODE_COUNT }, (_, opcode) => opcode);

export function opcodeEntry(opcode: Code): Code {
  return i32.load(WORKSPACE.opcodeEntries, i32.shl(opcode, 2));
}

export function lacksEntry(opcode: Code): Code {
  return i32.load8(WORKSPACE.missingOpcodes, opcode);
}

export function isLate(path: Path): Code {
  return i32.geS(path.time.code, i32.load(WORKSPACE.timeLimit));
}

/**
 * Tests for the faults that a dispatch would meet. They come before the microinstruction's
 * effects, which will move sp by `spChange`.
 */
export function dispatchFaults(path: Path, spChange: number): Code[] {
  const { hapEntry, opcodeEntries } = path.program.store;
  const faults: Code[] = [];
  if (hapEntry === NO_ENTRY) faults.push(hapHolds(path, path.sp.plus(spChange)));
  if (opcodeEntries.includes(NO_ENTRY)) {
    faults.push(lacksEntry(peekOpcode(path)));
  }
  return faults;
}

/** Ends the dispatching microinstruction, whose last cycle has yet to go by. */
export function emitDispatch(path: Path, flow: Flow): void {
  const { out } = path;
  const { hapEntry, opcodeEntries } = path.program.store;
  if (hapEntry !== NO_ENTRY) {
    out.when(hapHolds(path), () => {
      const diverted = path.fork();
      elapse(diverted, 1);
      flow.goTo(diverted, hapEntry);
    });
  }
  waitFor(path, 'code');
  const opcode = peekOpcode(path);
  path.setScalar(Scalar.Operand, peekOperand(path));
  // Few handlers use it, so to load it again is cheaper than to keep it in a register.
  path.forgetSlot(scalarOffset(Scalar.Operand));
  advanceCode(path);
  elapse(path, 1);

  out.block((elsewhere) => {
    // One check of the time serves all the handlers.
    out.branchIf(isLate(path), elsewhere);
    path.sinceTimeCheck = 0;
    const cases = flow.planned.map((entry) => ({
      values: OPCODES.filter((each) => opcodeEntries[each] === entry),
      body: () => flow.goTo(path.fork(), entry),
    }));
    out.switchOn(opcode, cases);
  });
  flow.leaveFor(path, path.hold(opcodeEntry(opcode)));
}
