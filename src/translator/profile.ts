/**
 * Where control has lately gone from each address. It is gathered from the steps that the
 * reference engine takes anyway: all of them at first, and later a few before each deadline.
 */

import { Condition } from '../machine/codes.js';
import { mayDispatch, targetOf } from '../machine/usage.js';
import type { Microprogram } from './microprogram.js';

/** Counts are halved when they add up to this, so that old behaviour fades. */
const BRANCH_MEMORY = 512;
const DISPATCH_MEMORY = 8192;

export interface Successor {
  readonly address: number;
  /** From 0 to 1. */
  readonly share: number;
}

interface Departures {
  total: number;
  readonly ways: Array<{ readonly address: number; count: number }>;
}

export class Profile {
  private readonly departures: Array<Departures | undefined>;

  constructor(private readonly program: Microprogram) {
    this.departures = new Array(program.dispatchAddress + 1).fill(undefined);
  }

  /** Notes that the microinstruction at `to` ran straight after the one at `from`. */
  record(from: number, to: number): void {
    const { program } = this;
    if (!program.has(from) || !program.has(to) || to === program.store.interruptEntry) return;
    if (this.dispatched(from, to)) {
      this.count(from, program.dispatchAddress, BRANCH_MEMORY);
      this.count(program.dispatchAddress, to, DISPATCH_MEMORY);
    } else {
      this.count(from, to, BRANCH_MEMORY);
    }
  }

  successorsOf(from: number): Successor[] {
    const departures = this.departures[from];
    if (!departures) return [];
    const { ways, total } = departures;
    return ways.map(({ address, count }) => ({ address, share: count / total }));
  }

  private dispatched(from: number, to: number): boolean {
    const instruction = this.program.instructions[from];
    if (!mayDispatch(instruction)) return false;
    const neverJumps = instruction.condition === Condition.Never && !instruction.negate;
    return neverJumps || to !== targetOf(instruction, from);
  }

  private count(from: number, to: number, memory: number): void {
    this.departures[from] ??= { total: 0, ways: [] };
    const departures = this.departures[from];
    const way = departures.ways.find(({ address }) => address === to);
    if (way) way.count++;
    else departures.ways.push({ address: to, count: 1 });
    if (++departures.total < memory) return;
    departures.total /= 2;
    for (const each of departures.ways) each.count /= 2;
  }
}
