/** Code for sources and destinations. As in the reference engine, looking is apart from taking. */

import { HapBit, Operand } from '../machine/codes.js';
import type { Microinstruction } from '../machine/fields.js';
import { registerIndex, SCALAR_OPERANDS } from '../machine/operands.js';
import { Scalar } from '../machine/state.js';
import { constantSource, isStackOperand } from '../machine/usage.js';
import { advanceCode, peekOperand, peekUnit, refillCode } from './emit-port.js';
import {
  dropMicro,
  hapBits,
  peekMicro,
  push,
  pushMicro,
  readStack,
  updateHapBound,
  writeStack,
} from './emit-stacks.js';
import { type Path, PC_OFFSET, Sum } from './path.js';
import { type Code, type Input, i32 } from './wasm-code.js';
import { readRegister, type WordCode, wordOf, writeRegister } from './words.js';
import { WORKSPACE } from './workspace.js';

const PC_TAG_OFFSET = PC_OFFSET + 4;

export function stackAddress(path: Path, code: number, k: number, index: Scalar): Code {
  switch (code) {
    case Operand.StackAtK:
      return path.sp.plus(k).code;
    case Operand.StackAtOperand:
      return i32.add(path.sp.code, path.scalar(Scalar.Operand));
    case Operand.StackWalk:
      return path.scalar(index);
    case Operand.StackAtIndex:
      return i32.add(path.scalar(index), k);
    default:
      return path.sp.code;
  }
}

function untaggedSource(path: Path, instruction: Microinstruction, code: number): Input {
  switch (code) {
    case Operand.NextUnit:
      return peekUnit(path);
    case Operand.NextOperand:
      return peekOperand(path);
    case Operand.Cycles:
      return i32.add(path.slot(WORKSPACE.originLow), path.time.code);
    case Operand.Hap:
      return hapBits(path);
    case Operand.MicroStack:
      return peekMicro(path);
    case Operand.MicroDepth:
      return path.scalar(Scalar.MicroDepth);
    default:
      return constantSource(instruction, code) ?? path.scalar(SCALAR_OPERANDS[code] as Scalar);
  }
}

export function peek(path: Path, instruction: Microinstruction, code: number): WordCode {
  if (code === Operand.Pc) return wordOf(path.pc.code, path.slot(PC_TAG_OFFSET));
  const index = registerIndex(code);
  if (index !== undefined) return readRegister(path, index);
  if (!isStackOperand(code)) return wordOf(untaggedSource(path, instruction, code));
  return readStack(path, stackAddress(path, code, instruction.k, Scalar.Si));
}

function increment(path: Path, scalar: Scalar): void {
  path.setScalar(scalar, i32.add(path.scalar(scalar), 1));
}

export function take(path: Path, code: number): void {
  switch (code) {
    case Operand.Stack:
      path.sp = path.sp.plus(1);
      break;
    case Operand.StackWalk:
      increment(path, Scalar.Si);
      break;
    case Operand.NextUnit:
    case Operand.NextOperand:
      advanceCode(path);
      break;
    case Operand.MicroStack:
      dropMicro(path);
      break;
  }
}

function setHapScalar(path: Path, scalar: Scalar, value: Code): void {
  path.setScalar(scalar, value);
  updateHapBound(path);
}

export function deliver(path: Path, { d, k }: Microinstruction, word: WordCode): void {
  const { data } = word;
  switch (d) {
    case Operand.None:
      break;
    case Operand.Pc:
      path.pc = new Sum(data);
      path.setSlot(PC_TAG_OFFSET, word.tag);
      refillCode(path);
      break;
    case Operand.Stack:
      push(path, word);
      break;
    case Operand.StackWalk:
    case Operand.StackAtK:
    case Operand.StackAtOperand:
    case Operand.StackAtIndex:
      writeStack(path, stackAddress(path, d, k, Scalar.Di), word);
      if (d === Operand.StackWalk) increment(path, Scalar.Di);
      break;
    case Operand.Sbr:
      setHapScalar(path, Scalar.Sbr, data);
      break;
    case Operand.Hap:
      setHapScalar(path, Scalar.Hap, i32.or(path.scalar(Scalar.Hap), i32.and(data, ~HapBit.Stack)));
      break;
    case Operand.HapClear:
      setHapScalar(path, Scalar.Hap, i32.and(path.scalar(Scalar.Hap), i32.xor(data, -1)));
      break;
    case Operand.MicroStack:
      pushMicro(path, data);
      break;
    case Operand.MicroDepth:
      path.setScalar(Scalar.MicroDepth, data);
      path.returns = [];
      break;
    default: {
      const index = registerIndex(d);
      if (index === undefined) path.setScalar(SCALAR_OPERANDS[d] as Scalar, data);
      else writeRegister(path, index, word);
    }
  }
}
