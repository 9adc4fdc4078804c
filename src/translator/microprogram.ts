/** What the translator needs to know of a control store, its probes and its machine's size. */

import { Alu, Operand, Sequence } from '../machine/codes.js';
import { type ControlStore, NO_ENTRY, type Predecoded } from '../machine/control-store.js';
import type { Machine } from '../machine/machine.js';
import type { Probe } from '../machine/observer.js';
import { mayDispatch } from '../machine/usage.js';

/** Destinations that can raise a hap by more than a push or a pop. */
const HAP_DESTINATIONS: readonly number[] = [Operand.Hap, Operand.Sp, Operand.Sbr];

export class Microprogram {
  readonly store: ControlStore;
  readonly instructions: readonly Predecoded[];
  readonly probes: ReadonlyArray<Probe | undefined>;
  readonly memoryWords: number;
  readonly stackWords: number;
  /**
   * The byte-code dispatch is translated once, as if it were a microinstruction at this address,
   * just past the last real one.
   */
  readonly dispatchAddress: number;

  constructor({ store, program, observer, state }: Machine) {
    this.store = store;
    this.instructions = program;
    this.probes = observer.probes;
    this.memoryWords = state.memoryWords;
    this.stackWords = state.stackWords;
    this.dispatchAddress = program.length;
  }

  has(address: number): boolean {
    return address >= 0 && address < this.instructions.length;
  }

  /** False for the microinstructions that are always left to the reference engine. */
  isTranslatable(address: number): boolean {
    if (!this.has(address) || this.probes[address]?.listeners.length) return false;
    const instruction = this.instructions[address];
    const { illegal, alu, sequence, d } = instruction;
    if (illegal || alu === Alu.Input || alu === Alu.Output) return false;
    if (sequence === Sequence.Resume || sequence === Sequence.Idle) return false;
    const hapFaults = this.store.hapEntry === NO_ENTRY && mayDispatch(instruction);
    return !(hapFaults && HAP_DESTINATIONS.includes(d));
  }

  /** Text that changes whenever the probes at these addresses call for other code. */
  describeProbes(addresses: readonly number[]): string {
    const describe = (address: number): string => {
      const { account, tallies = [], listeners = [] } = this.probes[address] ?? {};
      return `${account}/${tallies}/${listeners.length > 0}`;
    };
    return addresses.map(describe).join(' ');
  }
}
