/** The two examples that follow the benchmarks of real-time systems. */

import { expect, it } from 'vitest';
import { measured } from './measured.js';
import { K } from './sessions.js';

const SETTINGS = { cells: 256 * K, audit: false };

it.each([63, 30])('the collision detector misses no deadline at priority %d', (priority) => {
  const options = { ...SETTINGS, example: 'collision-detector' };
  const { value, stalls } = measured(`(detect ${priority} 20 10)`, options);
  const figure = (key) => Number(new RegExp(`:${key} (\\d+)`).exec(value)[1]);
  expect([figure('missed'), stalls]).toEqual([0, 0]);
  expect(figure('load')).toBeGreaterThanOrEqual(30);
  expect(figure('near-misses')).toBeGreaterThan(0);
});

it('the task set meets its deadlines at a load of 80%, and not at 100%', () => {
  const form = `(let ((unit (cycles-per-unit)))
                  (list (trial 30 80 unit) (> (trial 30 100 unit) 0)))`;
  expect(measured(form, { ...SETTINGS, example: 'task-set' }).value).toBe('(0 #t)');
});
