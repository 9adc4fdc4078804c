/** Events leave gaps far shorter than the swap of a D-block, and the work must still get done. */

import { describe, expect, it } from 'vitest';
import { SHIPPED_IMAGES } from '../support/images.js';
import { crowdedSession, valueIn } from './rig.js';

const PERIOD = 1667;
const pressed = (name, period = PERIOD) =>
  crowdedSession(name, { period, audit: false, maxCycles: 3e8 });

describe.each(SHIPPED_IMAGES)('under frequent events, %s', (name) => {
  it('swaps stacks out and in', () => {
    const value = valueIn(pressed(name));
    value('(start-handler 63 0) (start-waiters 240 30 0)');
    expect(value('(with-busy-handler 1400 (dismiss (start-waiters 40 30 80)))')).toBe('40');
  });
});

it('grows a stack through the place of the handler', () => {
  const value = valueIn(pressed('tight'));
  value('(start-handler 63 40)');
  expect(value('(with-busy-handler 1300 (dismiss (start-waiters 3 30 9000)))')).toBe('3');
});

it.each([
  ['a large stack from a periodic one', 2000, 9000],
  ['a stack from a larger periodic one', 9000, 4000],
])('parts %s', (_, periodic, other) => {
  const session = pressed('tight');
  const value = valueIn(session);
  const partings = session.meter.tally('stacks-parted');
  value(`(defvar *others* (start-waiters 8 30 ${other})) (start-handler 63 ${periodic})`);
  expect(value('(with-busy-handler 1100 (dismiss *others*))')).toBe('8');
  expect(partings()).toBeGreaterThan(0);
  expect(partings()).toBeLessThan(20);
});

it('swaps for a lesser process while each event has another stack swapped in', () => {
  const value = valueIn(pressed('tight', 3000));
  value(`(defvar *others* (start-waiters 6 30 400))
         (defvar *ports* (start-echoes 400 40))
         (!(cdr (last *ports*)) *ports*)
         (start-handler 63 0 (op* () (send-mail (pop *ports*) 0)))`);
  expect(value('(with-busy-handler 1200 (dismiss *others*))')).toBe('6');
});
