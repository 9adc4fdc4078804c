/**
 * Chooses what goes into a region: the likeliest paths from its root, through calls and returns.
 * A plan affects only speed. Translated code tests every branch, and leaves the region by any way
 * that the plan lacks.
 */

import type { Microprogram } from './microprogram.js';
import type { Profile } from './profile.js';
import { arrange, newStep, type Step } from './step-graph.js';
import { type Way, waysOn } from './ways.js';

interface Limits {
  /** V8 gives up its good register allocator on functions of a few hundred steps. */
  readonly steps: number;
  /** A step that fewer of the passes through the region reach is left out. */
  readonly likelihood: number;
  /** The most steps from the root to any other. */
  readonly depth: number;
}

const LIMITS: Limits = { steps: 80, likelihood: 0.02, depth: Infinity };
const DISPATCH_LIMITS: Limits = { steps: 200, likelihood: 0.0005, depth: 24 };
/** A plan may run over by this much, to end at a branch. Other plans will end there too. */
const MOST_EXTRA_STEPS = 12;

/** A region's steps, each before all that it leads to but for loops. The first is the root. */
export type Plan = readonly Step[];

interface Candidate {
  readonly step: Step;
  readonly depth: number;
  /** Whether it is simply the next microinstruction after one that does not branch. */
  readonly isStraightOn: boolean;
  likelihood: number;
  /** Present once the step is in the plan. */
  successors?: ReadonlyArray<{ readonly candidate: Candidate; readonly share: number }>;
}

/** Adds to the likelihood of a step, and of all that follow it. */
function raise(candidate: Candidate, amount: number, least: number, trail: Set<Candidate>): void {
  if (candidate.depth === 0 || trail.has(candidate)) return;
  candidate.likelihood += amount;
  if (amount < least) return;
  trail.add(candidate);
  for (const next of candidate.successors ?? []) {
    raise(next.candidate, amount * next.share, least, trail);
  }
  trail.delete(candidate);
}

/** A plan as it grows, by one step at a time, always the one that is worth most. */
class Growth {
  private readonly candidates = new Map<string, Candidate>();
  private readonly waiting = new Set<Candidate>();
  private readonly chosen: Candidate[] = [];
  private readonly isDispatch: boolean;
  private readonly limits: Limits;

  constructor(
    private readonly program: Microprogram,
    private readonly profile: Profile,
    root: number,
    private readonly isCovered: (address: number) => boolean,
  ) {
    this.isDispatch = root === program.dispatchAddress;
    this.limits = this.isDispatch ? DISPATCH_LIMITS : LIMITS;
    const start = this.candidateFor({ address: root, returns: [], share: 1 }, 0, false);
    start.likelihood = 1;
    for (let next: Candidate | undefined = start; next; next = this.best()) this.choose(next);
  }

  /** Links the chosen steps, and gives the root. */
  link(): Step {
    const kept = this.isDispatch ? this.thoseThatLoop() : new Set(this.chosen);
    for (const { step, successors = [] } of kept) {
      for (const { candidate } of successors) {
        if (kept.has(candidate)) step.next.set(candidate.step.address, candidate.step);
      }
    }
    return this.chosen[0].step;
  }

  private candidateFor({ address, returns }: Way, depth: number, isStraightOn: boolean): Candidate {
    const key = `${address}/${returns}`;
    const candidate = this.candidates.get(key) ?? {
      step: newStep(address, returns),
      depth,
      isStraightOn,
      likelihood: 0,
    };
    this.candidates.set(key, candidate);
    return candidate;
  }

  private choose(candidate: Candidate): void {
    const { step, depth, likelihood } = candidate;
    const ways = waysOn(this.program, this.profile, step);
    this.waiting.delete(candidate);
    this.chosen.push(candidate);
    candidate.successors = ways.map((way) => {
      const isStraightOn = ways.length === 1 && way.address === step.address + 1;
      return { candidate: this.candidateFor(way, depth + 1, isStraightOn), share: way.share };
    });
    for (const { candidate: next, share } of candidate.successors) {
      raise(next, likelihood * share, this.limits.likelihood, new Set([candidate]));
      if (!next.successors && this.mayJoin(next)) this.waiting.add(next);
    }
  }

  private mayJoin({ step, depth }: Candidate): boolean {
    if (depth > this.limits.depth || !this.program.isTranslatable(step.address)) return false;
    return this.isDispatch || step.returns.length > 0 || !this.isCovered(step.address);
  }

  private best(): Candidate | undefined {
    const room = this.limits.steps - this.chosen.length;
    // Short handlers go first: they avoid as many exits as long ones, in less room.
    const worth = ({ likelihood, depth }: Candidate): number =>
      this.isDispatch ? likelihood / (depth + 4) : likelihood;
    let best: Candidate | undefined;
    for (const candidate of this.waiting) {
      const fits = room > 0 || (candidate.isStraightOn && room > -MOST_EXTRA_STEPS);
      if (!fits || candidate.likelihood < this.limits.likelihood) continue;
      if (!best || worth(candidate) > worth(best)) best = candidate;
    }
    return best;
  }

  /** A handler that cannot get back to the dispatch has to leave anyway, and may as well at once. */
  private thoseThatLoop(): Set<Candidate> {
    const kept = new Set([this.chosen[0]]);
    for (let size = 0; size < kept.size; ) {
      size = kept.size;
      for (const each of this.chosen.toReversed()) {
        if (each.successors?.some(({ candidate }) => kept.has(candidate))) kept.add(each);
      }
    }
    return kept;
  }
}

export class Planner {
  constructor(
    private readonly program: Microprogram,
    private readonly profile: Profile,
  ) {}

  /** The plan stops short of addresses that are covered, but for those in subroutines. */
  plan(root: number, isCovered: (address: number) => boolean = () => false): Plan {
    return arrange(new Growth(this.program, this.profile, root, isCovered).link());
  }

  /** How often, for each step run, control would now leave a region made to this plan. */
  exitRate(plan: Plan): number {
    const likelihoods = plan.map((step): number => (step.order === 0 ? 1 : 0));
    let exits = 1;
    for (const step of plan) {
      for (const { address, share } of waysOn(this.program, this.profile, step)) {
        const next = step.next.get(address);
        const likelihood = likelihoods[step.order] * share;
        if (next && next.order > step.order) likelihoods[next.order] += likelihood;
        else if (next) exits -= likelihood;
      }
    }
    return Math.max(0, exits) / likelihoods.reduce((sum, each) => sum + each);
  }
}
