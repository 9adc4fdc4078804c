/** Every event counts from its own raising. The times to compare with are noted as they are raised. */

import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { resumeSnapshot, snapshotOf } from '../../src/host/snapshots.js';
import { loadImage } from '../../src/image/image-file.js';
import { Measurement } from '../../src/measure/measurement.js';
import { latencySections } from '../../src/measure/report.js';
import { Samples } from '../../src/measure/samples.js';
import { sectionsText } from '../../src/measure/table.js';
import { sessionWith, tight } from '../host/images.js';

/** Gives a function that lists each event's raising, and the cycle at which it was taken. */
function spyOn({ machine, ports }) {
  const events = [];
  const raiseAt = machine.frontEnd.raiseAt.bind(machine.frontEnd);
  machine.frontEnd.raiseAt = (raisedAt) => {
    events.push({ raisedAt });
    raiseAt(raisedAt);
  };
  ports.eventListeners.push(() => {
    for (const event of events) event.takenAt ??= machine.state.cycles;
  });
  return () => events.map(({ raisedAt, takenAt = machine.state.cycles }) => takenAt - raisedAt);
}

function expectStatistics({ p99, ...exact }, waits) {
  const sorted = waits.toSorted((a, b) => a - b);
  expect(exact).toEqual({
    count: waits.length,
    min: sorted[0],
    mean: waits.reduce((sum, wait) => sum + wait) / waits.length,
    max: sorted.at(-1),
  });
  expect(p99 / sorted[Math.ceil(0.99 * waits.length) - 1]).toBeCloseTo(1, 3);
}

describe('the events of a run', () => {
  it('include those that a long collection swallows, and lead the report', () => {
    const settings = { period: 2000, cells: 256 * 1024, seed: 5 };
    const session = sessionWith('cell-churn', settings, loadImage('stop-the-world'));
    const waits = spyOn(session);
    const workload = { forms: ['(churn 40 1000 10000)'], watchEvents: true };
    const measurement = new Measurement(session, workload);
    const results = measurement.complete();
    const { events, samples, missed, p99, max } = results.latency;
    expectStatistics(events, waits());
    expect([events.count, events.max]).toEqual([samples + missed, max]);
    expect([p99 < 1000, events.p99 > 0.9 * max]).toEqual([true, true]);
    expect(sectionsText(latencySections(measurement, results, String))).toMatch(
      new RegExp(`Wake-up latency.*\n.*\n.* ${events.p99.toLocaleString('en')} `),
    );
  });

  it('include those left over from earlier forms, and those never taken', () => {
    const session = new Session(tight, { period: 7001 });
    const waits = spyOn(session);
    const forms = [
      '(sleep-ms 2)',
      '1',
      '(sleep-ms 1) (wait-interrupt) (sleep-ms 1)',
      '(sleep-ms 2)',
    ];
    const measurement = new Measurement(session, { forms });
    const { latency } = measurement.complete();
    expect([latency.samples, latency.unserved > 10]).toEqual([1, true]);
    expectStatistics(latency.events, waits());
    expect(measurement.results().latency).toEqual(latency);
  });

  it('include those that wait in a snapshot', () => {
    const session = new Session(tight, { period: 5000 });
    const waits = spyOn(session);
    session.submit({ kind: 'evaluate', name: '-e', source: '(sleep-ms 5) (wait-interrupt)' });
    while (session.machine.frontEnd.eventsWaiting < 10) session.advance(10_000);
    const twin = resumeSnapshot(snapshotOf(session), 'twin');
    const { latency } = new Measurement(twin, { forms: [] }).complete();
    while (session.advance() !== 'finished');
    expectStatistics(latency.events, waits());
  });

  it('have no statistics if there are none, and still an untagged line in the log', () => {
    const { latency } = new Measurement(new Session(tight), { forms: ['1'] }).complete();
    expect(latency.events).toEqual({ count: 0, min: null, mean: null, p99: null, max: null });
    expect(Samples.log(new Samples(), { all: new Samples() }, 1)).toMatch(/\n0\.000,[^\n]*\n$/);
  });

  it('each have a response, which a slow handler makes later by its own time', () => {
    const session = sessionWith('fibonacci', { period: 10_000 });
    session.load('(defun on-event () (fibonacci 14))');
    const work = session.evaluate('(on-event)').cycles;
    const workload = { forms: ['(loop)'], handler: 'on-event', samples: 60 };
    const { latency, response } = new Measurement(session, workload).complete();
    expect(response.events.count).toBe(latency.events.count);
    expect(response.events.count).toBeGreaterThan(2 * response.samples);
    expect(response.events.max).toBe(response.max);
    expect((response.events.mean - latency.events.mean) / work).toBeCloseTo(1, 1);
  });
});
