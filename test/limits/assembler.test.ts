/** Ten times the microcode costs about ten times as much, in blocks of code that the host runs. */

import { Session as Inspector } from 'node:inspector/promises';
import { afterAll, expect, it } from 'vitest';

// Blocks are counted only in code that is compiled after this.
const inspector = new Inspector();
inspector.connect();
await inspector.post('Profiler.enable');
await inspector.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
afterAll(() => inspector.disconnect());
const { assembleText } = await import('../../src/assembler/assemble.js');
const { decodeImage, encodeImage } = await import('../../src/image/image-file.js');

async function blocksRun(work) {
  await inspector.post('Profiler.takePreciseCoverage');
  work();
  const { result } = await inspector.post('Profiler.takePreciseCoverage');
  return result
    .filter(({ url }) => url.includes('/dist/') && !url.includes('/node_modules/'))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');

it.each([
  ['routines', (n) => many(n, (i) => `(routine r${i} (locals a) (set a ${i % 9}) (halt a))`)],
  [
    'branches',
    (n) => `(routine r (locals a) (set a 1) ${many(n, () => '(if (> a 0) (nop))')} (halt))`,
  ],
  ['constants', (n) => `${many(n, (i) => `(constant c${i} (+ 1 ${i}))`)} (routine r (halt))`],
  ['macro uses', (n) => `(macro m () (nop)) (routine r ${many(n, () => '(m)')} (halt))`],
])('assembling, storing and loading many %s', async (_, sourceOf) => {
  const cost = (n) => blocksRun(() => decodeImage(encodeImage(assembleText(sourceOf(n))), 'f'));
  const ratio = (await cost(600)) / (await cost(60));
  expect(ratio).toBeGreaterThan(5);
  expect(ratio).toBeLessThan(13);
});
