/** Sources and destinations. Looking at a source is apart from taking it, so a trap can back out. */

import { HapBit, Operand } from './codes.js';
import type { Microinstruction } from './fields.js';
import { advanceCode, peekUnit, refillCode } from './memory-port.js';
import {
  hapBits,
  peekMicro,
  physicalAddress,
  popMicro,
  push,
  pushMicro,
  setMicroDepth,
  writeStack,
} from './stacks.js';
import { Latch, Scalar, type State } from './state.js';
import { REGISTER_COUNT } from './timing.js';
import { constantSource, isStackOperand } from './usage.js';

export interface Word {
  data: number;
  tag: number;
}

/** The operands that are plain 32-bit registers. They read with a tag of 0. */
export const SCALAR_OPERANDS: Readonly<Partial<Record<number, Scalar>>> = {
  [Operand.Sp]: Scalar.Sp,
  [Operand.Spbas]: Scalar.Spbas,
  [Operand.Sbr]: Scalar.Sbr,
  [Operand.Si]: Scalar.Si,
  [Operand.Di]: Scalar.Di,
  [Operand.Q]: Scalar.Q,
  [Operand.Psw]: Scalar.Psw,
  [Operand.Operand]: Scalar.Operand,
};

/** The index in `State.registers` of an operand that holds a whole word. */
export function registerIndex(code: number): number | undefined {
  if (code < REGISTER_COUNT) return code;
  if (code === Operand.First) return Latch.First;
  if (code === Operand.Second) return Latch.Second;
  return code === Operand.Pc ? Latch.Pc : undefined;
}

export function stackAddress({ scalars }: State, code: number, k: number, index: Scalar): number {
  switch (code) {
    case Operand.StackAtK:
      return scalars[Scalar.Sp] + k;
    case Operand.StackAtOperand:
      return scalars[Scalar.Sp] + scalars[Scalar.Operand];
    case Operand.StackWalk:
      return scalars[index];
    case Operand.StackAtIndex:
      return scalars[index] + k;
    default:
      return scalars[Scalar.Sp];
  }
}

function untaggedSource(state: State, instruction: Microinstruction, code: number): number {
  switch (code) {
    case Operand.NextUnit:
      return peekUnit(state);
    case Operand.NextOperand:
      return peekUnit(state) & 0xff;
    case Operand.Cycles:
      return state.cycles | 0;
    case Operand.Hap:
      return hapBits(state);
    case Operand.MicroStack:
      return peekMicro(state);
    case Operand.MicroDepth:
      return state.scalars[Scalar.MicroDepth];
    default:
      return constantSource(instruction, code) ?? state.scalars[SCALAR_OPERANDS[code] as Scalar];
  }
}

/** Copies a source into `word`, and changes nothing else. */
export function peek(state: State, instruction: Microinstruction, code: number, word: Word): void {
  const index = registerIndex(code);
  if (index !== undefined) {
    word.data = state.registers[2 * index];
    word.tag = state.registers[2 * index + 1];
  } else if (isStackOperand(code)) {
    const address = physicalAddress(state, stackAddress(state, code, instruction.k, Scalar.Si));
    word.data = state.stack[2 * address];
    word.tag = state.stack[2 * address + 1];
  } else {
    word.data = untaggedSource(state, instruction, code);
    word.tag = 0;
  }
}

/** Moves whatever pointer a source is read through. */
export function take(state: State, code: number): void {
  switch (code) {
    case Operand.Stack:
      state.scalars[Scalar.Sp]++;
      break;
    case Operand.StackWalk:
      state.scalars[Scalar.Si]++;
      break;
    case Operand.NextUnit:
    case Operand.NextOperand:
      advanceCode(state);
      break;
    case Operand.MicroStack:
      popMicro(state);
      break;
  }
}

export function deliver(state: State, { d, k }: Microinstruction, { data, tag }: Word): void {
  const { scalars, registers } = state;
  const index = registerIndex(d);
  if (index !== undefined) {
    registers[2 * index] = data;
    registers[2 * index + 1] = tag;
    if (d === Operand.Pc) refillCode(state);
    return;
  }
  switch (d) {
    case Operand.None:
      break;
    case Operand.Stack:
      push(state, data, tag);
      break;
    case Operand.StackWalk:
      writeStack(state, scalars[Scalar.Di]++, data, tag);
      break;
    case Operand.StackAtK:
    case Operand.StackAtOperand:
    case Operand.StackAtIndex:
      writeStack(state, stackAddress(state, d, k, Scalar.Di), data, tag);
      break;
    case Operand.Hap:
      scalars[Scalar.Hap] |= data & ~HapBit.Stack;
      break;
    case Operand.HapClear:
      scalars[Scalar.Hap] &= ~data;
      break;
    case Operand.MicroStack:
      pushMicro(state, data);
      break;
    case Operand.MicroDepth:
      setMicroDepth(state, data);
      break;
    default:
      scalars[SCALAR_OPERANDS[d] as Scalar] = data;
  }
}
