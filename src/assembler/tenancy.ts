/** Where a local that shares its register can be trusted to be in it. A debugger needs to know. */

import {
  ALL_LOCALS,
  type Locals,
  membersOf,
  NO_LOCALS,
  type Node,
  only,
  solve,
  successorsOf,
} from './flow-graph.js';
import type { Liveness } from './liveness.js';

/**
 * A local is in its register while it is live, and from then on, within a routine, until a call or
 * another local's turn. Gives the addresses of each, such as `4-9 12-12`; nothing if it is alone there.
 */
export function tenanciesOf(
  nodes: readonly Node[],
  { live }: Liveness,
  registers: readonly number[],
): Array<string | undefined> {
  const tenants = new Map<number, Locals>();
  registers.forEach((register, local) => {
    tenants.set(register, (tenants.get(register) ?? NO_LOCALS) | only(local));
  });
  const leftBy = (source: Node, node: Node, held: Locals): Locals => {
    if (source.linked.routine !== node.linked.routine || source.after === node) return NO_LOCALS;
    const [written] = membersOf(source.writes);
    if (written === undefined) return held;
    const others = held & ~(tenants.get(registers[written]) ?? NO_LOCALS);
    return source.traps.includes(node) ? others | (held & source.writes) : others | source.writes;
  };
  const held = solve(
    nodes,
    ALL_LOCALS,
    (node, heldAt) => {
      const isEntry = node.sources.length === 0 || node.address === node.linked.routine?.start;
      const kept = node.sources.reduce(
        (all, source) => all & leftBy(source, node, heldAt(source)),
        isEntry ? NO_LOCALS : ALL_LOCALS,
      );
      return kept | live(node);
    },
    successorsOf,
  );
  const ranges = registers.map((): Array<[number, number]> => []);
  for (const node of nodes) {
    // Only a loop that nothing leads to can keep them all.
    for (const local of membersOf(held(node) < 0 ? live(node) : held(node))) {
      const last = ranges[local].at(-1);
      if (last?.[1] === node.address - 1) last[1]++;
      else ranges[local].push([node.address, node.address]);
    }
  }
  return ranges.map((list, local) =>
    tenants.get(registers[local]) === only(local)
      ? undefined
      : list.map((range) => range.join('-')).join(' '),
  );
}
