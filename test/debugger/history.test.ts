import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CycleLimitError } from '../../src/host/errors.js';
import { Session } from '../../src/host/session.js';
import { Measurement } from '../../src/measure/measurement.js';
import { tight } from '../host/images.js';
import { debug, example, setupOf } from './rig.js';

const RUNS = Number(process.env.HISTORY_RUNS ?? 3);

/** Processes, printing, sleeping, a collection and external events, over three jobs. */
const BUSY = {
  source: example('fibonacci'),
  cells: 16 * 1024,
  forms: [
    `(dotimes 6 (task (make-process) (make-chore #'fibonacci '(9))) (princ 1) (sleep-ms 1))`,
    '(block (make-list 3000) (gc) (fibonacci 12))',
  ],
  period: 3000,
};

/** With no debugger in sight. Gives the cycle of the first boundary from each, and the hash there. */
function straightRun(cycles) {
  const { workload, open } = setupOf(BUSY);
  const { settings } = open();
  const session = new Session(tight, settings);
  const { state } = session.machine;
  const wanted = [...new Set(cycles)].sort((a, b) => a - b);
  const hashes = new Map();
  const advance = session.advance.bind(session);
  session.advance = () => {
    while (wanted[0] <= state.cycles) hashes.set(wanted.shift(), `${state.cycles} ${state.hash()}`);
    if (wanted.length === 0) throw new CycleLimitError(state.cycles);
    return advance(wanted[0] - state.cycles);
  };
  const endless = { ...workload, forms: [...workload.forms, '(loop)'] };
  expect(() => new Measurement(session, endless).complete()).toThrow(CycleLimitError);
  return hashes;
}

describe('going back and forth', () => {
  it('reaches the same hash as running straight to that cycle', async () => {
    const probe = await debug(BUSY);
    await probe.run('continue');
    const end = probe.cycle();
    const counted = (name, most) => fc.integer({ min: 1, max: most }).map((n) => `${name} ${n}`);
    const move = fc.oneof(
      counted('goto', end),
      counted('goto', end),
      counted('step', 2000),
      counted('reverse-step', 2000),
      counted('reverse-step', 3),
      counted('stepb', 50),
      fc.constantFrom('continue', 'reverse-continue', 'stepc', 'next micro'),
    );
    const stop = fc.constantFrom(
      'break micro-interrupt',
      'break fibonacci if index == 7',
      'break switch',
      'break latency 60',
      'watch [variable.ticks]',
    );
    const seen = [];
    const moves = fc.array(move, { minLength: 14, maxLength: 14 });
    const engine = fc.constantFrom('fast', 'fast', 'reference');
    const property = fc.asyncProperty(moves, stop, engine, async (commands, breakpoint, engine) => {
      const limits = { interval: 70_000, budget: 2 ** 20 };
      const { run, cycle, hash } = await debug({
        ...BUSY,
        forms: [...BUSY.forms, '(loop)'],
        engine,
        limits,
      });
      await run(breakpoint, `break cycle ${end}`);
      for (const command of commands) {
        await run(cycle() >= end ? `goto ${end >> 1}` : command);
        seen.push({ cycle: cycle(), state: `${cycle()} ${hash()}`, command });
      }
    });
    await fc.assert(property, { numRuns: RUNS, seed: 5, unbiased: true, endOnFailure: true });
    const straight = straightRun(seen.map(({ cycle }) => cycle));
    for (const { cycle, state, command } of seen) expect(state, command).toBe(straight.get(cycle));
    expect(straight.size).toBeGreaterThan(8 * RUNS);
  });

  it('undoes as many microinstructions as it did, through waits and interrupts', async () => {
    const { run, hash } = await debug(BUSY);
    await run('start', 'break micro nothing-to-do', 'continue', 'delete', 'step');
    for (const count of [1, 7, 60, 3000]) {
      const before = hash();
      await run(`step ${count}`);
      expect(hash()).not.toBe(before);
      await run(`reverse-step ${count}`);
      expect(hash()).toBe(before);
    }
    expect(await run('goto 3', 'reverse-step 9')).toMatch(/history starts here.*\nAt cycle 0/);
  });

  it('prints nothing twice, and shows the console and the wake-ups as they were', async () => {
    const { core, run } = await debug(BUSY);
    expect(await run('continue')).toMatch(/^1{6}.*\n233\nStopped: the program has finished/s);
    const { timeline } = core.target;
    const consoleText = () => JSON.stringify(timeline.log.linesUpTo(timeline.now, 99));
    const atEnd = [consoleText(), await run('latency')];
    await run('goto 1');
    expect(consoleText()).toBe('[]');
    expect(await run('latency')).toMatch(/No event/);
    expect(await run('continue')).toMatch(/^\(\)\n233\nStopped/);
    expect([consoleText(), await run('latency')]).toEqual(atEnd);
  });
});

describe('a change in the past', () => {
  const FIBONACCI = { source: example('fibonacci'), forms: ['(fibonacci 10)', '(list 1 2)'] };

  it('starts a new future, which the host takes part in afresh', async () => {
    const { run, hash, cycle } = await debug(FIBONACCI);
    expect(await run('continue')).toMatch(/^89\n\(1 2\)\n/);
    await run('break fibonacci if index == 10', 'reverse-continue', 'set index = 5');
    const changed = [cycle(), hash()];
    expect(await run('continue')).toMatch(/^8\n\(1 2\)\n/);
    const end = hash();
    await run('goto 0', `goto ${changed[0]}`);
    expect([cycle(), hash()]).toEqual(changed);
    await run('goto end');
    expect(hash()).toBe(end);
  });

  it('is replayed if it was an interrupt or a form', async () => {
    const { run, hash } = await debug({ source: '(defvar *stamp* 0)' });
    await run(`(task (make-process 63) (make-chore (op* () (!*stamp* (wait-interrupt))) ()))`);
    await run('continue', 'interrupt', 'continue');
    const stamp = await run('eval *stamp*');
    expect(Number.parseInt(stamp, 10)).toBeGreaterThan(10_000);
    const end = hash();
    await run('goto 0', 'goto end');
    expect(hash()).toBe(end);
  });
});

describe('the cost of history', () => {
  it('stays within its budget, and a step back runs little again', async () => {
    const limits = { interval: 200_000, budget: 8 * 2 ** 20 };
    const { core, run } = await debug({
      forms: ['(loop (make-list 500))'],
      limits,
    });
    const { timeline, session } = core.target;
    await run('goto 12000000');
    // One copy of this machine takes less than 5 MB.
    expect(timeline.usage.bytes).toBeLessThan(limits.budget + 5 * 2 ** 20);
    expect(timeline.usage.checkpoints).toBeLessThan(30);
    let cyclesRun = 0;
    const runUntil = session.runUntil.bind(session);
    session.runUntil = (cycle) => {
      cyclesRun += cycle - timeline.now;
      return runUntil(cycle);
    };
    await run('reverse-step');
    expect(cyclesRun).toBeLessThan(2 * limits.interval + 10_000);
    expect(await run('goto 0')).toMatch(/^At cycle 0/);
  });

  it('gives up the oldest part when there is too much input and output', async () => {
    const limits = { interval: 20_000, accesses: 400 };
    const { core, run, hash } = await debug({ forms: ['(dotimes 1200 (princ "a"))'], limits });
    await run('continue');
    const end = hash();
    expect(core.target.timeline.usage.accesses).toBeLessThan(800);
    expect(await run('goto 0')).toMatch(/history starts here.*\nAt cycle [1-9]/);
    await run('goto end');
    expect(hash()).toBe(end);
  });
});
