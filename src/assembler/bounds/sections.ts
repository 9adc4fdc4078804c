/** The paths from the start of one hap check to the start of the next. */

import { endAt, type Goal, longer, type Path, type PathFinder, prepend } from './longest-path.js';
import type { Edge, State } from './state-graph.js';

export const NEXT_CHECK: Goal = {
  endBefore: (state, edge) => (edge.isCheck ? endAt(state) : undefined),
  follows: (_, edge) => !edge.isCheck,
  countsDeadEnds: true,
};

export function isCheck({ edges }: State): boolean {
  return edges.some((edge) => edge.isCheck);
}

/** Of the hap checks with the same targets, as all dispatches have, only the slowest matters. */
function slowestChecks(states: readonly State[]): Iterable<readonly [State, Edge]> {
  const slowest = new Map<unknown, readonly [State, Edge]>();
  for (const state of states) {
    for (const edge of state.edges) {
      const key = edge.targets ?? edge;
      const cycles = slowest.get(key)?.[1].cycles ?? 0;
      if (edge.isCheck && edge.cycles > cycles) slowest.set(key, [state, edge]);
    }
  }
  return slowest.values();
}

/** The longest path that starts with a hap check, for each address after one; longest first. */
export function pathsFromChecks(states: readonly State[], finder: PathFinder): Path[] {
  const longest = new Map<number, Path | undefined>();
  const offer = (address: number, path: Path): void => {
    longest.set(address, longer(longest.get(address), path));
  };
  for (const [state, edge] of slowestChecks(states)) {
    if (!edge.targets) offer(state.address, finder.obstruct('unknown-target', state));
    for (const target of edge.targets ?? []) {
      const rest = finder.from(target);
      if (rest) offer(target.address, prepend(state, edge, rest));
    }
  }
  const paths = [...longest.values()].flatMap((path) => path ?? []);
  return paths.sort((a, b) => (a.total === b.total ? 0 : b.total - a.total));
}
