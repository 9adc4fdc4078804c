/** Of 256 blocks, 32 may be pinned. */

import { describe, expect, it } from 'vitest';
import { SHIPPED_IMAGES } from '../support/images.js';
import { crowdedSession, valueIn } from './rig.js';

const pinning = SHIPPED_IMAGES.filter((name) => name !== 'classic');

describe.each(pinning)('the resident stacks of %s', (name) => {
  const session = crowdedSession(name, { audit: false });
  const value = valueIn(session);
  const pins = () => {
    const table = session.view.layout.constant('variable.pins');
    return Array.from({ length: 16 }, (_, level) => session.view.data(table + level));
  };

  it('go to the most urgent, though others came first', () => {
    value('(defvar *early* (start-waiters 50 48 0)) (sweep-the-stack)');
    expect(value('(count-whole *early*)')).toBe('32');
    value('(defvar *late* (start-waiters 10 60 150)) (sweep-the-stack)');
    expect(value('(list (count-whole *late*) (count-whole *early*))')).toBe('(10 12)');
  });

  it.runIf(name === 'tight')('follow a change of priority', () => {
    value('(dolist (waiter *late*) (!(process-priority (car waiter)) 30)) (sweep-the-stack)');
    expect(value('(count-whole *late*)')).toBe('0');
    expect(pins().slice(1)).toEqual(Array(15).fill(0));
  });

  it.runIf(name === 'tight')('are all given back', () => {
    expect(value('(+ (dismiss *early*) (dismiss *late*))')).toBe('60');
    expect(pins()).toEqual(Array(16).fill(0));
  });

  it.runIf(name === 'tight')('go to one that waits for events before its idle equals', () => {
    value('(start-waiters 60 63 0) (sweep-the-stack)');
    value('(defvar *handler* (start-handler 63 0)) (sweep-the-stack)');
    expect(value('(process-stack-state *handler*)')).toBe(':whole');
  });
});
