/** What the translator needs to know of a control store, its probes and its machine's size. */

import { Alu, MemoryOp, Operand, Sequence } from '../machine/codes.js';
import { type ControlStore, NO_ENTRY, type Predecoded } from '../machine/control-store.js';
import type { Machine } from '../machine/machine.js';
import type { Guard, Observer, Probe, Watch } from '../machine/observer.js';
import type { Place } from '../machine/place.js';
import { REGISTER_COUNT } from '../machine/timing.js';
import { isStackOperand, mayDispatch } from '../machine/usage.js';

/** Destinations that can raise a hap by more than a push or a pop. */
const HAP_DESTINATIONS: readonly number[] = [Operand.Hap, Operand.Sp, Operand.Sbr];
/** With the general registers, those that change only as a destination. */
const STILL_REGISTERS: readonly number[] = [Operand.Psw, Operand.Spbas, Operand.Sbr];

function concernsEveryStep({ place, hearsReads }: Watch): boolean {
  if (hearsReads && place?.store !== 'memory') return true;
  if (place?.store !== 'register') return place === undefined;
  return place.index >= REGISTER_COUNT && !STILL_REGISTERS.includes(place.index);
}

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

  private readonly observer: Observer;

  constructor({ store, program, observer, state }: Machine) {
    this.store = store;
    this.instructions = program;
    this.observer = observer;
    this.probes = observer.probes;
    this.memoryWords = state.memoryWords;
    this.stackWords = state.stackWords;
    this.dispatchAddress = program.length;
  }

  has(address: number): boolean {
    return address >= 0 && address < this.instructions.length;
  }

  /** Whether a watch leaves nothing for translated code to run. */
  get isWatchedThroughout(): boolean {
    return this.observer.watches.some(concernsEveryStep);
  }

  watched(store: Place['store']): number[] {
    return this.observer.watches.flatMap(({ place }) =>
      place?.store === store ? place.index : [],
    );
  }

  /** The words of memory whose reads are watched. */
  get watchedReads(): number[] {
    return this.observer.watches.flatMap(({ place, hearsReads }) =>
      hearsReads && place?.store === 'memory' ? place.index : [],
    );
  }

  /** The guard of each listener at an address, where it has one. */
  guardsAt(address: number): Array<Guard | undefined> {
    return (this.probes[address]?.listeners ?? []).map((each) => this.observer.guards.get(each));
  }

  /** False for the microinstructions that are always left to the reference engine. */
  isTranslatable(address: number): boolean {
    if (!this.has(address) || this.alwaysStopsAt(address)) return false;
    const instruction = this.instructions[address];
    const { illegal, alu, sequence, d } = instruction;
    if (illegal || alu === Alu.Input || alu === Alu.Output) return false;
    if (sequence === Sequence.Resume || sequence === Sequence.Idle) return false;
    const hapFaults = this.store.hapEntry === NO_ENTRY && mayDispatch(instruction);
    return !(hapFaults && HAP_DESTINATIONS.includes(d));
  }

  /** Text that changes whenever the probes and watches at these addresses call for other code. */
  describeProbes(addresses: readonly number[]): string {
    const describe = (address: number): string => {
      if (!this.has(address)) return '';
      const { account, tallies = [] } = this.probes[address] ?? {};
      const { d, pushB, memory } = this.instructions[address];
      const writes = memory === MemoryOp.Write || memory === MemoryOp.WriteCell;
      return JSON.stringify([
        account,
        tallies,
        this.alwaysStopsAt(address) || this.guardsAt(address),
        memory === MemoryOp.None ? [] : writes ? this.watched('memory') : this.watchedReads,
        pushB || isStackOperand(d) ? this.watched('stack') : [],
      ]);
    };
    return addresses.map(describe).join(' ');
  }

  private alwaysStopsAt(address: number): boolean {
    if (this.probes[address] && this.guardsAt(address).includes(undefined)) return true;
    const { d } = this.instructions[address];
    return this.observer.watches.some(
      ({ place }) => place?.store === 'register' && place.index === d,
    );
  }
}
