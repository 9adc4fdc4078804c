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

it.each([200, 1000])('grows large stacks through several periodic ones %i deep', (depth) => {
  const value = valueIn(pressed('tight'));
  value(`(dolist (priority '(54 52 45 45 45 45))
           (spawn priority (tower ${depth} (op* () (loop (sleep-ms 1)))))
           (start-waiters 20 30 0))
         (start-handler 63 0)`);
  expect(value('(with-busy-handler 1000 (dismiss (start-waiters 4 30 9000)))')).toBe('4');
});

it('swaps for a lesser process while each event has another stack swapped in', () => {
  const value = valueIn(pressed('tight', 3000));
  value(`(defvar *others* (start-waiters 6 30 400))
         (defvar *ports* (start-echoes 400 40))
         (!(cdr (last *ports*)) *ports*)
         (start-handler 63 0 (op* () (send-mail (pop *ports*) 0)))`);
  expect(value('(with-busy-handler 1200 (dismiss *others*))')).toBe('6');
});

describe('with a handler that edits at every event', () => {
  const value = valueIn(pressed('tight', 12_000));
  value(`(defvar *worst* (random 1.0))
         (spawn 63 (loop (let ((stamp (wait-interrupt)))
                           (or (remprop 'arm 'sensor) (!(get 'arm 'sensor) 1))
                           (!!max !*worst* (cycles-since stamp))
                           (gentemp)
                           (random 10))))
         (defun long-list () (cl:loop for key below 2000 collect key collect key))
         (defun worst-during-edits (key)
           (!*worst* 0)
           (!(get 'robot (- key)) 1)
           (remprop 'robot key)
           *worst*)
         (!(symbol-plist 'robot) (long-list))`);

  it('a long property list is changed, and the handler does not wait for the search', () => {
    // One pair of keys may share a hash with the handler's, but not both.
    expect(Number(value('(min (worst-during-edits 1990) (worst-during-edits 1980))'))).toBeLessThan(
      3000,
    );
    expect(value("(mapcar (op* (key) (get 'robot key)) '(1990 -1990 1991))")).toBe('(() 1 1991)');
  });

  it('an edit that is longer than every gap gets done', () => {
    value("(dotimes 60 (provide (gensym))) (provide 'last)");
    expect(value('(length *modules*)')).toBe('61');
    expect(value("(!(get 'robot 'sensor) 1) (remprop 'robot 'sensor)")).toBe('#t');
  });

  it('a long name is interned', () => {
    expect(value('(length (symbol-name (intern (make-string 3000))))')).toBe('3000');
  });
});
