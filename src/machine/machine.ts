/** The machine as a whole: its parts, and what happens between two microinstructions. */

import { type ControlStore, NO_ENTRY, type Predecoded, predecode } from './control-store.js';
import { Devices } from './devices.js';
import { HardwareError, MachineFault } from './fault.js';
import type { FrontEnd } from './front-end.js';
import { elapse } from './memory-port.js';
import { Observer, type Probe } from './observer.js';
import { ReferenceEngine } from './reference.js';
import { hapBits, pushMicro } from './stacks.js';
import { type MachineSize, Scalar, State, Total } from './state.js';

/**
 * Why `run` returned: it reached its cycle, the microprogram halted, `requestStop` was called, or
 * the machine is idle and only the host can wake it.
 */
export type Stop = 'limit' | 'halted' | 'requested' | 'asleep';

/** An engine that runs stretches of the microprogram faster than the reference engine does. */
export interface Accelerator {
  /**
   * Runs any number of microinstructions, perhaps none, exactly as the reference engine would,
   * accounts and tallies included. It starts none at or after the deadline, and leaves to the
   * reference engine any that uses a port, idles, resumes, faults, or concerns a listener or watch.
   */
  advance(deadline: number): void;
}

export class Machine {
  readonly state: State;
  readonly program: readonly Predecoded[];
  readonly observer: Observer;
  readonly frontEnd: FrontEnd;
  readonly reference: ReferenceEngine;
  /** Without one, the reference engine runs everything. It may change between two runs. */
  accelerator: Accelerator | undefined;

  private readonly devices: Devices;
  private stopRequested = false;
  /** The cycle at which listeners were last called, so that going on does not call them again. */
  private listenedAt = -1;

  constructor(
    readonly store: ControlStore,
    size: MachineSize,
  ) {
    this.state = new State(size);
    this.program = predecode(store);
    this.observer = new Observer(this.state);
    this.devices = new Devices(this.state);
    this.frontEnd = this.devices.frontEnd;
    this.reference = new ReferenceEngine(this.state, store, this.program, this.devices);
    this.state.scalars[Scalar.MicroPc] = store.resetEntry;
  }

  /** Ends the current run: from a listener, before its microinstruction; from a port, after. */
  requestStop(): void {
    this.stopRequested = true;
  }

  /**
   * Runs to the first boundary between microinstructions at or after cycle `until`, or to another
   * stop. How a run is cut into calls makes no difference to the machine.
   */
  run(until: number): Stop {
    const { state, devices } = this;
    this.stopRequested = false;
    devices.deadline = 0;
    for (;;) {
      if (state.cycles >= devices.deadline) devices.update();
      if (state.scalars[Scalar.Halted]) return 'halted';
      if (this.stopRequested) return 'requested';
      if (state.cycles >= until) return 'limit';
      if (this.isWaiting()) {
        if (devices.nextWakeUp() === Infinity) return 'asleep';
        this.idleUntil(Math.min(until, devices.nextWakeUp()));
      } else {
        this.execute(Math.min(until, devices.deadline));
      }
    }
  }

  /** Runs one microinstruction, or one cycle of an idle wait. */
  step(): Stop {
    return this.run(this.state.cycles + 1);
  }

  /** To be called when a tool has put the state back as it once was. */
  rewound(): void {
    this.listenedAt = -1;
  }

  /** Where the next microinstruction is, once any wait is over and any interrupt taken. */
  get nextAddress(): number {
    return this.interruptDue ? this.store.interruptEntry : this.state.scalars[Scalar.MicroPc];
  }

  /** The most cycles that it will stay idle for, if left alone; 0 if it is not. */
  get idleCyclesAhead(): number {
    const { scalars, cycles } = this.state;
    const isIdle = scalars[Scalar.Idle] && !this.interruptDue && hapBits(this.state) === 0;
    return isIdle ? this.devices.nextWakeUp() - cycles : 0;
  }

  private get interruptDue(): boolean {
    const { scalars } = this.state;
    const lines = scalars[Scalar.InterruptPending] & scalars[Scalar.InterruptMask];
    return lines !== 0 && !scalars[Scalar.InInterrupt];
  }

  private isWaiting(): boolean {
    const { scalars } = this.state;
    if (!scalars[Scalar.Idle]) return false;
    if (this.interruptDue || hapBits(this.state) !== 0) scalars[Scalar.Idle] = 0;
    return scalars[Scalar.Idle] === 1;
  }

  private idleUntil(cycle: number): void {
    const cycles = cycle - this.state.cycles;
    this.state.totals[Total.IdleCycles] += cycles;
    elapse(this.state, cycles);
    this.observer.noteIdle();
  }

  private execute(deadline: number): void {
    const { state } = this;
    let startedAt = state.cycles;
    try {
      if (this.interruptDue) this.enterInterrupt();
      this.accelerator?.advance(deadline);
      startedAt = state.cycles;
      if (startedAt >= deadline) return;
      const address = state.scalars[Scalar.MicroPc];
      const probe = this.observer.probes[address];
      if (probe && !this.passes(probe)) return;
      for (const watch of this.observer.watches) watch.beforeStep?.(address);
      this.reference.step();
      for (const watch of this.observer.watches) watch.afterStep(address, startedAt);
    } catch (error) {
      if (!(error instanceof HardwareError)) throw error;
      throw new MachineFault(error.message, state.scalars[Scalar.MicroPc], startedAt);
    }
  }

  /** Takes no cycle of its own. Further interrupts wait until the handler resumes. */
  private enterInterrupt(): void {
    const { scalars } = this.state;
    if (this.store.interruptEntry === NO_ENTRY) {
      throw new HardwareError('a micro-interrupt has no microcode');
    }
    pushMicro(this.state, scalars[Scalar.MicroPc]);
    scalars[Scalar.InInterrupt] = 1;
    scalars[Scalar.MicroPc] = this.store.interruptEntry;
  }

  /** Acts on a probe. After listeners, which may stop or disturb the machine, it looks again. */
  private passes(probe: Probe): boolean {
    if (probe.listeners.length > 0 && this.listenedAt !== this.state.cycles) {
      this.listenedAt = this.state.cycles;
      for (const listener of [...probe.listeners]) listener();
      return false;
    }
    this.observer.record(probe);
    return true;
  }
}
