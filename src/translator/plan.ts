/**
 * Chooses what goes into a region: a tree of the likeliest paths from its root, through calls and
 * returns, whose branches may loop back to an earlier step. A plan affects only speed: translated
 * code tests every branch, and leaves the region by any way that the plan lacks.
 */

import { Operand, Sequence } from '../machine/codes.js';
import { targetOf } from '../machine/usage.js';
import type { Microprogram } from './microprogram.js';
import type { Profile, Successor } from './profile.js';

/** V8 gives up its good register allocator on functions much longer than the larger of these. */
const MOST_STEPS = 64;
const MOST_DISPATCH_STEPS = 200;
/** A path that fewer of the passes through a region take is left out. */
const LEAST_LIKELIHOOD = 0.01;
const LEAST_DISPATCH_LIKELIHOOD = 0.0005;

export interface Step {
  readonly address: number;
  readonly parent: Step | undefined;
  /** The return addresses that the path from the root has left on the micro-stack. */
  readonly returns: readonly number[];
  /** By address, likeliest first: a child, or an earlier step to loop back to. */
  readonly next: Map<number, Step>;
  isLoopHead: boolean;
}

export interface Plan {
  readonly root: Step;
  /** Of every step. */
  readonly addresses: readonly number[];
}

interface Candidate {
  readonly step: Step;
  readonly likelihood: number;
}

function newStep(address: number, parent: Step | undefined, returns: readonly number[]): Step {
  return { address, parent, returns, next: new Map(), isLoopHead: false };
}

function takeLikeliest(candidates: Candidate[]): Candidate {
  let best = 0;
  for (let index = 1; index < candidates.length; index++) {
    if (candidates[index].likelihood > candidates[best].likelihood) best = index;
  }
  return candidates.splice(best, 1)[0];
}

export class Planner {
  constructor(
    private readonly program: Microprogram,
    private readonly profile: Profile,
  ) {}

  plan(address: number): Plan {
    const isDispatch = address === this.program.dispatchAddress;
    const mostSteps = isDispatch ? MOST_DISPATCH_STEPS : MOST_STEPS;
    const leastLikelihood = isDispatch ? LEAST_DISPATCH_LIKELIHOOD : LEAST_LIKELIHOOD;
    const root = newStep(address, undefined, []);
    const addresses: number[] = [];
    const candidates: Candidate[] = [{ step: root, likelihood: 1 }];
    while (candidates.length > 0 && addresses.length < mostSteps) {
      const { step, likelihood } = takeLikeliest(candidates);
      step.parent?.next.set(step.address, step);
      addresses.push(step.address);
      for (const { address: to, share } of this.successorsOf(step)) {
        const next = newStep(to, step, this.returnsAfter(step, to));
        const head = this.earlierVisit(next);
        if (head) {
          head.isLoopHead = true;
          step.next.set(to, head);
        } else if (likelihood * share >= leastLikelihood && this.program.isTranslatable(to)) {
          candidates.push({ step: next, likelihood: likelihood * share });
        }
      }
    }
    return { root, addresses };
  }

  /** How often, for each step run, control would now leave a region made to this plan. */
  exitRate({ root }: Plan): number {
    let steps = 0;
    let loops = 0;
    const visit = (step: Step, likelihood: number): void => {
      steps += likelihood;
      for (const { address, share } of this.successorsOf(step)) {
        const next = step.next.get(address);
        if (next?.parent === step) visit(next, likelihood * share);
        else if (next) loops += likelihood * share;
      }
    };
    visit(root, 1);
    return Math.max(0, 1 - loops) / steps;
  }

  /** The profile's successors, but for a return to a call on the path, whose address is known. */
  private successorsOf(step: Step): Successor[] {
    const all = this.profile.successorsOf(step.address);
    const returnAddress = step.returns.at(-1);
    if (returnAddress === undefined) return all;
    const successors = all.filter(({ address }) => !this.isReturn(step, address));
    if (successors.length === all.length) return all;
    const share = successors.reduce((rest, other) => rest - other.share, 1);
    return [...successors, { address: returnAddress, share }];
  }

  private isReturn({ address }: Step, to: number): boolean {
    const instruction = this.program.instructions[address];
    if (instruction?.sequence === Sequence.Return) return to !== address + 1;
    return instruction?.sequence === Sequence.JumpOrReturn && to !== targetOf(instruction, address);
  }

  private returnsAfter(step: Step, to: number): readonly number[] {
    const { address, returns } = step;
    if (to === this.program.dispatchAddress || address === this.program.dispatchAddress) return [];
    if (this.isReturn(step, to)) return returns.slice(0, -1);
    const { a, b, d, sequence } = this.program.instructions[address];
    if ([a, b, d].includes(Operand.MicroStack) || d === Operand.MicroDepth) return [];
    const calls = sequence === Sequence.CallPsw || sequence === Sequence.Call;
    return calls && to !== address + 1 ? [...returns, address + 1] : returns;
  }

  private earlierVisit({ address, parent, returns }: Step): Step | undefined {
    for (let step = parent; step; step = step.parent) {
      if (step.address === address && step.returns.join() === returns.join()) return step;
    }
    return undefined;
  }
}
