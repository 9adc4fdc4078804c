/**
 * The cycle figures of docs/figures.md, on `tight` at its defaults. Each is held a little above what
 * it is, and well below the original machine's, which the name of the test gives.
 */

import { describe, expect, it } from 'vitest';
import { LatencyRecorder } from '../../src/measure/latency.js';
import { Bench } from '../../src/measure/paper/bench.js';
import { cons, sweep } from '../../src/measure/paper/collector.js';
import { calls, processLife, processSwitch, processTree } from '../../src/measure/paper/kernel.js';
import { utilisationAt } from '../../src/measure/pauses/log.js';
import { PauseRecorder } from '../../src/measure/pauses/recorder.js';
import { sessionWith, tight } from '../host/images.js';
import { report } from '../support/report.js';

const K = 1024;
const bench = new Bench(tight);

describe('calls and processes', () => {
  it('fib 22: 1,897,000', () => {
    expect(report('fib', calls(bench).fib)).toBeLessThan(1_200_000);
  });

  it('a process switch: 131', () => {
    expect(report('switch', processSwitch(bench).switch)).toBeLessThanOrEqual(80);
  });

  it('the life of a process: 564', () => {
    const { life, lives } = processLife(bench);
    expect(lives).toBe(10_000);
    expect(report('life', life)).toBeLessThan(500);
  });

  it('mfib 22 with 128K words of stack: 89,063,000', () => {
    const { cycles, created } = processTree(bench, 22);
    expect(created).toBe(57_312);
    expect(report('mfib', cycles)).toBeLessThan(75_000_000);
  });

  it('a round of mfib-loop: 190,600,000, with wake-ups of 500 on average and 4,343 at worst', () => {
    const session = sessionWith('process-tree', { cells: 544 * K, period: 33_333 });
    session.load('(%watch-events)');
    const { all } = new LatencyRecorder(session);
    const pauses = new PauseRecorder(session);
    pauses.start();
    const { cycles } = session.evaluate('(grow-forest 2 17 120 70)');
    expect(report('mfib-loop', cycles / 3)).toBeLessThan(135_000_000);
    const least = utilisationAt(pauses.summary().utilisation, 1);
    expect(report('mfib-loop utilisation', least)).toBeGreaterThan(0.25);
    expect(session.meter.stalls()).toBe(0);
    expect(all.statistics().samples).toBeGreaterThan(9000);
    expect(report('mean wake-up', all.statistics().mean)).toBeLessThan(100);
    expect(report('worst wake-up', all.statistics().max)).toBeLessThan(300);
  });
});

describe('cells', () => {
  it('cons: 5', () => {
    expect(report('cons', cons(bench).cons)).toBe(5);
  });

  it('a round of cell-eater in 8M cells: 265,000, and the sweep of a cell: 6.4', () => {
    const { sweep: perCell, swept, round } = sweep(bench);
    expect(swept).toBeGreaterThan(8_000_000);
    expect(report('cell-eater', round)).toBeLessThan(130_000);
    expect(report('sweep', perCell)).toBeLessThan(0.5);
  });

  it('cell-eater does not stall with five eighths of the cells live', () => {
    const session = sessionWith('cell-churn', { cells: 2 * K * K });
    session.evaluate(`(!(gc-waterline) ${32 * K * K}) (churn 500 1000 ${1280 * K})`);
    expect(session.evaluate('(> (gc-count) 3)').value).toBe('#t');
    expect(session.meter.stalls()).toBe(0);
  });

  it('nor at the default waterline with a tenth', () => {
    const session = sessionWith('cell-churn');
    session.evaluate('(churn 500 1000 100000)');
    expect(session.meter.stalls()).toBe(0);
  });
});
