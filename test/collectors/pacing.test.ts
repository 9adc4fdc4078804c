/** The share of every millisecond that the collector of `tight` leaves to ready processes. */

import { describe, expect, it } from 'vitest';
import { report } from '../support/report.js';
import { MILLISECOND, measured } from './measured.js';
import { K } from './sessions.js';

const TABLE = { example: 'steady-load', cells: 256 * K };

function expectKept({ least, longestPause, stalls, collections }, share = 0.7) {
  expect(stalls).toBe(0);
  expect(collections).toBeGreaterThanOrEqual(2);
  expect(least).toBeGreaterThanOrEqual(share);
  expect(longestPause).toBeLessThanOrEqual(5000);
}

describe('in a heap of twice the live data', () => {
  it('leaves 70% at 150 cells a millisecond, in pauses of at most 2,000 cycles', () => {
    const results = measured('(renew-rows 150 1500)', TABLE);
    expectKept(results);
    expect(report('steady pause', results.longestPause)).toBeLessThanOrEqual(2000);
  });

  it('and at 250, in longer turns', () => {
    expectKept(measured('(renew-rows 250 1500)', TABLE));
  });

  it('takes more at 300, and does not stall', () => {
    const results = measured('(renew-rows 300 1200)', { ...TABLE, audit: false });
    expectKept(results, 0.4);
    expect(results.least).toBeLessThan(0.7);
  });
});

describe('a program that allocates as fast as it can', () => {
  it('keeps 25% in 192K cells with 50,000 live', () => {
    const results = measured('(churn 200 1000 50000)', { example: 'cell-churn', cells: 192 * K });
    expectKept(results, 0.25);
    report('churn utilisation', results.least);
  });

  it('keeps 70% in a large heap, which is collected only as it fills', () => {
    const options = { example: 'cell-churn', cells: 2048 * K, audit: false };
    const results = measured('(churn 1000 1000 0)', options);
    expectKept(results);
    // It makes 8 million cells, and the first collection comes early.
    expect(results.collections).toBeLessThanOrEqual(5);
  });
});

describe('the promise holds', () => {
  const BALLAST = '(!*kept* (make-list 40000)) (gc)';

  it.each([
    ['under a deep stack', '', '(below-frames 12000 (op* () (litter-cells 1500)))'],
    ['beside a large vector', '(!*kept* (make-vector 200000 "x")) (gc)', '(litter-cells 2000)'],
    ['with objects of every kind', BALLAST, '(litter-objects 3000)'],
    ['among processes that keep waiting', BALLAST, '(start-ping-pong 3) (dotimes 3 (gc))'],
    ['among processes that keep yielding', BALLAST, '(spawn 20 (loop (yield))) (dotimes 3 (gc))'],
    ['among sleepers', `(start-dozers 100 50) ${BALLAST}`, '(litter-cells 1500)'],
    [
      'beside an urgent process that allocates',
      BALLAST,
      '(spawn 60 (loop (sleep-ms 1) (make-list 40))) (litter-cells 1000)',
    ],
  ])('%s', (_, setUp, forms) => {
    expectKept(measured(`(block ${forms})`, { setUp, cells: 96 * K, memory: 600 * K }));
  });

  it('by the clock of the program itself', () => {
    const form = '(block (spawn 30 (loop (gc))) (watch-gaps 300))';
    const { value } = measured(form, { setUp: BALLAST, cells: 96 * K });
    const [longest, lost] = value.slice(1, -1).split(' ').map(Number);
    expect(longest).toBeLessThan(2200);
    expect(lost).toBeGreaterThan(0.2 * MILLISECOND);
    expect(lost).toBeLessThan(0.3 * MILLISECOND);
  });

  it.each([50, 90])('at a utilisation of %d', (percentage) => {
    const setUp = `${BALLAST} (!(gc-utilisation) ${percentage})`;
    const results = measured('(block (spawn 10 (loop)) (dotimes 2 (gc)))', { setUp });
    expectKept(results, percentage / 100);
    expect(results.least).toBeLessThan(percentage / 100 + 0.05);
  });
});

describe('the collector', () => {
  const setUp = '(!*kept* (make-list 100000)) (gc)';

  it('has all the idle time', () => {
    const [{ gc, cycles }] = measured('(gc)', { setUp }).forms;
    expect(gc / cycles).toBeGreaterThan(0.98);
  });

  it('takes more at a higher urgency', () => {
    const form = '(block (!(gc-urgency) 2) (spawn 10 (loop)) (gc))';
    expect(measured(form, { setUp }).least).toBeCloseTo(0.43, 1);
  });

  it('starts at a waterline that a program has set', () => {
    const form = `(block (!(gc-waterline) 800000)
                         (loop (:while (eq (gc-phase) :off) (gc-free)) (make-list 100)))`;
    expect(Math.abs(Number(measured(form, { setUp }).value) - 800_000)).toBeLessThan(1024);
  });
});
