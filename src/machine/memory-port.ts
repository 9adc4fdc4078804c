/**
 * The one port to main memory, its cache, and the byte-code buffer that shares it.
 * Data moves at once; what the port models is when it may be used.
 */

import { Counter } from './codes.js';
import { HardwareError } from './fault.js';
import { Latch, Scalar, type State } from './state.js';
import {
  CACHE_LINE_SHIFT,
  CACHE_LINES,
  READ_HIT_WAIT,
  READ_MISS_WAIT,
  REFRESH_CYCLES,
  REFRESH_PERIOD,
  WRITE_WAIT,
} from './timing.js';

const UNITS_PER_CELL = 4;

/** Lets cycles go by. */
export function elapse({ scalars, totals }: State, cycles: number): void {
  totals[Counter.Cycles] += cycles;
  scalars[Scalar.PortWait] = Math.max(0, scalars[Scalar.PortWait] - cycles);
  scalars[Scalar.DataWait] = Math.max(0, scalars[Scalar.DataWait] - cycles);
  scalars[Scalar.CodeWait] = Math.max(0, scalars[Scalar.CodeWait] - cycles);
}

export function stall(state: State, cycles: number): void {
  if (cycles === 0) return;
  state.totals[Counter.Stalls] += cycles;
  elapse(state, cycles);
}

/** The cycles from now until an access can start. */
export function portDelay(state: State): number {
  const busy = state.scalars[Scalar.PortWait];
  const leftOfPeriod = REFRESH_PERIOD - ((state.cycles + busy) % REFRESH_PERIOD);
  return leftOfPeriod <= REFRESH_CYCLES ? busy + leftOfPeriod : busy;
}

/** Looks a word up in the cache, fills its line on a miss, and gives the wait. */
function lookUp({ cacheTags, totals }: State, address: number): number {
  const line = address >>> CACHE_LINE_SHIFT;
  if (cacheTags[line % CACHE_LINES] === line + 1) {
    totals[Counter.CacheHits]++;
    return READ_HIT_WAIT;
  }
  cacheTags[line % CACHE_LINES] = line + 1;
  totals[Counter.CacheMisses]++;
  return READ_MISS_WAIT;
}

export function checkAddress(state: State, address: number): void {
  if (address < 0 || address >= state.memoryWords) {
    throw new HardwareError(`address ${address} is outside main memory`);
  }
}

/** Starts a read. The port must be free. */
export function read(state: State, address: number): void {
  const { registers, memory, scalars } = state;
  registers[2 * Latch.First] = memory[2 * address];
  registers[2 * Latch.First + 1] = memory[2 * address + 1];
  registers[2 * Latch.Second] = memory[2 * (address ^ 1)];
  registers[2 * Latch.Second + 1] = memory[2 * (address ^ 1) + 1];
  scalars[Scalar.PortWait] = 1 + lookUp(state, address);
  scalars[Scalar.DataWait] = scalars[Scalar.PortWait];
}

/** Starts a write. The port must be free. The cache writes through and fills no line. */
export function write(state: State, address: number, data: number, tag: number): void {
  state.store(address, data, tag);
  state.scalars[Scalar.PortWait] = 1 + WRITE_WAIT;
}

/**
 * Loads the byte-code buffer with the cell that pc points into, as soon as the port allows.
 * It fetches ahead of need, so it cannot fault: outside main memory it reads cell 0.
 */
export function refillCode(state: State): void {
  const { scalars, memory } = state;
  const cellAddress = (state.registers[2 * Latch.Pc] >>> 2) * 2;
  const address = cellAddress < state.memoryWords ? cellAddress : 0;
  scalars[Scalar.CodeLow] = memory[2 * address];
  scalars[Scalar.CodeHigh] = memory[2 * (address + 1)];
  scalars[Scalar.PortWait] = portDelay(state) + 1 + lookUp(state, address);
  scalars[Scalar.CodeWait] = scalars[Scalar.PortWait];
}

/** The 16-bit unit at pc. The buffer must be full. */
export function peekUnit({ registers, scalars }: State): number {
  const pc = registers[2 * Latch.Pc];
  const pair = scalars[pc & 2 ? Scalar.CodeHigh : Scalar.CodeLow];
  return pc & 1 ? pair >>> 16 : pair & 0xffff;
}

/** Moves pc on by a unit. Taking the last unit of the buffer starts its refill. */
export function advanceCode(state: State): void {
  state.registers[2 * Latch.Pc]++;
  if (state.registers[2 * Latch.Pc] % UNITS_PER_CELL === 0) refillCode(state);
}
