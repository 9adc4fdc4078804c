/**
 * Which locals hold a value that is still needed, at each microinstruction. A call is seen through
 * a summary of its callee, so what one caller keeps alive does not leak into another.
 */

import {
  ALL_LOCALS,
  followersOf,
  type Locals,
  NO_LOCALS,
  type Node,
  solve,
  successorsOf,
} from './flow-graph.js';

type Analysis<Value = Locals> = (node: Node) => Value;

function union(nodes: readonly Node[], localsAt: Analysis): Locals {
  return nodes.reduce((locals, node) => locals | localsAt(node), NO_LOCALS);
}

export class Liveness {
  /** The locals that may be read before they are set, from a node up to the pending return. */
  readonly live: Analysis;
  /** The locals that may get from a node to that return without being set. */
  private readonly kept: Analysis;
  /** The locals that the callers need once that return has happened. */
  private readonly awaited: Analysis;
  /** The locals that may get from a node to that return spoilt by a `clobbers-all` routine. */
  private readonly lost: Analysis;
  private readonly mayReturn: Analysis<boolean>;

  constructor(private readonly nodes: readonly Node[]) {
    this.mayReturn = this.mayReach((node) => node.returns, followersOf);
    this.kept = solve(nodes, NO_LOCALS, (node, kept) => {
      if (node.dropsCallers) return union(node.traps, kept);
      const acrossCall = node.after ? kept(node.after) & this.keptByCall(node, kept) : NO_LOCALS;
      const onward = node.returns ? ALL_LOCALS : union(node.steps, kept) | acrossCall;
      return (onward & ~node.writes) | union(node.traps, kept);
    });
    this.live = solve(
      nodes,
      NO_LOCALS,
      (node, live) =>
        node.reads | (this.liveOnward(node, live) & ~node.writes) | union(node.traps, live),
    );
    this.awaited = solve(
      nodes,
      NO_LOCALS,
      (node, awaited) => union(node.sources, (source) => this.handedOn(source, node, awaited)),
      // A callee depends on its call alone, since what is awaited after a call is so at the call.
      successorsOf,
    );
    this.lost = this.findLost();
  }

  /** Every local that is needed, by anyone, just after a node has written its result. */
  neededAfter(node: Node): Locals {
    const { kept } = this;
    const acrossCall = node.after ? kept(node.after) & this.keptByCall(node) : NO_LOCALS;
    const keptOnward = node.returns ? ALL_LOCALS : union(node.steps, kept) | acrossCall;
    const forCallers = node.dropsCallers ? NO_LOCALS : keptOnward & this.awaited(node);
    return this.liveOnward(node, this.live) | forCallers;
  }

  /** The locals that are needed after a call, but that its callee may not keep. */
  lostByCall({ after, callees }: Node): Locals {
    return after ? this.live(after) & union(callees, this.lost) : NO_LOCALS;
  }

  /** The locals that a call may leave unset. One with no visible return still comes back. */
  keptByCall({ callees }: Node, kept: Analysis = this.kept): Locals {
    return callees.some(this.mayReturn) ? union(callees, kept) : ALL_LOCALS;
  }

  private liveOnward(node: Node, live: Analysis): Locals {
    const acrossCall = node.after ? live(node.after) & this.keptByCall(node) : NO_LOCALS;
    return union(node.steps, live) | union(node.callees, live) | acrossCall;
  }

  /** What is awaited at `node` when control comes to it from `source`. */
  private handedOn(source: Node, node: Node, awaited: Analysis): Locals {
    const { after, callees, dropsCallers, traps, steps } = source;
    const inherited = dropsCallers && !traps.includes(node) ? NO_LOCALS : awaited(source);
    if (!after || !callees.includes(node)) return inherited;
    const alsoFollows = after === node || steps.includes(node);
    return this.live(after) | (inherited & (alsoFollows ? ALL_LOCALS : this.kept(after)));
  }

  /** Whether some path leads to a goal before the callers are dropped. */
  private mayReach(
    isGoal: (node: Node) => boolean,
    next: (node: Node) => Node[],
  ): Analysis<boolean> {
    return solve<boolean>(
      this.nodes,
      false,
      (node, reaches) =>
        isGoal(node) || (node.dropsCallers ? node.traps : next(node)).some(reaches),
    );
  }

  /**
   * A `clobbers-all` routine loses every local that it does not set before it returns. If it
   * suspends its caller, which then goes on without a return, it loses those too.
   */
  private findLost(): Analysis {
    const popsHere = this.mayReach((node) => node.popsMicroStack, followersOf);
    const popsAnywhere = this.mayReach((node) => node.popsMicroStack, successorsOf);
    const lostOnEntry = (node: Node): Locals => {
      const { routine } = node.linked;
      const isEntry = node.sources.some((source) => source.linked.routine !== routine);
      if (!routine?.clobbersAll || !isEntry) return NO_LOCALS;
      const isCalled = node.sources.some((source) => source.callees.includes(node));
      const mayComeBackUnseen = !this.mayReturn(node) && (isCalled || popsAnywhere(node));
      return popsHere(node) || mayComeBackUnseen ? ALL_LOCALS : this.kept(node);
    };
    return solve(this.nodes, NO_LOCALS, (node, lost) => {
      const inCall = node.after ? union(node.callees, lost) & this.kept(node.after) : NO_LOCALS;
      const later = union(node.dropsCallers ? node.traps : followersOf(node), lost);
      return lostOnEntry(node) | inCall | later;
    });
  }
}
