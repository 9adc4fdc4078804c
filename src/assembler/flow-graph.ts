/** The microprogram as a graph, with what each microinstruction does to the locals. */

import { MemoryOp, Operand } from '../machine/codes.js';
import { mayTrap } from '../machine/usage.js';
import type { Linked } from './link.js';
import { FIRST_LOCAL } from './operands.js';

/** A set of locals: bit n stands for local number n. */
export type Locals = bigint;
export const NO_LOCALS: Locals = 0n;
export const ALL_LOCALS: Locals = -1n;

export function only(local: number): Locals {
  return 1n << BigInt(local);
}

export function membersOf(locals: Locals): number[] {
  const bits = locals.toString(2);
  const members: number[] = [];
  for (let at = bits.indexOf('1'); at >= 0; at = bits.indexOf('1', at + 1)) {
    members.push(bits.length - 1 - at);
  }
  return members.reverse();
}

export interface Node {
  readonly address: number;
  readonly linked: Linked;
  readonly reads: Locals;
  readonly writes: Locals;
  /** Where it may go once it has written, other than by a call or a return. */
  readonly steps: Node[];
  /** Where it may go without having written. */
  readonly traps: Node[];
  readonly callees: Node[];
  /** Where its calls come back to. */
  after?: Node;
  readonly returns: boolean;
  /** It sets `micro-depth`, so no later return goes to a caller from before. */
  readonly dropsCallers: boolean;
  readonly popsMicroStack: boolean;
  /** The nodes that have this one among their steps, traps or callees, or as `after`. */
  readonly sources: Node[];
}

function localIn(code: number): Locals {
  return code >= FIRST_LOCAL ? only(code - FIRST_LOCAL) : NO_LOCALS;
}

function nodeOf(linked: Linked, address: number): Node {
  const { a, b, d, m, memory } = linked.instruction;
  return {
    address,
    linked,
    reads: localIn(a) | localIn(b) | (memory === MemoryOp.None ? NO_LOCALS : localIn(m)),
    writes: localIn(d),
    steps: [],
    traps: [],
    callees: [],
    returns: linked.exits.returns,
    dropsCallers: d === Operand.MicroDepth,
    popsMicroStack: a === Operand.MicroStack || b === Operand.MicroStack,
    sources: [],
  };
}

/** The nodes that may run later at the same depth of calls. */
export function followersOf({ steps, traps, after }: Node): Node[] {
  return after ? [...steps, ...traps, after] : [...steps, ...traps];
}

export function successorsOf(node: Node): Node[] {
  return [...node.callees, ...followersOf(node)];
}

export function buildGraph(code: readonly Linked[]): Node[] {
  const nodes = code.map(nodeOf);
  const at = (addresses: readonly number[]): Node[] =>
    addresses.flatMap((address) => nodes[address] ?? []);
  for (const node of nodes) {
    const { instruction, exits } = node.linked;
    if (exits.next) node.steps.push(...at([node.address + 1]));
    (mayTrap(instruction) ? node.traps : node.steps).push(...at(exits.jumps));
    node.callees.push(...at(exits.calls));
    if (exits.calls.length > 0) node.after = nodes[node.address + 1];
    for (const successor of successorsOf(node)) successor.sources.push(node);
  }
  return nodes;
}

/** The nodes that control can reach from `roots`, going only where `mayEnter` allows. */
export function reachable(
  roots: readonly Node[],
  mayEnter: (node: Node, from: Node) => boolean = () => true,
): Set<Node> {
  const seen = new Set(roots);
  for (const node of seen) {
    for (const successor of successorsOf(node)) if (mayEnter(successor, node)) seen.add(successor);
  }
  return seen;
}

/**
 * Finds the least values that satisfy `compute`, which works out the value of a node from those of
 * others. `dependents` gives the nodes to compute again when one has changed.
 */
export function solve<Value>(
  nodes: readonly Node[],
  least: Value,
  compute: (node: Node, valueAt: (node: Node) => Value) => Value,
  dependents: (node: Node) => readonly Node[] = (node) => node.sources,
): (node: Node) => Value {
  const values = new Array<Value>(nodes.length).fill(least);
  const valueAt = (node: Node): Value => values[node.address];
  // A set is visited in the order of insertion, including what is added on the way.
  const pending = new Set(nodes.toReversed());
  for (const node of pending) {
    pending.delete(node);
    const value = compute(node, valueAt);
    if (value === values[node.address]) continue;
    values[node.address] = value;
    for (const dependent of dependents(node)) pending.add(dependent);
  }
  return valueAt;
}
