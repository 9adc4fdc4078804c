/** Why a wake-up was slow, whether it can be slower, and that neither passes the bound. */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { boundsOf } from '../../src/assembler/bounds/bounds.js';
import { replay } from '../../src/host/replay.js';
import { Session } from '../../src/host/session.js';
import { loadImage } from '../../src/image/image-file.js';
import { PACKAGE_FOLDER } from '../../src/image/shipped.js';
import { sourceLinesOf } from '../../src/image/source-map.js';
import { shareOfSwaps } from '../../src/measure/explanation.js';
import { Measurement } from '../../src/measure/measurement.js';
import { Search } from '../../src/measure/search.js';
import { sessionWith, tight } from '../host/images.js';
import { report } from '../support/report.js';

const K = 1024;
const EXAMPLES = join(PACKAGE_FOLDER, 'examples');

function measure(session, workload) {
  const measurement = new Measurement(session, { watchEvents: true, ...workload });
  const { latency } = measurement.complete();
  return { session, latency, sites: measurement.latency.sites };
}

function partOf({ parts }, what) {
  return parts.find((part) => part.what === what).cycles;
}

describe('on tight', () => {
  const bound = boundsOf(tight).wakeUp;

  function searchWithinBound({ session, latency, sites }, count) {
    const { worst, cyclesTried } = new Search(session, sites.slice(0, count)).complete();
    expect(cyclesTried).toBeGreaterThan(50);
    expect(worst.cycles).toBeGreaterThanOrEqual(latency.max);
    expect(worst.cycles).toBeLessThanOrEqual(bound);
    expect(worst.parts.reduce((sum, part) => sum + part.cycles, 0)).toBe(worst.cycles);
    return worst.cycles;
  }

  // Each runs the first form that its heading suggests, or else the demo that it ends with.
  // One that waits for events is left to it. The debugger's stock.lisp ends in an error at once.
  const examples = readdirSync(EXAMPLES).filter(
    (name) => /\.(tao|lisp)$/.test(name) && name !== 'stock.lisp',
  );
  it.each(examples)('no wake-up that is found in %s passes the bound', (name) => {
    const source = readFileSync(join(EXAMPLES, name), 'utf8').replace(/^\(demo\)$/m, '');
    const [, , form = '(demo)'] = /^;.* -e (['"])(.*?)\1/m.exec(source) ?? [];
    const watchEvents = !source.includes('(wait-interrupt)');
    const session = new Session(tight, { period: watchEvents ? 5000 : 33_333 });
    const workload = { files: [{ name, source }], forms: [form], samples: 60, watchEvents };
    searchWithinBound(measure(session, workload), 1);
  });

  it('the bound is within three times the searched worst case of mfib-loop', () => {
    const session = sessionWith('process-tree', { cells: 544 * K, period: 5000 });
    const run = measure(session, { forms: ['(grow-forest 0 17 120 70)'], samples: 8000 });
    expect(report('bound to search', bound / searchWithinBound(run, 5))).toBeLessThanOrEqual(3);
  });
});

describe('on classic', () => {
  const classic = loadImage('classic');
  const settings = { cells: 128 * K, stackWords: 128 * K, period: 20_000 };
  const { session, latency, sites } = measure(sessionWith('process-tree', settings, classic), {
    forms: ['(grow-forest 0 14 120 70)'],
  });

  it('the worst wake-ups are mostly swapping, and the collector holds none up for long', () => {
    for (const wakeUp of latency.worst) {
      const { file, line } = wakeUp.section;
      expect(shareOfSwaps(wakeUp)).toBeGreaterThan(0.8);
      expect(wakeUp.parts).toHaveLength(6);
      expect(sourceLinesOf(classic.sources.find(({ name }) => name === file))[line - 1]).toContain(
        '(',
      );
    }
    const inCollector = sites.filter(({ wakeUp }) => wakeUp.section.activity === 'the collector');
    expect(inCollector.length).toBeGreaterThan(0);
    expect(partOf(inCollector[0].wakeUp, 'the section that was running')).toBeLessThan(400);
  });

  it('a search finds a slower wake-up, which happens again when the event is raised there', () => {
    const { worst, interruptAt } = new Search(session, sites.slice(0, 1)).complete();
    expect(worst.cycles).toBeGreaterThan(latency.max);
    const { machine } = replay(session, interruptAt);
    expect(machine.state.cycles).toBe(interruptAt);
    machine.frontEnd.stopEvents();
    machine.frontEnd.raiseEvent();
    machine.run(worst.raisedAt + worst.cycles);
    expect(machine.frontEnd.eventsWaiting).toBe(1);
    machine.step();
    expect(machine.frontEnd.eventsWaiting).toBe(0);
  });
});

it('blames a stopped world on its collector, however long it lasts', () => {
  const { latency } = measure(
    sessionWith('cell-churn', { cells: 16 * K, period: 5000 }, loadImage('stop-the-world')),
    { forms: ['(churn 6 300 2000)'] },
  );
  const [worst] = latency.worst;
  expect(worst.section.activity).toBe('the collector');
  expect(partOf(worst, 'the section that was running')).toBeGreaterThan(30_000);
  expect(partOf(worst, 'the interrupt handler')).toBeLessThan(20);
  expect(partOf(worst, 'scheduling')).toBeGreaterThan(10);
  expect(worst.parts.reduce((sum, part) => sum + part.cycles, 0)).toBe(worst.cycles);
});

it('names the process and the function of a section of the program', () => {
  const { sites } = measure(sessionWith('fibonacci', { period: 5000 }), {
    forms: ['(fibonacci 18)'],
  });
  const sections = sites.map(({ wakeUp }) => wakeUp.section);
  expect(sections).toContainEqual(
    expect.objectContaining({
      activity: 'the program',
      routine: 'call-symbol',
      process: '1',
      function: 'fibonacci',
    }),
  );
});
