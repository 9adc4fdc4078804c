/**
 * Shares a soak out among machines. Each runs several seeds in a row, since a new one takes seconds
 * to translate, and its first seed chooses its options and sizes.
 */

import type { Settings } from '../host/settings.js';
import { Dice } from './dice.js';
import type { Options } from './variants.js';

export interface Stint {
  readonly image: string;
  readonly firstSeed: number;
  readonly seeds: number;
  readonly cyclesPerSeed: number;
}

interface Kind {
  readonly options: Options;
  /** Its share of the cycles. A stress image is slower on the host, and finds more in each. */
  readonly weight: number;
  readonly cells: readonly number[];
}

const K = 1024;
const SEEDS_PER_MACHINE = 25;

/** Sizes at which the post and the mark stacks overflow all the time. */
export const CRAMPED: Options = { 'post-entries': 16, 'mark-stack-blocks': 1 };

const SMALL_HEAPS = [16 * K, 32 * K, 64 * K];
const KINDS: readonly Kind[] = [
  { options: { stress: 1 }, weight: 1, cells: SMALL_HEAPS },
  { options: {}, weight: 12, cells: [64 * K, 128 * K] },
  { options: { stress: 1, ...CRAMPED }, weight: 1, cells: SMALL_HEAPS },
  { options: {}, weight: 12, cells: [128 * K, 256 * K, 1024 * K] },
];

/** None, or every 100 µs, 300 µs or 1 ms. */
const PERIODS = [undefined, 3333, 10_000, 33_333];

function kindOf(firstSeed: number): Kind {
  return KINDS[Math.floor(firstSeed / SEEDS_PER_MACHINE) % KINDS.length];
}

export function machineFor(firstSeed: number): { options: Options; settings: Partial<Settings> } {
  const dice = new Dice(firstSeed);
  const { options, cells } = kindOf(firstSeed);
  const settings = {
    cells: dice.pick(cells),
    stackWords: dice.pick([128 * K, 128 * K, 256 * K]),
    memory: 8 * K * K,
    period: dice.pick(PERIODS),
    seed: firstSeed,
  };
  return { options, settings };
}

/** Every seed runs on every image, and together they take at least `cycles`. */
export function planSoak(
  images: readonly string[],
  firstSeed: number,
  seeds: number,
  cycles: number,
): Stint[] {
  const stints: Array<Omit<Stint, 'cyclesPerSeed'>> = [];
  for (let done = 0; done < seeds; done += SEEDS_PER_MACHINE) {
    const run = { firstSeed: firstSeed + done, seeds: Math.min(SEEDS_PER_MACHINE, seeds - done) };
    stints.push(...images.map((image) => ({ image, ...run })));
  }
  const weights = stints.reduce((sum, one) => sum + one.seeds * kindOf(one.firstSeed).weight, 0);
  return stints.map((stint) => ({
    ...stint,
    cyclesPerSeed: Math.ceil((cycles * kindOf(stint.firstSeed).weight) / weights),
  }));
}

/** The command that takes a machine through the same cycles again, up to the end of a seed. */
export function rerunCommand({ image, firstSeed, cyclesPerSeed }: Stint, seed: number): string {
  const seeds = seed - firstSeed + 1;
  const flags = `--first-seed ${firstSeed} --seeds ${seeds} --cycles ${seeds * cyclesPerSeed}`;
  return `npm run soak -- --microcode ${image} ${flags}`;
}
