/** Pauses agree with the gaps that programs time from inside the machine. */

import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { resumeSnapshot, snapshotOf } from '../../src/host/snapshots.js';
import { loadImage } from '../../src/image/image-file.js';
import { Measurement } from '../../src/measure/measurement.js';
import { PauseLog } from '../../src/measure/pauses/log.js';

const IMAGES = ['tight', 'classic', 'snapshot', 'stop-the-world'];
/** A round of the timing loop, an event that falls in it, and the calls around a stall. */
const OWN_CYCLES = 1500;

describe('a log of pauses', () => {
  it('gives the worst of all windows, however the pauses overlap', () => {
    const windows = [1, 7, 30];
    const pauses = fc.array(fc.tuple(fc.nat(12), fc.oneof(fc.nat(6), fc.nat(40))), {
      maxLength: 30,
    });
    const property = fc.property(pauses, (pairs) => {
      const log = new PauseLog(windows);
      const paused = new Array(40).fill(0);
      for (const [later, length] of pairs) {
        const end = paused.push(...new Array(later).fill(0));
        log.add(end - length, end);
        paused.fill(1, end - length);
      }
      const held = (at, window) => paused.slice(at, at + window).filter(Boolean).length;
      const fullest = (window) => Math.max(...paused.map((_, at) => held(at, window)));
      expect(log.summary(paused.length)).toEqual({
        longestPause: Math.max(0, ...pairs.map(([, length]) => length)),
        utilisation: windows.map((window) => ({ window, least: 1 - fullest(window) / window })),
      });
    });
    fc.assert(property);
  });

  it('stays right when old pauses are forgotten', () => {
    const log = new PauseLog([10, 100]);
    for (let pause = 0; pause < 20_000; pause++) {
      log.add(10 * pause, 10 * pause + (pause === 15_000 ? 7 : 2));
    }
    expect(log.summary(200_000).utilisation.map(({ least }) => least)).toEqual([1 - 0.7, 0.75]);
    expect(log.summary(99).utilisation).toHaveLength(1);
    expect(log.starts.length).toBeLessThan(5000);
  });
});

function open(name, settings = {}) {
  const session = new Session(loadImage(name), { cells: 32 * 1024, maxCycles: 6e7, ...settings });
  session.loadFile(join(import.meta.dirname, 'gaps.tao'));
  return session;
}

function measure(name, form, settings, workload) {
  const results = new Measurement(open(name, settings), { forms: [form], ...workload }).complete();
  return { ...results, gap: Number(results.forms[0].value) };
}

function expectAgreement({ gap, longestPause, utilisation }, slack = OWN_CYCLES) {
  expect(longestPause).toBeGreaterThan(0);
  expect(gap - longestPause).toBeGreaterThanOrEqual(0);
  expect(gap - longestPause).toBeLessThan(slack);
  for (const { window, least } of utilisation) {
    expect(least).toBeLessThanOrEqual(Math.max(0, 1 - longestPause / window));
  }
}

describe.each(IMAGES)('the longest pause on %s', (name) => {
  it('is the gap that an allocating process sees, with events and ticks in it', () => {
    const results = measure(name, '(allocate-through 1)', { period: 9000 }, { watchEvents: true });
    // The watcher may run first after the pause, and ticks that were missed are served after it.
    expectAgreement(results, 2 * OWN_CYCLES);
  });

  it('is the whole stall of an urgent process, though another may run meanwhile', () => {
    const results = measure(name, '(run-out-of-memory)', { memory: 4 * 2 ** 20 });
    expect(results.gc.stalls).toBeGreaterThan(0);
    expectAgreement(results, 3 * OWN_CYCLES);
  });

  it('is that of a bystander when another process calls gc', () => {
    expectAgreement(measure(name, '(collect-beside-another)'), 3 * OWN_CYCLES);
  });

  it('is none if the only process called gc', () => {
    const { longestPause, utilisation } = measure(name, '(block (gc) (spin 50000) (gc))');
    expect([longestPause, ...new Set(utilisation.map(({ least }) => least))]).toEqual([0, 1]);
  });
});

describe('a pause', () => {
  it.each(['classic', 'snapshot'])('on %s lasts through a stall for cells', (name) => {
    const results = measure(name, '(run-out-of-cells)', { cells: 16 * 1024 });
    expect(results.gc.stalls).toBeGreaterThan(0);
    // Signalling the error is in the gap too, and so are the steps that its allocations pay for.
    expectAgreement(results, 10_000);
  });

  it('goes on through an urgent process that does real work', () => {
    const session = open('classic', { period: 20_000 });
    session.load('(defun on-event () (spin 5000))');
    const workload = { forms: ['(collect-beside-another)'], handler: 'on-event' };
    const { forms, longestPause } = new Measurement(session, workload).complete();
    expect(longestPause).toBeGreaterThan(10 * 20_000);
    // The handler may also have run just before the pause, and just after it.
    expectAgreement({ gap: Number(forms[0].value), longestPause, utilisation: [] }, 13_000);
  });

  it('begins when a sleeper is due, if the collector does not listen to the clock', () => {
    const { gap, longestPause } = measure('stop-the-world', '(collect-beside-sleeper)');
    expect(gap).toBeGreaterThan(200_000);
    expect(Math.abs(gap - longestPause)).toBeLessThan(60_000);
  });

  it('is the same on both engines', () => {
    const [fast, reference] = ['fast', 'reference'].map((engine) => {
      const session = open('snapshot', { cells: 16 * 1024 });
      const twin = resumeSnapshot(snapshotOf(session), 'twin', { engine });
      return new Measurement(twin, { forms: ['(collect-beside-another)'] }).complete();
    });
    expect(fast.utilisation).toEqual(reference.utilisation);
    expect(fast.longestPause).toBe(reference.longestPause);
  });

  it('counts as far as it has come when a run stops, and from there when it goes on', () => {
    const session = open('classic', { memory: 4 * 2 ** 20 });
    const first = new Measurement(session, { forms: ['(run-out-of-memory)'] });
    const steps = first.steps();
    session.advance = (
      (advance) => () =>
        advance.call(session, 20_000)
    )(session.advance);
    while (first.pauses.summary().longestPause < 100_000) steps.next();
    const before = first.pauses.summary().longestPause;
    const twin = resumeSnapshot(snapshotOf(session), 'twin');
    const after = new Measurement(twin, { forms: [] }).complete().longestPause;
    for (const _ of steps);
    expect(Math.abs(before + after - first.results().longestPause)).toBeLessThan(100);
  });
});
