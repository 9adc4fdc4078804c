/** Each instrument agrees with a count made another way, and costs the machine nothing. */

import { describe, expect, it } from 'vitest';
import { Counter } from '../../src/machine/codes.js';
import { HeapHistory } from '../../src/measure/heap-history.js';
import { Measurement } from '../../src/measure/measurement.js';
import { Profiler } from '../../src/measure/profile.js';
import { speedscopeFile } from '../../src/measure/profile-report.js';
import { Timeline } from '../../src/measure/timeline.js';
import { sessionWith, tight } from '../host/images.js';

const K = 1024;

function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

describe('a profile', () => {
  const session = sessionWith('fibonacci');
  const profiler = new Profiler(session);
  const { totals } = session.machine.state;
  const stallsBefore = totals[Counter.Stalls];
  const cost = session.evaluate('(fibonacci 16) (sleep-ms 1)');
  const entries = profiler.entries(cost.idle);
  const of = (name, measure) =>
    sum(entries.filter((entry) => entry.function === name).map((entry) => entry[measure]));

  it('accounts for every cycle of the forms', () => {
    expect(sum(entries.map(({ cycles }) => cycles))).toBe(cost.cycles);
    expect([of('[kernel]', 'cycles'), of('[idle]', 'cycles')]).toEqual([cost.kernel, cost.idle]);
    expect(of('fibonacci', 'cycles') / cost.net).toBeGreaterThan(0.98);
    expect(of('fibonacci', 'stalls')).toBeGreaterThan(1000);
    expect(of('fibonacci', 'stalls')).toBeLessThan(totals[Counter.Stalls] - stallsBefore);
  });

  it("is in speedscope's format", () => {
    const { $schema, shared, profiles } = JSON.parse(speedscopeFile(entries, tight, 'fib'));
    expect($schema).toBe('https://www.speedscope.app/file-format-schema.json');
    expect(profiles[0].endValue).toBe(cost.cycles);
    expect(shared.frames).toContainEqual({
      name: 'call-symbol',
      file: 'byte-code/calls.mc',
      line: expect.any(Number),
    });
    for (const { type, samples, weights, endValue } of profiles) {
      expect([type, samples.length, sum(weights)]).toEqual(['sampled', weights.length, endValue]);
      expect(samples.flat().every((frame) => shared.frames[frame].name)).toBe(true);
    }
  });
});

describe('a timeline and a history of the heap', () => {
  const settings = { cells: 16 * K, stackWords: 128 * K, period: 2000 };
  const workload = { forms: ['(dotimes 2 (count-leaves 13) (make-list 4000))'], watchEvents: true };
  const session = sessionWith('process-tree', settings);
  const [timeline, short, heap] = [
    new Timeline(session),
    new Timeline(session, 100),
    new HeapHistory(session),
  ];
  const results = new Measurement(session, workload).complete();
  const { traceEvents } = JSON.parse(timeline.finish());
  const track = (name) => {
    const { tid } = traceEvents.find(({ ph, args }) => ph === 'M' && args.name === name);
    return traceEvents.filter((event) => event.ph === 'X' && event.tid === tid);
  };

  it('change nothing in the machine', () => {
    const plain = new Measurement(sessionWith('process-tree', settings), workload).complete();
    expect(results.stateHash).toBe(plain.stateHash);
  });

  it('has slices that never overlap on a track, in microseconds', () => {
    for (const name of ['processes', 'collector phases', 'stack swaps', 'wake-ups']) {
      const slices = track(name);
      const nanoseconds = slices
        .flatMap(({ ts, dur }) => [ts, ts + dur])
        .map((time) => Math.round(1000 * time));
      expect(nanoseconds[0]).toBe(30 * slices[0].args.cycle);
      expect(
        nanoseconds.every((time, index) => index === 0 || time >= nanoseconds[index - 1]),
      ).toBe(true);
    }
  });

  it('agrees with the results', () => {
    const ofCollector = track('processes').filter(({ name }) => name === 'collector');
    expect(sum(ofCollector.map(({ args }) => args.cycles))).toBe(results.forms[0].gc);
    expect(track('wake-ups')).toHaveLength(results.latency.samples);
    expect(
      track('collector phases')
        .slice(0, 2)
        .map(({ name }) => name),
    ).toEqual(['mark', 'sweep']);
  });

  it('both keep to their sizes', () => {
    expect(JSON.parse(short.finish()).traceEvents.length).toBeLessThan(110);
    expect(short.fullAt).toBeLessThan(results.cycles);
    expect(results.latency.samples).toBeGreaterThan(800);
    expect(heap.stretches.length).toBeLessThanOrEqual(800);
    expect(Math.min(...heap.stretches.map(({ leastFree }) => leastFree))).toBeLessThan(8 * K);
  });
});

describe('a handler', () => {
  function respond(body, deadline) {
    const session = sessionWith('fibonacci', { period: 10_000 });
    session.load(`(defvar *calls* 0) (defun on-event () (!*calls* (1+ *calls*)) ${body})`);
    const workload = { forms: ['(fibonacci 19)'], handler: 'on-event', deadline, samples: 30 };
    const { latency, response } = new Measurement(session, workload).complete();
    return { latency, response };
  }

  it('is timed from the event to its return', () => {
    const { latency, response } = respond('(fibonacci 8)');
    const work = sessionWith('fibonacci').evaluate('(fibonacci 8)').cycles;
    expect(response).toMatchObject({ samples: 29, unfinished: 1, missedDeadlines: 0 });
    expect((response.mean - latency.mean) / work).toBeCloseTo(1, 0);
    expect(respond('(fibonacci 8)', response.max - 1).response.late).toBeGreaterThan(0);
  });

  it('misses the deadlines of the events that it swallows', () => {
    const { latency, response } = respond('(fibonacci 14)');
    expect(latency.missed).toBeGreaterThan(20);
    expect(response).toMatchObject({ late: 29, missed: latency.missed });
    expect(response.missedDeadlines).toBe(29 + latency.missed + 1);
  });
});
