/** What is known of the memory port's waits at translation time. A known wait needs no code. */

import { READ_MISS_WAIT, REFRESH_CYCLES } from '../machine/timing.js';

/** Bounds on the cycles from now until something is ready. Negative means that it was earlier. */
export interface Range {
  readonly least: number;
  readonly most: number;
}

export interface Waits {
  readonly port: Range;
  readonly data: Range;
  readonly code: Range;
  /** The wait that ends just as the port's does, if one is known to. */
  readonly lastAccess?: 'data' | 'code';
}

export const LONGEST_READ = 1 + READ_MISS_WAIT;
/** A refill may queue behind a read and a refresh, but never behind another refill. */
export const LONGEST_PORT_WAIT = 2 * LONGEST_READ + REFRESH_CYCLES;
export const LONGEST_STALL = LONGEST_PORT_WAIT + REFRESH_CYCLES;

export const OVER: Range = { least: -Infinity, most: 0 };

export const UNKNOWN_WAITS: Waits = {
  port: { least: -Infinity, most: LONGEST_PORT_WAIT },
  data: { least: -Infinity, most: LONGEST_READ },
  code: { least: -Infinity, most: LONGEST_PORT_WAIT },
};

export function exactly(cycles: number): Range {
  return { least: cycles, most: cycles };
}

/** The waits once some cycles have gone by. */
export function after(waits: Waits, cycles: Range): Waits {
  const shorten = ({ least, most }: Range): Range => ({
    least: least - cycles.most,
    most: most - cycles.least,
  });
  return {
    port: shorten(waits.port),
    data: shorten(waits.data),
    code: shorten(waits.code),
    lastAccess: waits.lastAccess,
  };
}

/** What is known where two paths join. */
export function either(x: Waits, y: Waits): Waits {
  const widest = (what: 'port' | 'data' | 'code'): Range => ({
    least: Math.min(x[what].least, y[what].least),
    most: Math.max(x[what].most, y[what].most),
  });
  return {
    port: widest('port'),
    data: widest('data'),
    code: widest('code'),
    lastAccess: x.lastAccess === y.lastAccess ? x.lastAccess : undefined,
  };
}
