/** What waiting costs on `tight`, however many wait. */

import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Transcript } from '../../src/host/terminal.js';
import { Measurement } from '../../src/measure/measurement.js';
import { tight } from '../host/images.js';
import { report } from '../support/report.js';

function boot(settings = {}) {
  const session = new Session(tight, { maxCycles: 5e8, ...settings });
  for (const name of ['helpers.tao', 'loads.tao']) {
    session.loadFile(fileURLToPath(new URL(name, import.meta.url)));
  }
  return session;
}

const figure = (form, session = boot()) => report(form, Number(session.evaluate(form).value));

describe('with 10,000 time-outs pending, a sleeper of priority 63 is at most 1,500 cycles late', () => {
  it.each([
    [
      'when they have all other priorities, and half are due with it',
      '2 (op* (n) (+ 2 (mod n 61)))',
    ],
    ['when they have its own', '20000 (constantly 63)'],
  ])('%s', (_, others) => {
    expect(figure(`(worst-lateness 10000 ${others})`)).toBeLessThanOrEqual(1500);
  });
});

describe('waiting', () => {
  it('is free for 10,000 sleepers', () => {
    const session = boot();
    const alone = figure('(loops-in-a-second)', session);
    session.evaluate('(start-sleepers 10000) (gc)');
    expect(figure('(loops-in-a-second)', session) / alone).toBeGreaterThan(0.999);
  });

  it('for days wakes the machine a few times a minute, and ends on time', () => {
    const session = boot({ maxCycles: Infinity });
    const { cycles, idle } = session.evaluate('(sleep-ms 100000000)');
    expect(cycles - 1e13 / 3).toBeGreaterThan(0);
    expect(cycles - 1e13 / 3).toBeLessThan(1500);
    expect(cycles - idle).toBeLessThan(2e6);
  });

  it('for an event keeps the clock right, however long it takes', () => {
    const session = boot({ period: 2e10, maxCycles: Infinity });
    const { value } = session.evaluate('(block (wait-interrupt) (get-universal-time))');
    expect(Number(value)).toBe(Math.floor(session.machine.state.cycles * 30e-9));
  });

  it("makes a buffer's item cost at most 1,500 cycles with 1,000 readers", () => {
    expect(figure('(cycles-per-item 1000)')).toBeLessThanOrEqual(1500);
  });

  it('begins as fast in the middle of 400 waiters as of 2', () => {
    expect(figure('(cycles-to-join 400)')).toBeLessThan(figure('(cycles-to-join 2)') + 150);
  });

  it('ends as fast when the holder has 2,000 other locks', () => {
    const alone = figure('(cycles-to-hand-over 0)');
    expect(figure('(cycles-to-hand-over 2000)')).toBeLessThan(alone + 150);
  });
});

describe('a handler', () => {
  const measure = (form, handler, period) =>
    new Measurement(boot({ period }), { watchEvents: true, handler, forms: [form] }).complete();

  it('waits for a locker only as long as its holder needs it', () => {
    const { response } = measure('(contend)', 'read-locker', 33_333);
    expect(report('response', response.max)).toBeLessThanOrEqual(2500);
    expect(response.p99).toBeGreaterThan(1500);
  });

  it('that leaves only short gaps does not keep a chore from being queued', () => {
    const { forms } = measure('(queue-behind-everyone)', 'busy-handler', 1667);
    expect(forms[0].value).toBe(':queued');
  });

  it('may be all that can wake the top level', () => {
    const session = boot({ period: 33_333 });
    session.load(`(defvar *ports* (multiple-value-list (make-mailbox)))
                  (defun post () (send-mail (first *ports*) 'letter))`);
    const plan = { watchEvents: true, handler: 'post', forms: ['(receive-mail (second *ports*))'] };
    expect(new Measurement(session, plan).complete().forms[0].value).toBe('letter');
  });
});

it('the example times each operation, within a limit', () => {
  const transcript = new Transcript();
  const session = new Session(tight, { period: 33_333 }, transcript);
  session.loadFile(fileURLToPath(new URL('../../examples/kernel-operations.tao', import.meta.url)));
  session.evaluate('(time-operations)');
  const limits = {
    interrupt: 130,
    yield: 130,
    preemption: 250,
    'semaphore pair': 260,
    'locker pair': 320,
    'hand-over': 680,
    message: 70,
    sleeper: 750,
    inversion: 1150,
  };
  const rows = [...transcript.output.matchAll(/^(.+?) +(\d+)$/gm)];
  expect(rows.map(([, name]) => name)).toEqual(Object.keys(limits));
  for (const [, name, cycles] of rows) {
    expect(report(name, Number(cycles))).toBeLessThanOrEqual(limits[name]);
  }
});
