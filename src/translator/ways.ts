/** The ways on from a step: the profile's, seen in the light of the calls that led to the step. */

import { Operand, Sequence } from '../machine/codes.js';
import { targetOf } from '../machine/usage.js';
import type { Microprogram } from './microprogram.js';
import type { Profile, Successor } from './profile.js';
import type { Step } from './step-graph.js';

export interface Way extends Successor {
  /** The return addresses that the region's own calls have left on the micro-stack by then. */
  readonly returns: readonly number[];
}

function isReturn(program: Microprogram, from: number, to: number): boolean {
  const instruction = program.instructions[from];
  if (instruction?.sequence === Sequence.Return) return to !== from + 1;
  return instruction?.sequence === Sequence.JumpOrReturn && to !== targetOf(instruction, from);
}

function returnsAfter(program: Microprogram, step: Step, to: number): readonly number[] {
  const { address, returns } = step;
  if (to === program.dispatchAddress || address === program.dispatchAddress) return [];
  const { a, b, d, sequence } = program.instructions[address];
  if ([a, b, d].includes(Operand.MicroStack) || d === Operand.MicroDepth) return [];
  const calls = sequence === Sequence.CallPsw || sequence === Sequence.Call;
  return calls && to !== address + 1 ? [...returns, address + 1] : returns;
}

/** Likeliest first. */
export function waysOn(program: Microprogram, profile: Profile, step: Step): Way[] {
  const returnAddress = step.returns.at(-1);
  const ways: Way[] = [];
  let returning = 0;
  for (const { address, share } of profile.successorsOf(step.address)) {
    // A return goes to this step's own caller, wherever the profile has seen others go.
    if (returnAddress !== undefined && isReturn(program, step.address, address)) returning += share;
    else ways.push({ address, share, returns: returnsAfter(program, step, address) });
  }
  if (returnAddress !== undefined && returning > 0) {
    ways.push({ address: returnAddress, share: returning, returns: step.returns.slice(0, -1) });
  }
  return ways.sort((x, y) => y.share - x.share);
}
