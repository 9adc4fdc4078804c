/** Workloads that are hard on a collector. Each fills a good part of a small cons area. */

import { describe, expect, it } from 'vitest';
import { loadImage } from '../../src/image/image-file.js';
import { ObjectCensus } from '../../src/inspect/audit/object-census.js';
import { CRAMPED } from '../../src/soak/plan.js';
import { variantOf } from '../../src/soak/variants.js';
import { examplePath } from '../host/images.js';
import { SHIPPED_IMAGES } from '../support/images.js';
import { auditedSession, K, probeCounter } from './sessions.js';

const SMALL = { cells: 128 * K, stackWords: 128 * K };
const EVERY_100_MICROSECONDS = 3333;

function survivesAwkwardData(session) {
  const audited = () => session.auditor.collectionsAudited;

  it.each([':car', ':cdr', ':both'])('keeps a chain that is deep by %s', (way) => {
    expect(session.evaluate(`(surviving-links ${way} 40000)`).value).toBe('40000');
  });

  it('keeps cells that move between the heap and a stack', () => {
    expect(session.evaluate('(juggle 100 4)').value).toBe('#t');
  });

  it('keeps a long vector and its elements', () => {
    expect(session.evaluate('(surviving-elements 60000)').value).toBe('60000');
  });

  it.each([0, 80000])('finishes a storm of stores with a ballast of %d', (ballast) => {
    const before = audited();
    const rounds = ballast > 0 ? 50000 : 150000;
    session.loadFile(examplePath('store-storm'));
    expect(session.evaluate(`(store-storm ${rounds} ${ballast})`).value).toBe('3');
    expect(audited() - before).toBeGreaterThanOrEqual(3);
  });
}

describe.each(SHIPPED_IMAGES)('%s', (name) => {
  const session = auditedSession(loadImage(name), { ...SMALL, period: EVERY_100_MICROSECONDS });

  survivesAwkwardData(session);

  it('runs a tree of processes that is too large for the hardware stack', () => {
    session.loadFile(examplePath('process-tree'));
    expect(session.evaluate('(count-leaves 17)')).toMatchObject({ value: '2584', created: 5166 });
  });

  it('makes and drops objects of every kind in constant memory', () => {
    const litter = (rounds) => {
      session.evaluate(`(block (litter ${rounds}) (gc) (gc))`);
      const pages = session.machine.state.writtenPages.reduce((sum, written) => sum + written);
      return { pages, objects: new ObjectCensus(session.view).addresses.size };
    };
    const early = litter(12000);
    const late = litter(9000);
    expect(late.objects).toBeLessThanOrEqual(early.objects);
    // The later litter alone would fill over 500 pages.
    expect(late.pages - early.pages).toBeLessThan(50);
  });

  it('finishes collections while events come every 100 µs', () => {
    session.evaluate('(watch-events 0)');
    expect(Number(session.evaluate('(events-during-collections 3)').value)).toBeGreaterThan(0);
  });

  it('finishes them though the events wake a process with a deep stack', () => {
    session.evaluate('(!(process-priority (watch-events 14000)) 61)');
    expect(Number(session.evaluate('(events-during-collections 3)').value)).toBeGreaterThan(0);
  });
});

describe('tight with a post of 16 entries and small mark stacks', () => {
  const session = auditedSession(variantOf('tight', CRAMPED), SMALL);
  const count = probeCounter(session, ['post-overflow', 'mark-stack-overflow']);

  survivesAwkwardData(session);

  it('overflows both', () => {
    const counts = count('(block (surviving-links :both 40000) (store-storm 50000 80000))');
    expect(counts['post-overflow']).toBeGreaterThan(0);
    expect(counts['mark-stack-overflow']).toBeGreaterThan(0);
  });
});
