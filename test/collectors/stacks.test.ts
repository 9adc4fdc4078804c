/** The work that the stack manager and the marker save, counted at their probes. */

import { describe, expect, it } from 'vitest';
import { loadImage } from '../../src/image/image-file.js';
import { SHIPPED_IMAGES } from '../support/images.js';
import { auditedSession, K, probeCounter } from './sessions.js';

const SMALL = { cells: 64 * K, stackWords: 128 * K, period: 3333 };
const SWAPS = ['block-swapped-out', 'block-swapped-in', 'd-block-written', 'd-block-clean'];
const SCANS = ['d-block-scanned', 'd-block-skipped'];

describe.each(SHIPPED_IMAGES)('the stacks of %s', (name) => {
  const session = auditedSession(loadImage(name), SMALL);
  const count = probeCounter(session, [...SWAPS, ...SCANS, 'stack-transferred']);

  it('are transferred rather than swapped while there is room', () => {
    session.evaluate('(defvar *small* (start-sleepers 20 30 0))');
    const counts = count('(start-sleeper 30 2000)');
    expect(counts['stack-transferred']).toBeGreaterThan(0);
    expect(counts['block-swapped-out']).toBe(0);
    expect(session.evaluate('(whole-stacks *small*)').value).toBe('20');
  });

  it('have only their dirty D-blocks written when they are swapped out again', () => {
    session.evaluate('(defvar *large* (start-sleepers 40 30 1500)) (dotimes 3 (nudge *large*))');
    const counts = count('(nudge *large*)');
    expect(counts['block-swapped-in']).toBeGreaterThan(200);
    // Each process has written to the top of its stack, which may lie across two D-blocks.
    expect(counts['d-block-written']).toBeLessThanOrEqual(2 * 40);
    expect(counts['d-block-clean']).toBeGreaterThan(800);
  });

  it(`${name === 'classic' ? 'may be swapped out' : 'stay resident'} if they are urgent`, () => {
    session.evaluate('(defvar *urgent* (start-sleepers 8 48 150))');
    session.evaluate('(defvar *ordinary* (start-sleepers 8 47 150))');
    session.evaluate("(nudge *urgent*) (dotimes 4 (nudge *large*) (deep 14000 #'list))");
    const whole = (sleepers) => Number(session.evaluate(`(whole-stacks ${sleepers})`).value);
    expect(whole('*ordinary*')).toBeLessThan(8);
    expect(whole('*urgent*') === 8).toBe(name !== 'classic');
  });

  it.runIf(name === 'classic')('are scanned again only where written', () => {
    const before = count('(gc)')['d-block-scanned'];
    const depth = Number(session.evaluate('(process-stack-depth (watch-events 5000))').value);
    const dBlocks = depth / session.view.layout.constant('d-block-words');
    const counts = count('(gc)');
    expect(counts['d-block-scanned'] - before).toBeGreaterThan(dBlocks);
    expect(counts['d-block-scanned'] - before).toBeLessThan(dBlocks + 10);
    expect(counts['d-block-skipped']).toBeGreaterThan(dBlocks - 3);
  });
});
