/** A word of the machine that a tool can read, change or watch, at no cost in cycles. */

import { Operand } from './codes.js';
import { registerIndex, SCALAR_OPERANDS, type Word } from './operands.js';
import { hapBits, writeStack } from './stacks.js';
import { Scalar, type State } from './state.js';

export interface Place {
  readonly store: 'memory' | 'stack' | 'register';
  /** An address in main memory, a physical address on the stack, or one of `PLAIN_OPERANDS`. */
  readonly index: number;
}

/** With the general registers, the operands that are places. */
export const PLAIN_OPERANDS: readonly Operand[] = [
  Operand.Pc,
  Operand.First,
  Operand.Second,
  ...Object.keys(SCALAR_OPERANDS).map(Number),
  Operand.Hap,
];

function wordAt(words: Int32Array, index: number): Word {
  return { data: words[2 * index], tag: words[2 * index + 1] };
}

export function readPlace(state: State, { store, index }: Place): Word {
  if (store !== 'register') return wordAt(state[store], index);
  const register = registerIndex(index);
  if (register !== undefined) return wordAt(state.registers, register);
  const scalar = SCALAR_OPERANDS[index];
  return { data: scalar === undefined ? hapBits(state) : state.scalars[scalar], tag: 0 };
}

/** As the microcode's own write would, this sets dirty flags. A plain register drops the tag. */
export function writePlace(state: State, { store, index }: Place, { data, tag }: Word): void {
  const register = registerIndex(index);
  if (store === 'memory') state.store(index, data, tag);
  else if (store === 'stack') writeStack(state, index - state.scalars[Scalar.Spbas], data, tag);
  else if (register !== undefined) state.registers.set([data, tag], 2 * register);
  else state.scalars[SCALAR_OPERANDS[index] ?? Scalar.Hap] = data;
}
