/** What can be chosen about a machine and its run. With an image and the jobs, it fixes every cycle. */

import type { Image } from '../image/image.js';
import { MAX_MEMORY_CELLS, MAX_STACK_WORDS, STACK_SIZES } from '../machine/timing.js';
import { UsageError } from './errors.js';
import type { FileAccess } from './sandbox.js';

export const ENGINES = ['fast', 'reference'] as const;

export interface Settings {
  /** The size of the cons area, in cells. */
  readonly cells: number;
  readonly stackWords: number;
  /** The size of main memory, in cells. */
  readonly memory: number;
  readonly engine: (typeof ENGINES)[number];
  /** The cycle at which to give up. */
  readonly maxCycles: number;
  /** The cycles between external events; without it there are none. */
  readonly period: number | undefined;
  /** A tool will raise a single event, so until then it is no deadlock to wait for one. */
  readonly expectsOneEvent?: boolean;
  /** Seeds the jitter of the events, and the preemptions of a stress image. */
  readonly seed: number;
  /** Whether the host checks every collection. */
  readonly audit: boolean;
  /** The files that programs may use; without it, none. */
  readonly files?: FileAccess;
}

const K = 1024;
export const MIN_CELLS = 16 * K;

const DEFAULT_SETTINGS: Settings = {
  cells: K * K,
  stackWords: MAX_STACK_WORDS,
  memory: MAX_MEMORY_CELLS,
  engine: 'fast',
  maxCycles: Infinity,
  period: undefined,
  seed: 1,
  audit: false,
};

function checkRange(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new UsageError(`${what} must be a whole number from ${least} to ${most}, not ${value}`);
}

function checkSizes({ cells, stackWords, memory }: Settings, { rom }: Image): void {
  if (!STACK_SIZES.includes(stackWords)) {
    const sizes = STACK_SIZES.map((size) => `${size / K}K`).join(' or ');
    throw new UsageError(`the hardware stack holds ${sizes} words, not ${stackWords}`);
  }
  checkRange('the cells of main memory', memory, 1, MAX_MEMORY_CELLS);
  checkRange('the cells of the cons area', cells, MIN_CELLS, MAX_MEMORY_CELLS);
  if (!rom) return;
  const romEnd = rom.address + rom.words.length / 2;
  if (romEnd + 2 * cells > 2 * memory) throw memoryTooSmall({ cells, memory });
}

export function memoryTooSmall({ cells, memory }: Pick<Settings, 'cells' | 'memory'>): UsageError {
  return new UsageError(
    `a main memory of ${memory} cells is too small for the system and a cons area of ` +
      `${cells} cells; give it more memory or fewer cells`,
  );
}

/** Fills in the defaults, and refuses what the machine cannot be or do. */
export function completeSettings(chosen: Partial<Settings>, image: Image): Settings {
  const given = Object.entries(chosen).filter(([, value]) => value !== undefined);
  const settings: Settings = { ...DEFAULT_SETTINGS, ...Object.fromEntries(given) };
  const { engine, maxCycles, period, seed } = settings;
  checkSizes(settings, image);
  if (!ENGINES.includes(engine)) {
    throw new UsageError(`the engine is ${ENGINES.join(' or ')}, not ${engine}`);
  }
  if (maxCycles !== Infinity) checkRange('the cycle limit', maxCycles, 1, Number.MAX_SAFE_INTEGER);
  if (period !== undefined) checkRange('the period in cycles', period, 1, Number.MAX_SAFE_INTEGER);
  checkRange('the seed', seed, 0, 2 ** 32 - 1);
  return settings;
}
