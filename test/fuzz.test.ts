import { expect, it } from 'vitest';
import { fuzz, TARGETS } from '../src/soak/fuzz/fuzz.js';

it.each(Object.keys(TARGETS))('bad input is used or refused: %s', async (target) => {
  const { used, refused, failures } = await fuzz(target, 0);
  expect(failures).toEqual([]);
  // Otherwise the damage is too light or too heavy to find anything.
  if (TARGETS[target].cases > 10) expect(Math.min(used, refused)).toBeGreaterThan(0);
});
