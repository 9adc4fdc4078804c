/** The examples give their answers, and lose data without the microcode's write barrier. */

import { describe, expect, it } from 'vitest';
import { AuditFailure } from '../../src/inspect/audit/auditor.js';
import { sessionWith, variant } from './images.js';
import { thrownBy } from './thrown.js';

const K = 1024;

it('computes (fibonacci 22) within 3,000,000 cycles', () => {
  const session = sessionWith('fibonacci');
  const { value, cycles } = session.evaluate('(fibonacci 22)');
  expect(session.machine.accelerator.translatedCycles).toBeGreaterThan(cycles / 2);
  expect(value).toBe('28657');
  expect(cycles).toBeLessThanOrEqual(3_000_000);
});

it('makes 5,166 processes for a tree of height 17', () => {
  const result = sessionWith('process-tree').evaluate('(count-leaves 17)');
  expect(result).toMatchObject({ value: '2584', created: 5166 });
});

describe('-D write-barrier=0', () => {
  // Marking this much takes the collector several turns, and mail is posted between them.
  const form = '(grow-forest 0 17 120 70)';
  const settings = { cells: 544 * K, audit: true };

  it('fails the audit, which names the lost object and the path to it', () => {
    const session = sessionWith('process-tree', settings, variant({ 'write-barrier': 0 }));
    const failure = thrownBy(() => session.evaluate(form));
    expect(failure).toBeInstanceOf(AuditFailure);
    expect(failure.message).toMatch(
      /(the \S+ at \d+) is reachable, but is not marked.*\n.* of (the )?process .* holds \1$/s,
    );
  });

  it('is all that is wrong with that collection', () => {
    const session = sessionWith('process-tree', settings);
    session.submit({ kind: 'evaluate', name: 'form', source: form });
    while (session.view.collectionsFinished === 0) expect(session.advance()).toBe('working');
    expect(session.auditor.collectionsAudited).toBe(1);
  });
});
