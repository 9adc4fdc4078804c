/**
 * The fast engine. It watches the reference engine run, translates the paths that turn out to be
 * hot into WebAssembly, and from then on runs those itself.
 */

import type { Accelerator, Machine } from '../machine/machine.js';
import { Scalar } from '../machine/state.js';
import { Microprogram } from './microprogram.js';
import { Planner } from './plan.js';
import { Profile } from './profile.js';
import { Regions } from './regions.js';
import { LONGEST_STALL } from './waits.js';
import { LONGEST_SLICE, MARGIN, Workspace } from './workspace.js';

const DEFAULT_PATIENCE = 1500;
/** In units of patience: the cycles of translated code between two reviews of the regions. */
const CYCLES_PER_REVIEW = 500;
/** After a slice that no deadline cut short, the steps left to the reference for the profile. */
const SAMPLE_STEPS = 16;
const NOWHERE = -1;

interface FastEngineOptions {
  /** How often control must arrive at an address before it is translated. Affects only speed. */
  readonly patience?: number;
}

export class FastEngine implements Accelerator {
  /** The cycles that have run in translated code. */
  translatedCycles = 0;

  private readonly patience: number;
  private readonly program: Microprogram;
  private readonly profile: Profile;
  private readonly workspace: Workspace;
  private readonly regions: Regions;
  private readonly arrivals: Uint32Array;
  private observerVersion: number;
  private nextReview = 0;
  private stepsToSample = 0;
  /** The microinstruction last left to the reference engine, and the cycle of that. */
  private leftAddress = NOWHERE;
  private leftAt = 0;

  constructor(
    private readonly machine: Machine,
    { patience = DEFAULT_PATIENCE }: FastEngineOptions = {},
  ) {
    const { state, store, observer } = machine;
    this.patience = patience;
    this.program = new Microprogram(machine);
    this.profile = new Profile(this.program);
    this.workspace = new Workspace(state, store);
    const planner = new Planner(this.program, this.profile);
    const { entryCounts } = this.workspace;
    this.regions = new Regions(this.program, planner, state.buffer, entryCounts, patience);
    this.arrivals = new Uint32Array(machine.program.length);
    this.observerVersion = observer.version;
  }

  advance(deadline: number): void {
    const { state } = this.machine;
    const address = state.scalars[Scalar.MicroPc];
    if (state.cycles > this.leftAt) this.profile.record(this.leftAddress, address);
    if (this.stepsToSample > 0) {
      this.stepsToSample--;
    } else if (deadline - state.cycles > MARGIN && !this.program.isWatchedThroughout) {
      this.followObserver();
      if (this.arriveAt(address, this.fallsThroughTo(address))) this.runSlice(address, deadline);
    }
    this.leftAddress = state.scalars[Scalar.MicroPc];
    this.leftAt = state.cycles;
  }

  private followObserver(): void {
    const { version } = this.machine.observer;
    if (version !== this.observerVersion) this.regions.followProbes();
    this.observerVersion = version;
  }

  /** Such an address makes a poor root: a region that starts earlier will cover it. */
  private fallsThroughTo(address: number): boolean {
    return address === this.leftAddress + 1 && this.program.isTranslatable(this.leftAddress);
  }

  /** Says whether a region starts at an address, after making one if it is time to. */
  private arriveAt(address: number, fellThrough: boolean): boolean {
    const { program, regions } = this;
    if (!program.has(address)) return false;
    if (regions.has(address)) return true;
    if (fellThrough || !program.isTranslatable(address)) return false;
    if (++this.arrivals[address] <= this.patience) return false;
    this.arrivals[address] = 0;
    regions.add(address);
    return true;
  }

  private runSlice(root: number, deadline: number): void {
    const { state } = this.machine;
    const length = Math.min(Math.floor(deadline - state.cycles), LONGEST_SLICE);
    this.workspace.open(length);
    this.regions.driver.run(root);
    const elapsed = this.workspace.close();
    this.translatedCycles += elapsed;

    const ranOut = elapsed >= length - MARGIN - LONGEST_STALL;
    if (!ranOut) this.arriveAt(state.scalars[Scalar.MicroPc], false);
    else if (length === LONGEST_SLICE) this.stepsToSample = SAMPLE_STEPS;
    if (this.translatedCycles >= this.nextReview) {
      this.nextReview = this.translatedCycles + CYCLES_PER_REVIEW * this.patience;
      this.regions.review();
    }
  }
}
