/** Code for the sequencer's conditions. */

import { Condition } from '../machine/codes.js';
import type { Microinstruction } from '../machine/fields.js';
import { TAG_FLAG, TAG_TYPE, TAG_WITHOUT_FLAG } from '../machine/timing.js';
import type { DatapathCode } from './emit-alu.js';
import { hapHolds } from './emit-stacks.js';
import type { Path } from './path.js';
import { type Code, i32 } from './wasm-code.js';
import type { WordCode } from './words.js';

const FALSE = i32.of(0);

export function typeOf(word: WordCode): Code {
  return i32.and(word.tag, TAG_TYPE);
}

function isOf(word: WordCode, type: number): Code {
  return i32.eq(typeOf(word), type);
}

function tagsAgree(a: WordCode, b: WordCode, bits: number): Code {
  return i32.eqz(i32.and(i32.xor(a.tag, b.tag), bits));
}

/**
 * The condition, before any negation, holds if none of these tests gives 0. They look only at
 * values from before the microinstruction, so they may be placed after its effects.
 */
export function testsOf(
  path: Path,
  { condition, type }: Microinstruction,
  { a, b, result, overflow = FALSE, carry = FALSE }: DatapathCode,
): Code[] {
  switch (condition as Condition) {
    case Condition.Never:
      return [FALSE];
    case Condition.Zero:
      return [i32.eqz(result.data)];
    case Condition.Negative:
      return [i32.ltS(result.data, 0)];
    case Condition.Overflow:
      return [overflow];
    case Condition.Carry:
      return [carry];
    case Condition.Equal:
      return [i32.eq(a.data, b.data)];
    case Condition.Less:
      return [i32.ltS(a.data, b.data)];
    case Condition.LessOrEqual:
      return [i32.leS(a.data, b.data)];
    case Condition.Below:
      return [i32.ltU(a.data, b.data)];
    case Condition.Same:
      return [i32.eq(a.data, b.data), tagsAgree(a, b, TAG_WITHOUT_FLAG)];
    case Condition.Bits:
      return [i32.and(a.data, b.data)];
    case Condition.Type:
      return [isOf(a, type)];
    case Condition.TypeBelow:
      return [i32.ltU(typeOf(a), type)];
    case Condition.Types:
      return [isOf(a, type), isOf(b, type)];
    case Condition.TypesAndFits:
      return [isOf(a, type), isOf(b, type), i32.eqz(overflow)];
    case Condition.TypeAndBelow:
      return [isOf(a, type), i32.ltU(a.data, b.data)];
    case Condition.SameType:
      return [tagsAgree(a, b, TAG_TYPE)];
    case Condition.Flag:
      return [i32.and(a.tag, TAG_FLAG)];
    case Condition.Hap:
      return [hapHolds(path)];
  }
}
