/** Chooses the next microinstruction, once the rest of this one has had its effect. */

import { Sequence } from './codes.js';
import type { Datapath } from './conditions.js';
import { type ControlStore, NO_ENTRY } from './control-store.js';
import { HardwareError } from './fault.js';
import type { Microinstruction } from './fields.js';
import { advanceCode, peekUnit, stall } from './memory-port.js';
import { hapBits, popMicro, pushMicro } from './stacks.js';
import { Scalar, type State } from './state.js';
import { TAG_TYPE } from './timing.js';
import { targetOf } from './usage.js';

function opcodeEntry(store: ControlStore, opcode: number): number {
  const entry = store.opcodeEntries[opcode];
  if (entry === NO_ENTRY) throw new HardwareError(`byte code ${opcode} has no microcode`);
  return entry;
}

/** Starts the next byte code, unless a hap comes first; pc then stays at that byte code. */
function dispatch(state: State, store: ControlStore): number {
  if (hapBits(state) !== 0) {
    if (store.hapEntry === NO_ENTRY) throw new HardwareError('a hap has no microcode');
    return store.hapEntry;
  }
  stall(state, state.scalars[Scalar.CodeWait]);
  const unit = peekUnit(state);
  state.scalars[Scalar.Operand] = unit & 0xff;
  advanceCode(state);
  return opcodeEntry(store, unit >> 8);
}

function pswCase({ scalars }: State, mask: number): number {
  const lowestBit = mask & -mask;
  return (scalars[Scalar.Psw] & mask) / lowestBit;
}

function call(state: State, target: number, next: number): number {
  pushMicro(state, next);
  return target;
}

export function nextAddress(
  state: State,
  store: ControlStore,
  instruction: Microinstruction,
  { a, result }: Datapath,
  taken: boolean,
): number {
  const address = state.scalars[Scalar.MicroPc];
  const next = address + 1;
  const target = targetOf(instruction, address);
  switch (instruction.sequence) {
    case Sequence.Jump:
    case Sequence.Trap:
      return taken ? target : next;
    case Sequence.Call:
      return taken ? call(state, target, next) : next;
    case Sequence.Return:
      return taken ? popMicro(state) : next;
    case Sequence.JumpOrDispatch:
    case Sequence.TrapOrDispatch:
      return taken ? target : dispatch(state, store);
    case Sequence.JumpOrReturn:
      return taken ? target : popMicro(state);
    case Sequence.SwitchType:
      return target + (a.tag & TAG_TYPE);
    case Sequence.SwitchPsw:
      return target + pswCase(state, instruction.condition);
    case Sequence.CallPsw:
      return call(state, target + pswCase(state, instruction.condition), next);
    case Sequence.Switch:
      return target + (result.data & ((1 << instruction.condition) - 1));
    case Sequence.Indirect:
      return result.data;
    case Sequence.Redispatch:
      return opcodeEntry(store, result.data & 0xff);
    case Sequence.Resume:
      state.scalars[Scalar.InInterrupt] = 0;
      return popMicro(state);
    case Sequence.Idle:
      state.scalars[Scalar.Idle] = 1;
      return next;
  }
}
