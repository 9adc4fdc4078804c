/** The cycles of common calls, and the latency of a wake-up during long ones. */

import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Measurement } from '../../src/measure/measurement.js';
import { tight } from '../host/images.js';

describe('a call on ten elements', () => {
  const session = new Session(tight);
  session.load(`
    (defvar *list* '(a b c d e f g h i j))
    (defvar *pairs* (mapcar #'list *list*))
    (defvar *vector* (list-to-vector *list*))
    (defvar *matrix* (make-array '(2 5)))
    (defvar *table* (make-hash-table))
    (dolist (key *list*) (!(gethash key *table*) 1))`);
  const cyclesOf = (form) => session.evaluate(`(dotimes 100 ${form})`).net / 100;

  it.each([
    ["(member 'a *list*)", 60],
    ["(member 'j *list*)", 280],
    ["(member 'j *list* :test #'equal)", 320],
    ["(assoc 'j *pairs*)", 320],
    ["(mapcar #'car *pairs*)", 520],
    ['(append *list* *list*)', 330],
    ['(length *list*)', 180],
    ['(aref *vector* 3)', 25],
    ['(aref *matrix* 1 3)', 100],
    ["(gethash 'j *table*)", 220],
  ])('%s takes at most %d cycles', (form, limit) => {
    expect(cyclesOf(form) - cyclesOf('()')).toBeLessThanOrEqual(limit);
  });
});

const SORTING = `
  (defun shuffled (count)
    (let ((items ()) (seed 1))
      (dotimes count (push (!seed (rem (+ (* seed 1021) 7) 1000003)) items))
      items))
  (defun ordered (items)
    (and (loop (:while (cdr items) #t) (:while (<= (pop items) (car items)))) 'in-order))
  (defun sort-while-collecting (count)
    (let ((items (shuffled count)))
      (task (make-process) (make-chore #'gc ()))
      (!items (sort items #'<))
      (list (length items) (ordered items))))`;

it('sorts 100,000 items with no wake-up later than 1,500 cycles', { timeout: 120_000 }, () => {
  const session = new Session(tight, { period: 20_000, cells: 160 * 1024, maxCycles: 2e9 });
  const { forms, latency } = new Measurement(session, {
    files: [{ name: 'sorting.tao', source: SORTING }],
    forms: ['(sort-while-collecting 100000)'],
    watchEvents: true,
  }).complete();
  expect(forms[0].value).toBe('(100000 in-order)');
  expect(latency.gcOn.samples).toBeGreaterThan(50);
  expect(latency.missed).toBe(0);
  expect(latency.max).toBeLessThanOrEqual(1500);
});

it('breaks the lines of a list whose text is larger than the heap', () => {
  const session = new Session(tight, { cells: 16 * 1024, maxCycles: 2e9 });
  const form = `(let ((count 0))
                  (pprint (make-list 500 :initial-element (make-string 38)) (op* (_) (incf count)))
                  count)`;
  expect(session.evaluate(form).value).toBe(String(500 * 42 + 1));
});
