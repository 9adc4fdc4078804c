/** Gives each local a register, and reports the uses of locals that cannot work. */

import { REGISTER_COUNT } from '../machine/timing.js';
import type { Diagnostics } from './diagnostics.js';
import {
  buildGraph,
  type Locals,
  membersOf,
  NO_LOCALS,
  type Node,
  only,
  reachable,
} from './flow-graph.js';
import type { Entries, Linked } from './link.js';
import { Liveness } from './liveness.js';
import { FIRST_LOCAL } from './operands.js';
import type { Program } from './program.js';
import { tenanciesOf } from './tenancy.js';

const MOST_RIVALS_SHOWN = 8;

/** By the number of the local. */
export interface Allotment {
  readonly registers: readonly number[];
  readonly tenancies: ReadonlyArray<string | undefined>;
}

class Allocation {
  private readonly nodes: readonly Node[];
  private readonly liveness: Liveness;
  /** For each local, those that cannot share its register. */
  private readonly rivals: Array<Set<number>>;

  constructor(
    private readonly program: Program,
    code: readonly Linked[],
    private readonly entries: Entries,
    private readonly diagnostics: Diagnostics,
  ) {
    this.nodes = buildGraph(code);
    this.liveness = new Liveness(this.nodes);
    this.rivals = program.locals.map(() => new Set());
  }

  run(): Allotment {
    this.checkReadsBeforeSets();
    this.checkCalls();
    this.diagnostics.stopIfAny();
    this.findRivals();
    const order = this.hardestFirst();
    // Locals of one routine are easier to follow in a debugger if they do not share.
    const spread = this.colour(order, true);
    const registers = spread.includes(-1) ? this.colour(order, false) : spread;
    for (const local of order) if (registers[local] < 0) this.reportShortage(local);
    return { registers, tenancies: tenanciesOf(this.nodes, this.liveness, registers) };
  }

  private nodesAt(addresses: ReadonlyArray<number | undefined>): Node[] {
    return [...new Set(addresses)].flatMap((address) => this.nodes[address ?? -1] ?? []);
  }

  /** The microinstructions that may read a local while it still is as it was at `root`. */
  private firstReads(root: Node, local: Locals): Node[] {
    const { liveness } = this;
    const isStillUnset = (node: Node, from: Node): boolean => {
      if (!(liveness.live(node) & local)) return false;
      if (from.traps.includes(node)) return true;
      if ((from.writes | from.reads) & local) return false;
      const isOnlyAfterCall = node === from.after && !from.steps.includes(node);
      return !isOnlyAfterCall || (liveness.keptByCall(from) & local) !== NO_LOCALS;
    };
    return [...reachable([root], isStillUnset)].filter((node) => node.reads & local);
  }

  private checkReadsBeforeSets(): void {
    const { resetEntry, hapEntry, opcodeEntries } = this.entries;
    const taken = this.nodes.map((node) => node.linked.addressTaken);
    const reported = new Set<string>();
    for (const root of this.nodesAt([resetEntry, hapEntry, ...opcodeEntries, ...taken])) {
      const { routine } = root.linked;
      const from = `${root.address === routine?.start ? '' : 'a label in '}${routine?.name}`;
      for (const local of membersOf(this.liveness.live(root))) {
        const [reader = root] = this.firstReads(root, only(local));
        const key = `${local} ${reader.address}`;
        if (reported.has(key)) continue;
        reported.add(key);
        const { name } = this.program.locals[local];
        const reason = `${name} may be read before it is set, on a path from ${from}`;
        this.diagnostics.report(reader.linked.form, reason);
      }
    }
  }

  private checkCalls(): void {
    for (const node of this.nodes) {
      const lost = membersOf(this.liveness.lostByCall(node));
      if (lost.length === 0) continue;
      const callee = node.callees[0].linked.routine?.name;
      const verb = lost.length === 1 ? 'is' : 'are';
      this.diagnostics.report(
        node.linked.form,
        `${this.namesOf(lost)} ${verb} live across this call, but ${callee} clobbers all locals`,
      );
    }
  }

  private namesOf(locals: readonly number[]): string {
    return locals.map((local) => this.program.locals[local].name).join(', ');
  }

  private keepApart(some: Locals, others: Locals): void {
    const members = membersOf(others);
    for (const local of membersOf(some)) {
      for (const other of members) {
        if (other === local) continue;
        this.rivals[local].add(other);
        this.rivals[other].add(local);
      }
    }
  }

  private findRivals(): void {
    const { liveness, program } = this;
    for (const node of this.nodes) {
      if (node.writes) this.keepApart(node.writes, liveness.neededAfter(node));
    }
    // The arguments of a routine stay apart even if only a test or a debugger ever sets them.
    for (const node of this.nodesAt([...program.routines.values()].map(({ start }) => start))) {
      this.keepApart(liveness.live(node), liveness.live(node));
    }
    let inInterrupt = NO_LOCALS;
    for (const node of reachable(this.nodesAt([this.entries.interruptEntry]))) {
      inInterrupt |= node.reads | node.writes;
    }
    this.keepApart(inInterrupt, only(program.locals.length) - 1n);
  }

  /** Sets aside, again and again, the local with the fewest rivals left; the last comes first. */
  private hardestFirst(): number[] {
    const left = new Map(this.rivals.map((rivals, local) => [local, rivals.size]));
    const order: number[] = [];
    while (left.size > 0) {
      let [easiest, fewest] = [0, Infinity];
      for (const [local, count] of left) if (count <= fewest) [easiest, fewest] = [local, count];
      left.delete(easiest);
      order.push(easiest);
      for (const rival of this.rivals[easiest]) {
        const count = left.get(rival);
        if (count !== undefined) left.set(rival, count - 1);
      }
    }
    return order.reverse();
  }

  /** The register of each local, or -1 where none is left. */
  private colour(order: readonly number[], spread: boolean): number[] {
    const { locals, definitions } = this.program;
    const first = definitions.registers.size;
    const pool = Array.from({ length: REGISTER_COUNT - first }, (_, index) => first + index);
    const registers = locals.map(() => -1);
    for (const local of order) {
      const taken = new Set([...this.rivals[local]].map((rival) => registers[rival]));
      const siblings = spread ? [...locals[local].routine.locals.values()] : [];
      const avoided = new Set(siblings.map((code) => registers[code - FIRST_LOCAL]));
      const free = pool.filter((register) => !taken.has(register));
      registers[local] = free.find((register) => !avoided.has(register)) ?? free[0] ?? -1;
    }
    return registers;
  }

  private reportShortage(local: number): void {
    const { name, form } = this.program.locals[local];
    const rivals = [...this.rivals[local]];
    const shown = this.namesOf(rivals.slice(0, MOST_RIVALS_SHOWN));
    this.diagnostics.report(
      form,
      `no register is left for ${name}: ${this.program.definitions.registers.size} are global, ` +
        `and it is live together with ${rivals.length} locals${shown && `, such as ${shown}`}`,
    );
  }
}

/** The register of each local, by its number. */
export function allocateRegisters(
  program: Program,
  code: readonly Linked[],
  entries: Entries,
  diagnostics: Diagnostics,
): Allotment {
  if (program.locals.length === 0) return { registers: [], tenancies: [] };
  return new Allocation(program, code, entries, diagnostics).run();
}
