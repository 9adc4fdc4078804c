/**
 * The cycle figures of docs/figures.md, on `tight` at its defaults. Each is held a little above what
 * it is, and well below the original machine's, which the name of the test gives.
 */

import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { LatencyRecorder } from '../../src/measure/latency.js';
import { sessionWith, tight } from '../host/images.js';
import { report } from '../support/report.js';

const K = 1024;
const { labels, accounts } = tight.symbols;

/** The fewest cycles from one microinstruction to the end of the next of some others. */
function shortestPath(session, from, ends, form) {
  const { observer, state } = session.machine;
  let startedAt = -Infinity;
  let shortest = Infinity;
  observer.listenAt(from, () => {
    startedAt = state.cycles;
  });
  for (const end of ends) {
    observer.listenAt(end, () => {
      shortest = Math.min(shortest, state.cycles + 1 - startedAt);
    });
  }
  session.evaluate(form);
  return shortest;
}

describe('calls and processes', () => {
  it('fib 22: 1,897,000', () => {
    const { cycles } = sessionWith('fibonacci').evaluate('(fibonacci 22)');
    expect(report('fib', cycles)).toBeLessThan(1_200_000);
  });

  it('a process switch: 131', () => {
    const form = `
      (let (((out in) ..(make-mailbox)))
        (task (make-process 40) (make-chore (op* () (loop (receive-mail in))) ()))
        (dotimes 20 (send-mail out 0)))`;
    const cycles = shortestPath(new Session(tight), labels.wait, accounts.net, form);
    expect(report('switch', cycles)).toBeLessThanOrEqual(80);
  });

  it('the life of a process: 564', () => {
    const { cycles, created } = new Session(tight).evaluate(`
      (let ((chore (make-chore (op* () #t) ())))
        (dotimes 10000 (task (make-process) chore))
        (!(process-priority (current-process)) 0))`);
    expect(created).toBe(10_000);
    expect(report('life', cycles / created)).toBeLessThan(500);
  });

  it('mfib 22 with 128K words of stack: 89,063,000', () => {
    const session = sessionWith('process-tree', { stackWords: 128 * K });
    const { cycles, created } = session.evaluate('(count-leaves 22)');
    expect(created).toBe(57_312);
    expect(report('mfib', cycles)).toBeLessThan(75_000_000);
  });

  it('a round of mfib-loop: 190,600,000, with wake-ups of 500 on average and 4,343 at worst', () => {
    const session = sessionWith('process-tree', { cells: 544 * K, period: 33_333 });
    session.load('(%watch-events)');
    const { all } = new LatencyRecorder(session);
    const { cycles } = session.evaluate('(grow-forest 2 17 120 70)');
    expect(report('mfib-loop', cycles / 3)).toBeLessThan(130_000_000);
    expect(all.statistics().samples).toBeGreaterThan(9000);
    expect(report('mean wake-up', all.statistics().mean)).toBeLessThan(100);
    expect(report('worst wake-up', all.statistics().max)).toBeLessThan(300);
  });
});

describe('cells', () => {
  it('cons: 5', () => {
    const { end } = tight.symbols.routines.find(({ name }) => name === 'op-cons');
    const form = '(let ((head 1)) (dotimes 50 (!head (car (cons head head)))))';
    const cycles = shortestPath(new Session(tight), labels['op-cons'], [end - 1], form);
    expect(report('cons', cycles)).toBe(5);
  });

  it('a round of cell-eater in 8M cells: 265,000, and the sweep of a cell: 6.4', () => {
    const session = sessionWith('cell-churn', { cells: 8 * K * K });
    const { observer } = session.machine;
    const sweeper = 3;
    observer.switchAccountAt(labels['sweep-cells'], sweeper);
    const segments = session.meter.tallyAt([labels['sweep-segment:done']]);
    const { cycles } = session.evaluate('(churn 2000 1000 0)');
    const swept = segments() * tight.symbols.constants['segment-cells'];
    expect(swept).toBeGreaterThan(10_000_000);
    expect(report('cell-eater', cycles / 2000)).toBeLessThan(160_000);
    expect(report('sweep', observer.cyclesOf(sweeper) / swept)).toBeLessThan(3.5);
  });

  it('cell-eater does not stall with half the cells live', () => {
    const session = sessionWith('cell-churn', { cells: 2 * K * K });
    session.evaluate(`(!(gc-waterline) ${16 * K * K}) (churn 300 1000 ${K * K})`);
    expect(session.evaluate('(> (gc-count) 3)').value).toBe('#t');
    expect(session.meter.stalls()).toBe(0);
  });

  it('nor at the default waterline with a tenth', () => {
    const session = sessionWith('cell-churn');
    session.evaluate('(churn 500 1000 100000)');
    expect(session.meter.stalls()).toBe(0);
  });
});
