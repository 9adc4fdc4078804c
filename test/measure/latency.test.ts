import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Measurement } from '../../src/measure/measurement.js';
import { latencySections } from '../../src/measure/report.js';
import { Samples } from '../../src/measure/samples.js';
import { sectionsText } from '../../src/measure/table.js';
import { sessionWith, tight } from '../host/images.js';

describe('samples', () => {
  it('have no statistics when there are none', () => {
    const empty = { samples: 0, missed: 0, min: null, mean: null, p99: null, max: null };
    expect(new Samples().statistics()).toEqual(empty);
  });

  it('keep the least, the greatest and the mean exactly', () => {
    const samples = new Samples();
    for (let cycles = 1; cycles <= 199; cycles++) samples.add(cycles, 0);
    samples.add(123_456_789, 3);
    expect(samples.statistics()).toEqual({
      samples: 200,
      missed: 3,
      min: 1,
      mean: (19_900 + 123_456_789) / 200,
      p99: 198,
      max: 123_456_789,
    });
    const last = samples.buckets().at(-1);
    expect(samples.buckets()[0]).toEqual({ from: 1, to: 1, count: 1 });
    expect(last.from <= 123_456_789 && 123_456_789 <= last.to).toBe(true);
  });
});

describe('a measurement', () => {
  function measure(settings, workload) {
    const session = sessionWith('process-tree', { period: 5000, ...settings });
    const measurement = new Measurement(session, { watchEvents: true, ...workload });
    return { measurement, results: measurement.complete() };
  }
  const forms = ['(grow-forest 0 10 120 70)'];
  const { measurement, results } = measure({}, { forms });
  const { latency } = results;

  it('has a sample for each period of the form, and no more', () => {
    expect(Math.abs(latency.samples - results.forms[0].cycles / 5000)).toBeLessThanOrEqual(2);
    expect(latency.gcOn.samples + latency.gcOff.samples).toBe(latency.samples);
    expect(latency.histogram.reduce((sum, { count }) => sum + count, 0)).toBe(latency.samples);
  });

  it('keeps the worst wake-ups, longest first, in parts that add up', () => {
    const lengths = latency.worst.map(({ cycles }) => cycles);
    expect(lengths).toEqual([...lengths].sort((a, b) => b - a));
    expect([lengths.length, lengths[0]]).toEqual([10, latency.max]);
    for (const { cycles, parts } of latency.worst) {
      expect(parts.map((part) => part.cycles >= 0)).toEqual(new Array(6).fill(true));
      expect(parts.reduce((sum, part) => sum + part.cycles, 0)).toBe(cycles);
    }
  });

  it('is reported in cycles and microseconds', () => {
    const report = sectionsText(latencySections(measurement, results, (cycle) => `goto ${cycle}`));
    expect(report).toMatch(new RegExp(`all +${latency.samples} +0 +${latency.min} .* cycles\n`));
    expect(report).toContain(`${(latency.max * 0.03).toFixed(2)}  µs`);
    expect(report).toMatch(/collector on +0 +0 +- +- +- +-\n/);
    expect(report).toContain(`goto ${latency.worst[0].raisedAt}\n`);
    expect(report).toMatch(/Histogram\n.*\n.*█/);
  });

  it('depends on the seed', () => {
    expect(measure({ seed: 2 }, { forms }).results.stateHash).not.toBe(results.stateHash);
  });

  it('repeats a form shorter than the period until it has enough samples', () => {
    const repeated = measure({}, { forms: ['(+ 1 2)'], samples: 25 }).results;
    expect(repeated.latency.samples).toBe(25);
    expect(repeated.forms).toHaveLength(1);
    expect(repeated.forms[0].value).toBe('3');
    expect(repeated.forms[0].runs).toBeGreaterThan(100);
  });

  it('stops an endless form when it has enough samples', () => {
    const endless = measure({}, { forms: ['(loop)', '1'], samples: 5 }).results;
    expect(endless.latency.samples).toBe(5);
    expect(endless.forms.map(({ value }) => value)).toEqual([null]);
  });
});

it('measures from the oldest event, and counts the swallowed and the unserved', () => {
  const session = new Session(tight, { period: 33_333 });
  const forms = ['(block (sleep-ms 10) (wait-interrupt) (sleep-ms 3))'];
  const { latency } = new Measurement(session, { forms }).complete();
  expect(latency.samples).toBe(1);
  expect(latency.missed).toBeGreaterThanOrEqual(8);
  expect(latency.max).toBeGreaterThan(latency.missed * 33_333 - 3334);
  expect(latency.unserved).toBeGreaterThanOrEqual(2);
  expect(latency.unservedFor).toBeGreaterThan(33_333);
  expect(latency.worst[0].parts.reduce((sum, part) => sum + part.cycles, 0)).toBe(latency.max);
});

it("shows a TAO process the host's latency, plus at most 100 cycles", () => {
  const session = sessionWith('process-tree', { period: 20_000, cells: 64 * 1024 });
  const byHost = [];
  session.ports.eventListeners.push((raisedAt) => {
    byHost.push(session.machine.state.cycles - raisedAt);
  });
  session.load(`
    (defvar *seen* ())
    (defun respond () (loop (push (cycles-since (wait-interrupt)) *seen*)))
    (task (make-process 63) (make-chore #'respond ()))`);
  session.evaluate('(grow-forest 3 9 120 70)');
  const seen = session.evaluate('(reverse *seen*)').value.match(/\d+/g).map(Number);
  const extra = seen.map((cycles, index) => cycles - byHost[index]);
  expect(seen.length).toBeGreaterThan(100);
  expect(seen).toHaveLength(byHost.length);
  expect(Math.min(...extra)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...extra)).toBeLessThanOrEqual(100);
});
