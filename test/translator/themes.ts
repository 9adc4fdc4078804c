/**
 * Microinstructions that crowd onto one part of the machine. They reach the corners of what the
 * translator works out ahead of time, which evenly mixed programs seldom do.
 */

import {
  Alu,
  Condition,
  MemoryOp,
  Operand,
  Sequence,
  SMALL_CONSTANT_ZERO,
} from '../../src/machine/codes.js';
import type { Microinstruction } from '../../src/machine/fields.js';
import type { Dice } from './dice.js';
import { ALWAYS } from './pair.js';
import { POINTER_MASK, POINTERS, PROGRAM_LENGTH } from './random-program.js';

export type Theme = (dice: Dice) => Partial<Microinstruction>;

/** Mixes the time into a register, so that branches and addresses keep changing. */
const STIR = { alu: Alu.AddTwice, a: Operand.Cycles, b: 0, d: 0 };

function coinToss(dice: Dice) {
  const target = dice.below(PROGRAM_LENGTH);
  return { a: 0, b: Operand.Bit, k: dice.below(12), condition: Condition.Bits, target };
}

/** Misses, refills that queue behind them, and early uses of what they fetch. */
export const busyPort: Theme = (dice) => {
  const m = dice.pick(POINTERS);
  const scatter = { alu: Alu.And, a: 0, b: POINTER_MASK };
  return dice.pick([
    STIR,
    STIR,
    coinToss(dice),
    { ...scatter, d: m },
    { ...scatter, memory: MemoryOp.ReadResult },
    { ...scatter, memory: MemoryOp.ReadResult, ...ALWAYS, target: dice.below(PROGRAM_LENGTH) },
    { ...scatter, memory: MemoryOp.ReadResult, d: Operand.Pc },
    { ...scatter, d: Operand.Pc },
    { memory: MemoryOp.Read, m, sequence: Sequence.JumpOrDispatch },
    { memory: MemoryOp.Write, m, a: Operand.NextUnit },
    { a: Operand.First, d: 1 },
    { a: Operand.Second, d: 2 },
    { a: Operand.NextOperand, d: 3 },
    { alu: Alu.Multiply, a: 0, b: 1, d: 4 },
  ]);
};

/** Calls and returns, and microcode that changes the micro-stack between them. */
export const busyMicroStack: Theme = (dice) => {
  const target = dice.below(PROGRAM_LENGTH);
  return dice.pick([
    STIR,
    { ...ALWAYS, sequence: Sequence.Call, target },
    { ...ALWAYS, sequence: Sequence.Call, target },
    { ...coinToss(dice), sequence: Sequence.Call },
    { ...ALWAYS, sequence: Sequence.Return },
    { ...coinToss(dice), sequence: Sequence.Return },
    { ...coinToss(dice), sequence: Sequence.JumpOrReturn },
    { a: Operand.MicroStack, d: 1 },
    { a: Operand.K, k: target, d: Operand.MicroStack },
    { a: SMALL_CONSTANT_ZERO + 10 + dice.below(12), d: Operand.MicroDepth },
  ]);
};
