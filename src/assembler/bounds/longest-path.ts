/** The longest path from a state, within the limits that the microcode declares. */

import { NO_PASSES, type PassCounter, type Passes } from './passes.js';
import { type Edge, type State, TooComplexError } from './state-graph.js';

const MOST_VISITS = 600_000;

/** A microinstruction with its stalls, and the rest of the path. */
export interface Path {
  readonly address: number;
  readonly isCheck: boolean;
  /** From here to the end. Infinity if there is no bound. */
  readonly total: number;
  readonly cycles: number;
  readonly rest: Path | undefined;
}

/** Why a path has no bound. A loop has all its addresses, and the others one. */
export interface Obstacle {
  readonly kind: 'loop' | 'unknown-target' | 'event-lost';
  readonly addresses: readonly number[];
}

/** What is to be measured. */
export interface Goal {
  /** The rest of the path if it stops short of this edge, or nothing if it may not. */
  endBefore(state: State, edge: Edge): Path | undefined;
  follows(state: State, edge: Edge): boolean;
  /** Whether a path counts that ends in a halt, a fault or `resume`. */
  readonly countsDeadEnds: boolean;
}

export function endAt({ address }: State, total = 0): Path {
  return { address, isCheck: false, total, cycles: 0, rest: undefined };
}

export function prepend({ address }: State, { cycles, isCheck }: Edge, rest?: Path): Path {
  return { address, isCheck, cycles, total: cycles + (rest?.total ?? 0), rest };
}

export function longer(best: Path | undefined, other: Path | undefined): Path | undefined {
  return other && (!best || other.total > best.total) ? other : best;
}

interface Visit {
  readonly state: State;
  readonly passes: Passes;
  isOpen: boolean;
  best: Path | undefined;
}

/** Yields each visit whose result it needs first. */
type Work = Generator<Visit, void>;

export class PathFinder {
  /** By the lowest address in each. */
  readonly obstacles = new Map<number, Obstacle>();

  private readonly visits = new Map<number | string, Visit>();
  /** The path in hand. It is not on the host's stack, since a long loop would overflow that. */
  private readonly open: Array<{ readonly visit: Visit; readonly work: Work }> = [];

  constructor(
    private readonly counter: PassCounter,
    private readonly goal: Goal,
  ) {}

  /** Takes a state that follows a hap check. Gives nothing if no path from it counts. */
  from(state: State): Path | undefined {
    const passes = this.counter.arrive(state, NO_PASSES) ?? NO_PASSES;
    const known = this.visits.get(keyOf(state, passes));
    if (known) return known.best;
    const root = this.newVisit(state, passes);
    const { open } = this;
    open.push({ visit: root, work: this.search(root) });
    while (open.length > 0) {
      const { done, value: visit } = open[open.length - 1].work.next();
      if (done) open.pop();
      else open.push({ visit, work: this.search(visit) });
    }
    return root.best;
  }

  /** Notes why a path from a state has no bound, and gives that path. */
  obstruct(kind: Obstacle['kind'], state: State, addresses = [state.address]): Path {
    const lowest = addresses.reduce((a, b) => Math.min(a, b));
    if (!this.obstacles.has(lowest)) this.obstacles.set(lowest, { kind, addresses });
    return endAt(state, Infinity);
  }

  private *search(visit: Visit): Work {
    const { state } = visit;
    const { goal } = this;
    for (const edge of state.edges) {
      visit.best = longer(visit.best, goal.endBefore(state, edge));
      if (!goal.follows(state, edge)) continue;
      if (!edge.targets) visit.best = this.obstruct('unknown-target', state);
      if (edge.targets?.length === 0 && goal.countsDeadEnds) {
        visit.best = longer(visit.best, prepend(state, edge));
      }
      for (const target of edge.targets ?? []) {
        const passes = this.counter.arrive(target, edge.isCheck ? NO_PASSES : visit.passes);
        if (!passes) continue;
        let next = this.visits.get(keyOf(target, passes));
        if (!next) {
          next = this.newVisit(target, passes);
          yield next;
        }
        const rest = next.isOpen ? this.obstruct('loop', target, this.loopFrom(next)) : next.best;
        const isLonger = rest && edge.cycles + rest.total > (visit.best?.total ?? -1);
        if (isLonger) visit.best = prepend(state, edge, rest);
      }
    }
    visit.isOpen = false;
  }

  private loopFrom(start: Visit): number[] {
    const index = this.open.findLastIndex(({ visit }) => visit === start);
    return this.open.slice(index).map(({ visit }) => visit.state.address);
  }

  private newVisit(state: State, passes: Passes): Visit {
    if (this.visits.size >= MOST_VISITS) {
      throw new TooComplexError('the limits of the loops are too large to follow every pass');
    }
    const visit: Visit = { state, passes, isOpen: true, best: undefined };
    this.visits.set(keyOf(state, passes), visit);
    return visit;
  }
}

function keyOf({ id }: State, passes: Passes): number | string {
  return passes.length === 0 ? id : `${id} ${passes}`;
}
