/** The cyclic hardware stack with its dirty flags, and the micro-stack. */

import { HapBit } from './codes.js';
import { HardwareError } from './fault.js';
import { Scalar, type State } from './state.js';
import { BOTH_DIRTY_FLAGS, D_BLOCK_SHIFT, MICRO_STACK_DEPTH } from './timing.js';

export function physicalAddress(state: State, logical: number): number {
  return (state.scalars[Scalar.Spbas] + logical) & (state.stackWords - 1);
}

export function dBlockOf(state: State, logical: number): number {
  return physicalAddress(state, logical) >> D_BLOCK_SHIFT;
}

export function writeStack(state: State, logical: number, data: number, tag: number): void {
  const address = physicalAddress(state, logical);
  state.stack[2 * address] = data;
  state.stack[2 * address + 1] = tag;
  state.dirtyFlags[address >> D_BLOCK_SHIFT] = BOTH_DIRTY_FLAGS;
}

export function push(state: State, data: number, tag: number): void {
  state.scalars[Scalar.Sp]--;
  writeStack(state, state.scalars[Scalar.Sp], data, tag);
}

/** The latched hap bits, and the stack's bit while sp is past the boundary. */
export function hapBits({ scalars }: State): number {
  return scalars[Scalar.Hap] | (scalars[Scalar.Sp] < scalars[Scalar.Sbr] ? HapBit.Stack : 0);
}

export function pushMicro({ scalars, microStack }: State, address: number): void {
  if (scalars[Scalar.MicroDepth] === MICRO_STACK_DEPTH) {
    throw new HardwareError('the micro-stack overflowed');
  }
  microStack[scalars[Scalar.MicroDepth]++] = address;
}

export function peekMicro({ scalars, microStack }: State): number {
  if (scalars[Scalar.MicroDepth] === 0) throw new HardwareError('the micro-stack is empty');
  return microStack[scalars[Scalar.MicroDepth] - 1];
}

export function popMicro(state: State): number {
  const address = peekMicro(state);
  state.scalars[Scalar.MicroDepth]--;
  return address;
}

export function setMicroDepth({ scalars }: State, depth: number): void {
  if (depth < 0 || depth > MICRO_STACK_DEPTH) {
    throw new HardwareError(`the micro-stack cannot be ${depth} deep`);
  }
  scalars[Scalar.MicroDepth] = depth;
}
