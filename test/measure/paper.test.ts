/** `classic` shows the papers' effects. That of swaps on wake-ups is in search.test.ts. */

import { expect, it } from 'vitest';
import { loadImage } from '../../src/image/image-file.js';
import { Bench } from '../../src/measure/paper/bench.js';
import { watchScans } from '../../src/measure/paper/collector.js';
import { runExperiment } from '../../src/measure/paper/experiments.js';
import { figuresOf } from '../../src/measure/paper/figures.js';
import { processTree } from '../../src/measure/paper/kernel.js';
import { report } from '../support/report.js';

const bench = new Bench(loadImage('classic'));

it('kernel overhead jumps once the stacks stop fitting', () => {
  const [fits, spills, beyond] = [12, 13, 14].map((height) => processTree(bench, height));
  expect([fits.blocksSwapped > 0, spills.blocksSwapped > 0]).toEqual([false, true]);
  expect(report('rise', beyond.kernelShare - fits.kernelShare)).toBeGreaterThan(0.08);
});

it('dirty flags save a large share of rescanning', () => {
  const session = bench.boot('process-tree', { cells: 128 * 1024 });
  const scans = watchScans(bench, session);
  session.evaluate('(grow-forest 0 14 120 70)');
  expect(report('rescans skipped', scans().rescansSkipped)).toBeGreaterThan(0.3);
});

it('the short experiments give every figure that is asked of them', () => {
  const names = ['swaps', 'quanta', 'barriers'];
  const figures = figuresOf(
    names.map((name) => runExperiment({ name, microcode: 'classic', full: false })),
  );
  const ratios = Object.fromEntries(
    figures.map(({ what, published, measured }) => [what, measured.classic / published]),
  );
  expect(figures.filter(({ measured }) => measured.classic === null)).toEqual([]);
  for (const what of ['clock tick', 'mutator quantum', 'collector quantum'])
    expect(ratios[what]).toBeCloseTo(1, 1);
  expect(ratios['block swap, both ways']).toBeCloseTo(1, 0);
  expect(ratios['car barrier: off']).toBe(1);
});
