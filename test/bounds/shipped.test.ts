import { describe, expect, it } from 'vitest';
import { boundsOf } from '../../src/assembler/bounds/bounds.js';
import { boundReport } from '../../src/cli/bound-report.js';
import { loadImage } from '../../src/image/image-file.js';
import { Measurement } from '../../src/measure/measurement.js';
import { sessionWith, tight } from '../host/images.js';
import { longestRunSection } from './stepping.js';

const SMALL = { cells: 64 * 1024, stackWords: 128 * 1024, period: 3000 };
const WORKLOADS = [
  ['fibonacci', '(fibonacci 20)'],
  ['process-tree', '(grow-forest 0 13 120 70)'],
  ['cell-churn', '(churn 10 300 5000)'],
  ['store-storm', '(store-storm 50000 1000)'],
];

function worstWakeUp(example, form, image) {
  const session = sessionWith(example, { ...SMALL, cells: 128 * 1024, audit: true }, image);
  const { latency } = new Measurement(session, { watchEvents: true, forms: [form] }).complete();
  expect(latency.samples).toBeGreaterThan(100);
  return latency.max;
}

describe('tight', () => {
  const bounds = boundsOf(tight);
  const report = boundReport(bounds, 1);

  it('keeps the section rule', () => {
    expect(bounds.longestSection ?? Infinity, report).toBeLessThanOrEqual(400);
  });

  it('bounds the wake-up, and says what holding the processor adds', () => {
    expect(bounds.wakeUp ?? Infinity, report).toBeLessThanOrEqual(800);
    expect(report).toMatch(/without-process-switch, which adds up to 1666 cycles/);
  });

  it.each(WORKLOADS)('wakes within the bound while %s runs', (example, form) => {
    expect(worstWakeUp(example, form, tight)).toBeLessThanOrEqual(bounds.wakeUp);
  });

  it('runs no longer section with every read missing, and one over half as long', () => {
    const session = sessionWith('process-tree', SMALL);
    session.load('(%watch-events)');
    session.submit({ kind: 'evaluate', name: 'form', source: '(grow-forest 9 12 120 70)' });
    const { machine, view } = session;
    while (!view.collectorIsOn) session.advance(20_000);
    machine.accelerator = undefined;
    const end = machine.state.cycles + 1_000_000;
    const measured = longestRunSection(machine, () => machine.state.cycles > end);
    expect(measured).toBeLessThanOrEqual(bounds.longestSection);
    expect(measured).toBeGreaterThan(bounds.longestSection / 2);
  });
});

it('bounds classic by a block swapped out and in', () => {
  const classic = loadImage('classic');
  const { longestSection, sections, wakeUp } = boundsOf(classic);
  const cyclesIn = (routine) =>
    sections[0].steps.reduce((sum, step) => sum + (step.routine === routine ? step.cycles : 0), 0);
  expect(cyclesIn('swap-out')).toBeGreaterThanOrEqual(256 * 5);
  expect(cyclesIn('swap-in')).toBeGreaterThanOrEqual(256 * 11);
  expect(longestSection).toBeLessThanOrEqual(6000);
  const measured = worstWakeUp(...WORKLOADS[1], classic);
  expect(measured).toBeGreaterThan(1500);
  expect(measured).toBeLessThanOrEqual(wakeUp);
}, 60_000);
