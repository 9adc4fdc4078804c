/** A short soak. `npm run soak` is the long one. */

import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { planSoak, rerunCommand } from '../../src/soak/plan.js';
import { runStint } from '../../src/soak/stint.js';
import { variantOf } from '../../src/soak/variants.js';
import { SHIPPED_IMAGES } from '../support/images.js';

/** These choose a stress image; the second, with a small post and small mark stacks. */
const FIRST_SEEDS = [1, 51];

it.each(SHIPPED_IMAGES)('%s under stress agrees with the model', (image) => {
  const firstSeed = FIRST_SEEDS[SHIPPED_IMAGES.indexOf(image) % FIRST_SEEDS.length];
  const outcome = runStint({ image, firstSeed, seeds: 6, cyclesPerSeed: 4e6 });
  expect(outcome.failure?.report).toBeUndefined();
  expect(outcome.seeds).toBe(6);
  expect(outcome.collections).toBeGreaterThan(12);
});

it('a stress image preempts where its seed says', () => {
  const image = variantOf('tight', { stress: 1 });
  const [first, again, other] = [1, 1, 2].map(
    (seed) => new Session(image, { seed, engine: 'reference' }).evaluate('(dotimes 3000)').cycles,
  );
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

describe('the plan of a soak', () => {
  const stints = planSoak(['tight', 'classic'], 7, 110, 1e9);
  const total = (count) => stints.reduce((sum, stint) => sum + count(stint), 0);

  it('has every seed on every image, and at least the cycles asked for', () => {
    expect(total((stint) => stint.seeds)).toBe(220);
    expect(total((stint) => stint.seeds * stint.cyclesPerSeed)).toBeGreaterThanOrEqual(1e9);
  });

  it('is the same again for the command that reruns a seed', () => {
    for (const stint of stints) {
      const [firstSeed, seeds, cycles] = rerunCommand(stint, stint.firstSeed + 2).match(/\d+/g);
      const rerun = planSoak([stint.image], Number(firstSeed), Number(seeds), Number(cycles));
      expect(rerun).toEqual([{ ...stint, seeds: 3 }]);
    }
  });
});
