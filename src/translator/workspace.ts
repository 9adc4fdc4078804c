/**
 * The fast engine's own part of the buffer, and the hand-over between the two engines.
 *
 * Translated code runs in slices. Within one, time is a small integer that counts from the start
 * of a refresh period, each wait is the time at which it ends, and counts are kept apart from the
 * totals. `open` puts the state into that form, and `close` puts it back.
 */

import { Counter } from '../machine/codes.js';
import { type ControlStore, NO_ENTRY, OPCODE_COUNT } from '../machine/control-store.js';
import { OFFSETS, Scalar, type State } from '../machine/state.js';
import { MAX_CONTROL_WORDS, REFRESH_CYCLES, REFRESH_PERIOD } from '../machine/timing.js';

/** Short enough that no count outgrows its 16 bits. */
export const LONGEST_SLICE = 30_000;
/** Once it has checked the time, code may start microinstructions for this many cycles more. */
export const MARGIN = 8;

/** Byte offsets in the buffer. */
export const WORKSPACE = {
  /** i64: a hap holds while sp is less than this. */
  hapBound: OFFSETS.engine,
  /** i64: the four `Count`s. */
  counts: OFFSETS.engine + 8,
  /** f64: the cycle at which time is 0. */
  origin: OFFSETS.engine + 16,
  originLow: OFFSETS.engine + 24,
  time: OFFSETS.engine + 28,
  /** A check of the time fails from here on. */
  timeLimit: OFFSETS.engine + 32,
  portFree: OFFSETS.engine + 36,
  dataReady: OFFSETS.engine + 40,
  codeReady: OFFSETS.engine + 44,
  misses: OFFSETS.engine + 48,
  /** u8 for each opcode: 1 if it has no entry. */
  missingOpcodes: OFFSETS.engine + 256,
  /** i32 for each opcode. */
  opcodeEntries: OFFSETS.engine + 1024,
  /** u8 for each time: how long refresh holds up an access that would start then. */
  refreshDelays: OFFSETS.engine + 2048,
  /** i32 for each region: how often it was entered. */
  entryCounts: OFFSETS.engine + 65536,
} as const;

/** The 16-bit fields of `WORKSPACE.counts`, from the lowest. */
export const enum Count {
  Microinstructions,
  BranchesNotTaken,
  BranchesTaken,
  CacheLookUps,
}
export const COUNT_BITS = 16;

/** `WORKSPACE.hapBound` while a hap bit is latched. */
export const ABOVE_ANY_SP = 2 ** 31;

export function scalarOffset(scalar: Scalar): number {
  return OFFSETS.scalars + 4 * scalar;
}

function slotOf(offset: number): number {
  return (offset - OFFSETS.engine) >> 2;
}

export class Workspace {
  readonly entryCounts: Uint32Array;
  private readonly slots: Int32Array;
  private readonly counts: Uint16Array;
  private readonly origin: Float64Array;

  constructor(
    private readonly state: State,
    store: ControlStore,
  ) {
    const bytes = state.buffer.buffer;
    this.entryCounts = new Uint32Array(bytes, WORKSPACE.entryCounts, MAX_CONTROL_WORDS + 1);
    this.slots = new Int32Array(bytes, OFFSETS.engine, slotOf(WORKSPACE.refreshDelays));
    this.counts = new Uint16Array(bytes, WORKSPACE.counts, 4);
    this.origin = new Float64Array(bytes, WORKSPACE.origin, 1);

    const entries = new Int32Array(bytes, WORKSPACE.opcodeEntries, OPCODE_COUNT);
    entries.fill(NO_ENTRY).set(store.opcodeEntries);
    const missing = entries.map((entry) => Number(entry === NO_ENTRY));
    new Uint8Array(bytes, WORKSPACE.missingOpcodes).set(missing);
    const delays = new Uint8Array(bytes, WORKSPACE.refreshDelays);
    for (let end = REFRESH_PERIOD; end < 2 * LONGEST_SLICE; end += REFRESH_PERIOD) {
      for (let left = 1; left <= REFRESH_CYCLES; left++) delays[end - left] = left;
    }
  }

  /** Starts a slice, in which no microinstruction may start `length` or more cycles from now. */
  open(length: number): void {
    const { slots } = this;
    const { scalars, cycles } = this.state;
    const origin = Math.floor(cycles / REFRESH_PERIOD) * REFRESH_PERIOD;
    const time = cycles - origin;
    this.origin[0] = origin;
    slots[slotOf(WORKSPACE.originLow)] = origin;
    slots[slotOf(WORKSPACE.time)] = time;
    slots[slotOf(WORKSPACE.timeLimit)] = time + length - MARGIN;
    slots[slotOf(WORKSPACE.portFree)] = time + scalars[Scalar.PortWait];
    slots[slotOf(WORKSPACE.dataReady)] = time + scalars[Scalar.DataWait];
    slots[slotOf(WORKSPACE.codeReady)] = time + scalars[Scalar.CodeWait];
    slots[slotOf(WORKSPACE.misses)] = 0;
    slots[slotOf(WORKSPACE.counts)] = 0;
    slots[slotOf(WORKSPACE.counts) + 1] = 0;
    const hapBound = scalars[Scalar.Hap] === 0 ? scalars[Scalar.Sbr] : ABOVE_ANY_SP;
    slots[slotOf(WORKSPACE.hapBound)] = hapBound;
    slots[slotOf(WORKSPACE.hapBound) + 1] = hapBound < 0 ? -1 : 0;
  }

  /** Ends the slice, and gives the cycles that it took. */
  close(): number {
    const { slots, counts } = this;
    const { scalars, totals } = this.state;
    const time = slots[slotOf(WORKSPACE.time)];
    const misses = slots[slotOf(WORKSPACE.misses)];
    const elapsed = this.origin[0] + time - totals[Counter.Cycles];
    scalars[Scalar.PortWait] = Math.max(0, slots[slotOf(WORKSPACE.portFree)] - time);
    scalars[Scalar.DataWait] = Math.max(0, slots[slotOf(WORKSPACE.dataReady)] - time);
    scalars[Scalar.CodeWait] = Math.max(0, slots[slotOf(WORKSPACE.codeReady)] - time);
    totals[Counter.Cycles] += elapsed;
    totals[Counter.Stalls] += elapsed - counts[Count.Microinstructions];
    totals[Counter.CacheHits] += counts[Count.CacheLookUps] - misses;
    totals[Counter.CacheMisses] += misses;
    totals[Counter.BranchesTaken] += counts[Count.BranchesTaken];
    totals[Counter.BranchesNotTaken] += counts[Count.BranchesNotTaken];
    return elapsed;
  }
}
