/** Code for the arithmetic unit and the tag unit. None of it changes the machine's state. */

import { Alu, TagOp } from '../machine/codes.js';
import type { Microinstruction } from '../machine/fields.js';
import { OFFSETS, Scalar } from '../machine/state.js';
import { TAG_FLAG, TAG_WITHOUT_FLAG } from '../machine/timing.js';
import { peek } from './emit-operands.js';
import { slowOperation } from './emit-slow-units.js';
import { dBlockOf } from './emit-stacks.js';
import type { Path } from './path.js';
import { type Code, i32, i64, ValueType } from './wasm-code.js';
import { highHalf, joinHalves, type WordCode, wordOf } from './words.js';

const WORD_WITHOUT_FLAG = (TAG_WITHOUT_FLAG + 1) * 2 ** 32 - 1;

/** What an operation gives. It leaves out the flags that it never sets, and a q that it keeps. */
export interface Outcome {
  readonly data: Code;
  readonly overflow?: Code;
  readonly carry?: Code;
  readonly q?: Code;
}

/** The values in flight during one microinstruction. */
export interface DatapathCode extends Omit<Outcome, 'data'> {
  readonly a: WordCode;
  readonly b: WordCode;
  readonly result: WordCode;
}

function bothNegative(x: Code, y: Code): Code {
  return i32.ltS(i32.and(x, y), 0);
}

function simpleOperation(
  path: Path,
  { alu, k }: Microinstruction,
  { data: a, tag }: WordCode,
  { data: b }: WordCode,
): Code | undefined {
  switch (alu) {
    case Alu.A:
      return a;
    case Alu.B:
      return b;
    case Alu.AddTwice:
      return i32.add(a, i32.shl(b, 1));
    case Alu.And:
      return i32.and(a, b);
    case Alu.Or:
      return i32.or(a, b);
    case Alu.Xor:
      return i32.xor(a, b);
    case Alu.AndNot:
      return i32.and(a, i32.xor(b, -1));
    case Alu.ShiftLeft:
      return i32.shl(a, b);
    case Alu.ShiftRight:
      return i32.shrU(a, b);
    case Alu.ShiftRightSigned:
      return i32.shrS(a, b);
    case Alu.Extract:
      return i32.and(i32.shrU(a, k & 31), b);
    case Alu.DoubleShift:
      return highHalf(i64.shl(joinHalves(a, b), i64.extendU(path.scalar(Scalar.Q))));
    case Alu.FbitLow:
      return i32.sub(31, i32.clz(i32.and(a, i32.sub(0, a))));
    case Alu.FbitHigh:
      return i32.sub(31, i32.clz(a));
    case Alu.Mash:
      return i32.and([a, i32.shrU(a, 3), i32.shrU(a, 9), i32.shrU(a, 17)].reduce(i32.xor), b);
    case Alu.TagOf:
      return i32.and(tag, b);
    case Alu.DirtyTest:
    case Alu.DirtyClear:
      return i32.and(i32.load8(OFFSETS.dirtyFlags, dBlockOf(path, a)), b);
    default:
      return undefined;
  }
}

function operationWithFlags(path: Path, operation: Alu, a: Code, b: Code): Outcome {
  switch (operation) {
    case Alu.Add: {
      const data = i32.add(a, b);
      const overflow = bothNegative(i32.xor(a, data), i32.xor(b, data));
      return { data, overflow, carry: i32.ltU(data, a) };
    }
    case Alu.Subtract: {
      const data = i32.sub(a, b);
      const overflow = bothNegative(i32.xor(a, data), i32.xor(a, b));
      return { data, overflow, carry: i32.ltU(a, b) };
    }
    default:
      return slowOperation(path, operation, a, b);
  }
}

function computeTag({ tagOp, type }: Microinstruction, a: WordCode, b: WordCode): Code {
  switch (tagOp) {
    case TagOp.A:
      return i32.and(a.tag, TAG_WITHOUT_FLAG);
    case TagOp.Keep:
      return a.tag;
    case TagOp.Flagged:
      return i32.or(a.tag, TAG_FLAG);
    case TagOp.Constant:
      return i32.of(type);
    case TagOp.B:
      return i32.and(b.tag, TAG_WITHOUT_FLAG);
    case TagOp.FlagOfB:
      return i32.or(i32.and(a.tag, TAG_WITHOUT_FLAG), i32.and(b.tag, TAG_FLAG));
    case TagOp.DataOfB:
      return i32.and(b.data, 0xff);
  }
}

/** The result of a plain move, which need not be taken apart and put together again. */
function movedWord({ alu, tagOp }: Microinstruction, a: WordCode, b: WordCode): Code | undefined {
  if (alu === Alu.A && tagOp === TagOp.Keep) return a.whole;
  if (alu === Alu.A && tagOp === TagOp.A) return i64.and(a.whole, WORD_WITHOUT_FLAG);
  if (alu === Alu.B && tagOp === TagOp.B) return i64.and(b.whole, WORD_WITHOUT_FLAG);
  return undefined;
}

export function evaluate(path: Path, instruction: Microinstruction): DatapathCode {
  const a = peek(path, instruction, instruction.a);
  const b = peek(path, instruction, instruction.b);
  const simple = simpleOperation(path, instruction, a, b);
  const { data, overflow, carry, q }: Outcome = simple
    ? { data: simple }
    : operationWithFlags(path, instruction.alu, a.data, b.data);
  const parts = wordOf(path.hold(data), path.hold(computeTag(instruction, a, b)));
  const moved = movedWord(instruction, a, b);
  const result = moved ? { ...parts, whole: path.hold(moved, ValueType.I64) } : parts;
  return { a, b, result, overflow, carry, q };
}
