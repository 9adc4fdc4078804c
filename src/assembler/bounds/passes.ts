/** How often a path has passed each `(limit n)` since its last hap check. */

import type { State, StateGraph } from './state-graph.js';

/** Pairs of a limited address and a count, in the order of the addresses. */
export type Passes = ReadonlyArray<readonly [address: number, count: number]>;

export const NO_PASSES: Passes = [];

export class PassCounter {
  private readonly limits = new Map<number, number>();
  /** For each limited address, the states that can reach it with no hap check. */
  private readonly leadingTo = new Map<number, Set<State>>();

  /** The graph must be complete. */
  constructor({ image, states }: StateGraph) {
    for (const { address, limit } of image.symbols.loopLimits) {
      this.limits.set(address, Math.min(limit, this.limits.get(address) ?? limit));
    }
    const sources = states.map((): State[] => []);
    for (const state of states) {
      for (const { isCheck, targets = [] } of state.edges) {
        if (!isCheck) for (const target of targets) sources[target.id].push(state);
      }
    }
    for (const address of this.limits.keys()) {
      const found = new Set(states.filter((state) => state.address === address));
      for (const { id } of found) for (const source of sources[id]) found.add(source);
      this.leadingTo.set(address, found);
    }
  }

  /**
   * The passes once a path has come to a state, or nothing if that breaks a limit. Counts that can
   * no longer matter are dropped, so that the paths which differ only in those become one.
   */
  arrive(state: State, before: Passes): Passes | undefined {
    const limit = this.limits.get(state.address);
    if (limit === undefined && before.length === 0) return before;
    const passes = before.filter(([address]) => this.leadingTo.get(address)?.has(state));
    if (limit === undefined) return passes;
    const count = 1 + (passes.find(([address]) => address === state.address)?.[1] ?? 0);
    if (count > limit) return undefined;
    const others = passes.filter(([address]) => address !== state.address);
    return [...others, [state.address, count] as const].sort(([a], [b]) => a - b);
  }
}
