/** Main memory that is free can be used. */

import { describe, expect, it } from 'vitest';
import { loadImage } from '../../src/image/image-file.js';
import { objectAreas } from '../../src/inspect/heap-map.js';
import { SHIPPED_IMAGES } from '../support/images.js';
import { measured } from './measured.js';
import { auditedSession, K } from './sessions.js';

const MEMORY = { cells: 32 * K, memory: 1024 * K };
const WORDS = 2 * MEMORY.memory;

describe('a few small survivors', () => {
  it.each(SHIPPED_IMAGES)('leave room for a large vector on %s', (image) => {
    const form = `(block (!*kept* (scatter-survivors 60000 400))
                         (length (make-vector 500000)))`;
    expect(measured(form, { ...MEMORY, image, audit: false }).value).toBe('500000');
  });

  it('of data that once filled memory leave most of it to other categories', () => {
    const form = `(let ((index 0) (count 0))
                    (!*kept* (remove-if (op* (text) (/= 0 (mod (incf index) 400)))
                                        (scatter-survivors 44000 1)))
                    (hoard (op* () (incf count) (make-vector 996)))
                    count)`;
    const { value } = measured(form, { cells: 128 * K, memory: 1200 * K, audit: false });
    expect(Number(value)).toBeGreaterThan(1400);
  });
});

it.each([
  ['linear', 12e6],
  ['logarithmic', 12e6],
  ['extremes', 8e6],
])(
  'no allocation fails with two fifths of memory live, in %s sizes to 20,000 words',
  (spread, total) => {
    const form = `(mix-sizes :${spread} ${Math.round(0.4 * WORDS)} ${total})`;
    expect(measured(form, { ...MEMORY, audit: false }).value).toBe('no-failure');
  },
);

it('an area keeps no region once all its objects are dead', () => {
  const session = auditedSession(loadImage('tight'), MEMORY);
  session.evaluate('(block (dotimes 1000 (make-mailbox)) (gc))');
  expect(objectAreas(session.view).find(({ name }) => name === 'buddies').size).toBe(0);
});
