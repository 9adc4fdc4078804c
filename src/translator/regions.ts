/** The regions that have been translated, and the decisions to translate them again. */

import { mayDispatch } from '../machine/usage.js';
import { Driver } from './driver.js';
import { emitRegion } from './emit-region.js';
import type { Microprogram } from './microprogram.js';
import type { Plan, Planner } from './plan.js';
import { compile } from './wasm-module.js';

/** In units of patience: the entries after which a region's plan is looked at again. */
const ENTRIES_PER_REVIEW = 60;
const LONGEST_REVIEW_INTERVAL = 16;
/** In units of patience: the needless exits that cost as much as translating one step. */
const EXITS_PER_STEP = 2;
/** A new plan must avoid this share of the exits, or the difference may be the profile's noise. */
const LEAST_GAIN = 0.25;
/** In steps. To repeat so few in another region costs less than an exit to them. */
const TINY_REGION = 8;

interface Region {
  readonly plan: Plan;
  readonly probes: string;
  /** How many times a region at this root has been translated. */
  readonly generation: number;
  /** The exits that a better plan would have avoided. */
  needlessExits: number;
  /** Multiplies the entries between reviews. It doubles each time that one finds nothing. */
  reviewInterval: number;
}

function addressesOf(plan: Plan): number[] {
  return plan.map(({ address }) => address);
}

export class Regions {
  readonly driver: Driver;
  private readonly byRoot = new Map<number, Region>();

  constructor(
    private readonly program: Microprogram,
    private readonly planner: Planner,
    private readonly memory: WebAssembly.Memory,
    private readonly entryCounts: Uint32Array,
    private readonly patience: number,
  ) {
    this.driver = new Driver(memory, program.dispatchAddress + 1);
  }

  has(root: number): boolean {
    return this.byRoot.has(root);
  }

  /** A first plan does not repeat what other regions hold, unless they are tiny. */
  add(root: number): void {
    const isCovered = (address: number): boolean =>
      (this.byRoot.get(address)?.plan.length ?? 0) > TINY_REGION;
    this.translate(this.planner.plan(root, isCovered), 1);
  }

  /** Drops the regions whose probes have changed. The dispatch, which others need, is remade. */
  followProbes(): void {
    const { program } = this;
    for (const [root, { plan, probes }] of this.byRoot) {
      if (program.describeProbes(addressesOf(plan)) === probes) continue;
      if (root === program.dispatchAddress) {
        this.add(root);
      } else {
        this.byRoot.delete(root);
        this.driver.remove(root);
      }
    }
  }

  /** Translates a region again once keeping it has cost more than that would. */
  review(): void {
    const { planner, entryCounts, patience } = this;
    for (const [root, region] of this.byRoot) {
      const entries = entryCounts[root];
      if (entries < ENTRIES_PER_REVIEW * patience * region.reviewInterval) continue;
      entryCounts[root] = 0;
      const plan = planner.plan(root);
      const gain = 1 - planner.exitRate(plan) / planner.exitRate(region.plan);
      region.needlessExits = gain >= LEAST_GAIN ? region.needlessExits + gain * entries : 0;
      if (region.needlessExits === 0) {
        region.reviewInterval = Math.min(2 * region.reviewInterval, LONGEST_REVIEW_INTERVAL);
      }
      const cost = EXITS_PER_STEP * patience * plan.length * region.generation;
      if (region.needlessExits > cost) this.translate(plan, region.generation + 1);
    }
  }

  private translate(plan: Plan, generation: number): void {
    const { program, memory } = this;
    const root = plan[0].address;
    const name = root === program.dispatchAddress ? 'dispatch' : `region-${root}`;
    this.driver.install(root, compile(name, emitRegion(program, plan), { memory }));
    const probes = program.describeProbes(addressesOf(plan));
    this.byRoot.set(root, { plan, probes, generation, needlessExits: 0, reviewInterval: 1 });
    this.entryCounts[root] = 0;

    // Code cannot stop between a microinstruction and its dispatch.
    if (this.has(program.dispatchAddress)) return;
    const dispatches = plan.some(({ address }) => mayDispatch(program.instructions[address]));
    if (dispatches) this.add(program.dispatchAddress);
  }
}
