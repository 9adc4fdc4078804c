/** The little that the analysis knows about data: constants, the micro-depth and raised haps. */

import { Alu, Condition, HapBit, Operand, Sequence } from '../../machine/codes.js';
import type { Microinstruction } from '../../machine/fields.js';
import { constantSource, isConditional, mayDispatch } from '../../machine/usage.js';

interface Knowledge {
  readonly microDepth: number | undefined;
  /** The hap bits that are surely set. */
  readonly raised: number;
}

export function testsHap(instruction: Microinstruction): boolean {
  return isConditional(instruction) && instruction.condition === Condition.Hap;
}

/** The result of a microinstruction that only moves a constant. */
export function constantResult(instruction: Microinstruction): number | undefined {
  const { alu, a, b } = instruction;
  if (alu === Alu.A) return constantSource(instruction, a);
  return alu === Alu.B ? constantSource(instruction, b) : undefined;
}

function compareWithHap(condition: number, raised: number, other: number): boolean | undefined {
  if (condition === Condition.Bits && (raised & other) !== 0) return true;
  if (condition === Condition.Equal && (raised & ~other) !== 0) return false;
  return undefined;
}

function holds(instruction: Microinstruction, known: Knowledge): boolean | undefined {
  const { condition, a, b } = instruction;
  if (condition === Condition.Never) return false;
  if (condition === Condition.Hap) return known.raised === 0 ? undefined : true;
  const [left, right] = [a, b].map((code) =>
    code === Operand.MicroDepth ? known.microDepth : constantSource(instruction, code),
  );
  if (a === Operand.Hap && right !== undefined) {
    return compareWithHap(condition, known.raised, right);
  }
  if (b === Operand.Hap && left !== undefined) return compareWithHap(condition, known.raised, left);
  if (condition !== Condition.Equal || left === undefined || right === undefined) return undefined;
  return left === right;
}

/** Whether the branch may be taken, and whether it may not. */
export function outcomesOf(instruction: Microinstruction, known: Knowledge): boolean[] {
  if (!isConditional(instruction)) return [false];
  const result = holds(instruction, known);
  return result === undefined ? [false, true] : [result !== (instruction.negate === 1)];
}

/** The hap bits that are surely set once the microinstruction has delivered its result. */
export function raisedAfter(instruction: Microinstruction, raised: number): number {
  if (instruction.d === Operand.Hap) {
    return raised | ((constantResult(instruction) ?? 0) & ~HapBit.Stack);
  }
  if (instruction.d !== Operand.HapClear) return raised;
  return raised & ~(constantResult(instruction) ?? -1);
}

/** A conditional dispatch is a hap check only when it does dispatch. */
export function checksHap(instruction: Microinstruction, isTaken: boolean): boolean {
  const idles = instruction.sequence === Sequence.Idle;
  return idles || testsHap(instruction) || (mayDispatch(instruction) && !isTaken);
}

export function mayCheckHap(instruction: Microinstruction): boolean {
  const outcomes = outcomesOf(instruction, { microDepth: undefined, raised: 0 });
  return outcomes.some((isTaken) => checksHap(instruction, isTaken));
}
