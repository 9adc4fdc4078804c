/** Urgent processes on `tight`: they do not wait for memory, and cannot keep marking from ending. */

import { describe, expect, it } from 'vitest';
import { loadImage } from '../../src/image/image-file.js';
import { MILLISECOND, measured } from './measured.js';
import { auditedSession, K } from './sessions.js';

const OBJECTS = '(make-vector 100) (make-string 100) (make-mailbox) (make-symbol "s")';
const SMALL = { cells: 128 * K, memory: 560 * K };

function handling(body, form, { setUp = '', ...options } = {}) {
  const defined = `(defun handle () ${body}) ${setUp}`;
  return measured(form, { setUp: defined, handler: 'handle', period: MILLISECOND, ...options });
}

describe('a handler meets every deadline', () => {
  it.each([
    ['cells', '(make-list 70)', '(dotimes 400 (make-list 1000))'],
    ['vectors', '(make-vector 4)', '(dotimes 20000 (make-vector 100))'],
  ])('while another process makes %s as fast as it can, and neither stalls', (_, body, form) => {
    const setUp = '(!*kept* (make-list 50000))';
    const { response, stalls, collections } = handling(body, form, { ...SMALL, setUp });
    expect(collections).toBeGreaterThan(3);
    expect([response.missedDeadlines, stalls]).toEqual([0, 0]);
  });

  it.each([
    ['cells', '(make-list 150)', '0'],
    ['objects', OBJECTS, '(make-vector 20)'],
    ['processes', '(spawn 62 1)', '(make-vector 100)'],
  ])('with %s, while another process takes all the memory that it can', (_, body, item) => {
    const { response, value, heap } = handling(body, `(hoard (op* () ${item}))`, {
      ...SMALL,
      watchesHeap: true,
    });
    expect(value).toMatch(/out of memory/);
    expect([response.missedDeadlines, heap.shortfalls]).toEqual([0, []]);
  });
});

describe('a reserve', () => {
  it('follows what urgent processes take', () => {
    const form = `(block (dotimes 300 (make-list 1000))
                         (list (> (gc-reserve) 8000) (gc-reserve :code)))`;
    const setUp = '(!*kept* (make-list 50000))';
    expect(handling('(make-list 200)', form, { cells: 256 * K, setUp }).value).toBe('(#t 4096)');
  });

  it.each([
    ['cells', '(make-list 150)', '0'],
    ['strings', '(make-string 400)', '(make-vector 100)'],
  ])('of %s that runs out is reported, with one that is enough', (category, body, item) => {
    const shortfallsWith = (reserve) => {
      const setUp = `(!(gc-reserve :${category}) ${reserve})`;
      const options = { cells: 256 * K, memory: 900 * K, setUp, watchesHeap: true, audit: false };
      return handling(body, `(hoard (op* () ${item}))`, options).heap.shortfalls;
    };
    const [shortfall] = shortfallsWith(5000);
    expect(shortfall).toMatchObject({ category, reserve: 5000 });
    expect(shortfallsWith(shortfall.enough)).toEqual([]);
  });
});

describe('marking ends', () => {
  it('though a handler stores a new list faster than the marker could follow', () => {
    const results = handling('(!*kept* (make-list 1300))', '(dotimes 2 (gc))');
    expect([results.stalls, results.response.missedDeadlines, results.detentions]).toEqual([
      0, 0, 0,
    ]);
  });

  it('though it keeps adding to the list that the marker is on', () => {
    const setUp = '(defvar *tail* (!*kept* (list 0)))';
    const body =
      '(let ((tail *tail*)) (dotimes 500 (!tail (!(cdr tail) (list 0)))) (!*tail* tail))';
    expect(handling(body, '(gc)', { setUp }).stalls).toBe(0);
  });

  it('by detaining a process that rewrites its stack faster than it can be scanned', () => {
    const form = `(block (spawn 63 (loop (below-frames 400 (op* () (sleep-for-cycles 1500)))))
                         (dotimes 2 (gc)))`;
    const { detentions, collections } = measured(form);
    expect(collections).toBe(2);
    expect(detentions).toBeGreaterThan(0);
  });
});

it.each([
  [95000, '()'],
  [65000, '50000'],
])(
  'a busy handler brings no false lack of memory with %d live and a reserve of %s',
  (live, size) => {
    const setUp = `(defvar *last*) (!(gc-reserve) ${size})`;
    const form = `(block (!*kept* (make-list ${live})) (dotimes 10 (make-list 2000)) 'done)`;
    const options = { cells: 128 * K, setUp, audit: false };
    expect(handling('(!*last* (make-list 500))', form, options).value).toBe('done');
  },
);

it.each(['tight', 'classic'])(
  'urgent processes that use all that is freed cause no error on %s',
  (name) => {
    const session = auditedSession(loadImage(name), { cells: 16 * K, audit: false });
    const { value } = session.evaluate(`
    (let ((kept (make-list 8000)) ((out in) ..(make-mailbox)))
      (dotimes 3 (spawn 50 (dotimes 1500 (make-list 100)) (send-mail out #t)))
      (dotimes 300 (make-list 100))
      (dotimes 3 (receive-mail in))
      (length kept))`);
    expect(value).toBe('8000');
  },
);
