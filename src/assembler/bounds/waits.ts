/** What a microinstruction costs, given the waits that those before it left on the memory port. */

import { MemoryOp, Operand } from '../../machine/codes.js';
import type { Predecoded } from '../../machine/control-store.js';
import {
  READ_MISS_WAIT,
  REFRESH_CYCLES,
  REFRESH_PERIOD,
  WRITE_WAIT,
} from '../../machine/timing.js';

const UNITS_PER_CELL = 4;
const MISS_CYCLES = 1 + READ_MISS_WAIT;

/** The cycles until the port is free, the data of a read is there, and the code buffer is full. */
export interface Waits {
  readonly port: number;
  readonly data: number;
  readonly code: number;
  /** How many byte-code units can surely be taken before the buffer refills again. */
  readonly units: number;
}

export const NO_WAITS: Waits = { port: 0, data: 0, code: 0, units: 0 };

/** The most that can be pending: a read, and a refill behind it. */
export const LONGEST_WAITS: Waits = {
  port: 2 * MISS_CYCLES,
  data: MISS_CYCLES,
  code: 2 * MISS_CYCLES,
  units: 0,
};

interface Timed {
  readonly cycles: number;
  readonly waits: Waits;
}

/** How a microinstruction ends, as far as that bears on its time. */
export type Ending = 'plain' | 'trapped' | 'dispatched';

function elapse({ cycles, waits }: Timed, more: number): Timed {
  const left = (wait: number): number => Math.max(0, wait - more);
  const { port, data, code, units } = waits;
  return {
    cycles: cycles + more,
    waits: { port: left(port), data: left(data), code: left(code), units },
  };
}

function change({ cycles, waits }: Timed, changes: Partial<Waits>): Timed {
  return { cycles, waits: { ...waits, ...changes } };
}

function refill(timed: Timed, units: number): Timed {
  const port = timed.waits.port + MISS_CYCLES;
  return change(timed, { port, code: port, units });
}

/** Where pc stands in its cell is not known until a refill, so both cases are followed. */
function takeUnit(timed: Timed): Timed[] {
  const { units } = timed.waits;
  if (units > 0) return [change(timed, { units: units - 1 })];
  return [refill(timed, UNITS_PER_CELL - 1), timed];
}

function commit(before: Timed, { memory, d, usesCodeBuffer }: Predecoded): Timed[] {
  let timed = before;
  if (memory === MemoryOp.Read || memory === MemoryOp.ReadResult) {
    timed = change(timed, { port: MISS_CYCLES, data: MISS_CYCLES });
  } else if (memory !== MemoryOp.None) {
    timed = change(timed, { port: 1 + WRITE_WAIT });
  }
  if (d === Operand.Pc) return [refill(timed, 0)];
  return usesCodeBuffer ? takeUnit(timed) : [timed];
}

/** The ways that a microinstruction can go when every read misses, refresh aside. */
export function timeInstruction(instruction: Predecoded, waits: Waits, ending: Ending): Timed[] {
  const stall = Math.max(
    instruction.usesMemoryData ? waits.data : 0,
    instruction.usesCodeBuffer ? waits.code : 0,
    instruction.memory === MemoryOp.None ? 0 : waits.port,
  );
  const ready = elapse({ cycles: 0, waits }, stall);
  return (ending === 'trapped' ? [ready] : commit(ready, instruction))
    .map((timed) => elapse(timed, instruction.cycles - 1))
    .flatMap((timed) =>
      ending === 'dispatched' ? takeUnit(elapse(timed, timed.waits.code)) : [timed],
    )
    .map((timed) => elapse(timed, 1));
}

/**
 * The most that refresh can add to a path. Each refresh delays one access, and so the whole path,
 * by no more than its length; one just before the path may have delayed a refill that is pending.
 */
export function refreshDelay(cycles: number): number {
  const exposed = cycles + LONGEST_WAITS.port + REFRESH_CYCLES;
  return REFRESH_CYCLES * Math.ceil(exposed / (REFRESH_PERIOD - REFRESH_CYCLES));
}
