/** What a report says that a workload asks of the heap. */

import { describe, expect, it } from 'vitest';
import { describeHeap } from '../../src/measure/heap/summary.js';
import { measured } from '../collectors/measured.js';
import { K } from '../collectors/sessions.js';

const WATCHED = { watchesHeap: true, audit: false };

describe('the report on the heap', () => {
  it('gives the live data and the rate', () => {
    const { heap } = measured('(renew-rows 200 300)', { ...WATCHED, example: 'steady-load' });
    expect(heap.liveCells - 128_000).toBeGreaterThanOrEqual(0);
    expect(heap.liveCells - 128_000).toBeLessThan(1000);
    expect(heap.cellsPerMs.mean).toBe(200);
    expect(describeHeap(heap).join('\n')).toMatch(
      /peak live data 128,\d+ cells.*rate 200 cells a millisecond.*70% would be kept with --cells \d+K/s,
    );
  });

  it.each([
    ['(renew-rows 500 1200)', { example: 'steady-load' }],
    ['(churn 300 1000 40000)', { example: 'cell-churn' }],
  ])('names a heap in which %s keeps the promise, unlike a third of it', (form, options) => {
    const runIn = (size) => measured(form, { ...WATCHED, ...options, ...size });
    const { least, heap } = runIn({ cells: 224 * K });
    expect(least).toBeLessThan(0.7);
    const advised = runIn(heap.promise.heap);
    expect(advised.least).toBeGreaterThanOrEqual(0.7);
    expect(advised.stalls).toBe(0);
    expect(advised.collections).toBeGreaterThan(1);
    expect(runIn({ cells: Math.round(heap.promise.heap.cells / 3) }).least).toBeLessThan(0.7);
  });

  it('allows for the swap buffers of many small stacks', () => {
    const setUp = '(dotimes 3000 (spawn 21 (sleep-ms 100000)))';
    const form = '(block (litter-cells 50) (>= (length (all-processes)) 3000))';
    const runIn = (size) => measured(form, { ...WATCHED, setUp, ...size });
    const { heap } = runIn({}).heap.promise;
    expect(heap.memory).toBeLessThan(2048 * K);
    expect(runIn(heap)).toMatchObject({ value: '#t', stalls: 0 });
  });

  it('promises nothing for a collector that is not paced', () => {
    const { heap } = measured('(litter-cells 20)', { ...WATCHED, image: 'classic' });
    expect(heap).toMatchObject({ promise: null, wordsPerMs: null });
    expect(heap.cellsPerMs.mean).toBeGreaterThan(90);
  });
});
