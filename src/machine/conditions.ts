/** The conditions that the sequencer branches on, all within the cycle that computes them. */

import type { AluStatus } from './alu.js';
import { Condition } from './codes.js';
import type { Microinstruction } from './fields.js';
import type { Word } from './operands.js';
import { hapBits } from './stacks.js';
import type { State } from './state.js';
import { TAG_FLAG, TAG_TYPE, TAG_WITHOUT_FLAG } from './timing.js';

/** The values in flight during one microinstruction. */
export interface Datapath extends AluStatus {
  readonly a: Word;
  readonly b: Word;
  readonly result: Word;
}

function isOf(word: Word, type: number): boolean {
  return (word.tag & TAG_TYPE) === type;
}

/** Whether the condition holds, before any negation. */
export function holds(
  state: State,
  { condition, type }: Microinstruction,
  path: Datapath,
): boolean {
  const { a, b, result } = path;
  switch (condition as Condition) {
    case Condition.Never:
      return false;
    case Condition.Zero:
      return result.data === 0;
    case Condition.Negative:
      return result.data < 0;
    case Condition.Overflow:
      return path.overflow;
    case Condition.Carry:
      return path.carry;
    case Condition.Equal:
      return a.data === b.data;
    case Condition.Less:
      return a.data < b.data;
    case Condition.LessOrEqual:
      return a.data <= b.data;
    case Condition.Below:
      return a.data >>> 0 < b.data >>> 0;
    case Condition.Same:
      return a.data === b.data && ((a.tag ^ b.tag) & TAG_WITHOUT_FLAG) === 0;
    case Condition.Bits:
      return (a.data & b.data) !== 0;
    case Condition.Type:
      return isOf(a, type);
    case Condition.TypeBelow:
      return (a.tag & TAG_TYPE) < type;
    case Condition.Types:
      return isOf(a, type) && isOf(b, type);
    case Condition.TypesAndFits:
      return isOf(a, type) && isOf(b, type) && !path.overflow;
    case Condition.TypeAndBelow:
      return isOf(a, type) && a.data >>> 0 < b.data >>> 0;
    case Condition.SameType:
      return isOf(a, b.tag & TAG_TYPE);
    case Condition.Flag:
      return (a.tag & TAG_FLAG) !== 0;
    case Condition.Hap:
      return hapBits(state) !== 0;
  }
}
