/**
 * Watches the microprogram from outside, as a logic analyser would: it costs no cycles and is no
 * part of the machine's state. A probe acts just before the microinstruction at its address.
 */

import type { Place } from './place.js';
import { OBSERVER_BYTES, OFFSETS, type State } from './state.js';

export const ACCOUNT_COUNT = 16;
export const TALLY_COUNT = 64;
const GATE_COUNT = 16;

/** Indices into `Observer.slots`. */
export const enum ObserverSlot {
  /** The account that cycles now go to, and the cycle since which they have. */
  Account,
  Since,
  FirstAccount,
  FirstTally = 18,
  /** For each account, the cycle at which it was last closed. */
  FirstClosing = 82,
  /** The cycle at which the machine was last idle. */
  LastIdle = 98,
  FirstGate,
}

export interface Probe {
  /** Sends the cycles from here on to this account. */
  account?: number;
  /** Adds one to each of these tallies. */
  readonly tallies: number[];
  /** These are slow, since the fast engine must stop for them. */
  readonly listeners: Array<() => void>;
}

/**
 * Holds if the data of a register is in range; with an offset, that of the word so far from it in
 * memory or, for sp, on the stack. If `least` is the greater, the range wraps around.
 */
export interface Range {
  readonly operand: number;
  readonly offset?: number;
  readonly least: number;
  readonly most: number;
}

/** Holds while a tool keeps it open. Opening it, unlike adding a listener, needs no new translation. */
export class Gate {
  constructor(
    private readonly slots: Float64Array,
    readonly slot: number,
  ) {}

  get isOpen(): boolean {
    return this.slots[this.slot] !== 0;
  }

  set isOpen(isOpen: boolean) {
    this.slots[this.slot] = Number(isOpen);
  }

  toJSON(): number {
    return this.slot;
  }
}

/** A listener's promise to do nothing unless all of these hold, so that it need not be called. */
export type Guard = ReadonlyArray<Range | Gate>;

export interface Watch {
  /** Without one, the watch is of every microinstruction. */
  readonly place?: Place;
  /** Whether it is also called for each microinstruction that may read the place. */
  readonly hearsReads?: boolean;
  beforeStep?(address: number): void;
  /** Called after each microinstruction that may have written the place, and after some others. */
  afterStep(address: number, startedAt: number): void;
}

export class Observer {
  readonly slots: Float64Array;
  /** By control-store address. */
  readonly probes: Array<Probe | undefined> = [];
  readonly guards = new WeakMap<() => void, Guard>();
  watches: readonly Watch[] = [];
  /** Goes up with every change to the probes or watches, so that translated code can be made again. */
  version = 0;

  private gatesInUse = 0;

  constructor(private readonly state: State) {
    this.slots = new Float64Array(state.buffer.buffer, OFFSETS.observer, OBSERVER_BYTES / 8);
  }

  switchAccountAt(address: number, account: number): void {
    this.probeAt(address).account = checked(account, ACCOUNT_COUNT, 'accounts');
  }

  tallyAt(address: number, tally: number): void {
    this.probeAt(address).tallies.push(checked(tally, TALLY_COUNT, 'tallies'));
  }

  newGate(): Gate {
    const slot = ObserverSlot.FirstGate + checked(this.gatesInUse++, GATE_COUNT, 'gates');
    this.slots[slot] = 0;
    return new Gate(this.slots, slot);
  }

  /** Returns a function that removes the listener. */
  listenAt(address: number, listener: () => void, guard?: Guard): () => void {
    const { listeners } = this.probeAt(address);
    if (guard) this.guards.set(listener, guard);
    listeners.push(listener);
    return () => {
      const index = listeners.indexOf(listener);
      if (index >= 0) listeners.splice(index, 1);
      this.version++;
    };
  }

  /** Returns a function that removes the watch. */
  watch(watch: Watch): () => void {
    this.watches = [...this.watches, watch];
    // A watch of every microinstruction leaves translated code unused, but still good.
    if (watch.place) this.version++;
    return () => {
      this.watches = this.watches.filter((other) => other !== watch);
      if (watch.place) this.version++;
    };
  }

  /** The cycles that have gone to an account, idle ones included. Account 0 is open at reset. */
  cyclesOf(account: number): number {
    const { slots } = this;
    const isOpen = slots[ObserverSlot.Account] === account;
    const unsettled = isOpen ? this.state.cycles - slots[ObserverSlot.Since] : 0;
    return slots[ObserverSlot.FirstAccount + account] + unsettled;
  }

  closingOf(account: number): number {
    return this.slots[ObserverSlot.FirstClosing + account];
  }

  get lastIdleAt(): number {
    return this.slots[ObserverSlot.LastIdle];
  }

  noteIdle(): void {
    this.slots[ObserverSlot.LastIdle] = this.state.cycles;
  }

  countOf(tally: number): number {
    return this.slots[ObserverSlot.FirstTally + tally];
  }

  /** Keeps the accounts and tallies for a microinstruction that is about to run. */
  record({ account, tallies }: Probe): void {
    const { slots } = this;
    if (account !== undefined) {
      const open = slots[ObserverSlot.Account];
      slots[ObserverSlot.FirstAccount + open] = this.cyclesOf(open);
      slots[ObserverSlot.FirstClosing + open] = this.state.cycles;
      slots[ObserverSlot.Account] = account;
      slots[ObserverSlot.Since] = this.state.cycles;
    }
    for (const tally of tallies) slots[ObserverSlot.FirstTally + tally]++;
  }

  private probeAt(address: number): Probe {
    this.version++;
    this.probes[address] ??= { tallies: [], listeners: [] };
    return this.probes[address];
  }
}

function checked(index: number, count: number, what: string): number {
  if (index < 0 || index >= count) throw new RangeError(`there are only ${count} ${what}`);
  return index;
}
