import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { loadImage } from '../../src/image/image-file.js';
import { sessionWith, tight } from '../host/images.js';
import { testCases } from '../support/cases.js';

const maxCycles = 1e9;

describe('objects', () => {
  const session = new Session(tight, { maxCycles, audit: true });
  testCases(session, new URL('objects.tao', import.meta.url));
});

describe("TAO's own forms", () => {
  const session = new Session(tight, { maxCycles, period: 33_333 });
  testCases(session, new URL('tao-forms.tao', import.meta.url));
});

/** The numbers in a printed property list, by their keys. */
function figuresOf({ value }) {
  const pairs = [...value.matchAll(/:(\S+) (\d+)/g)];
  return Object.fromEntries(pairs.map(([, key, number]) => [key, Number(number)]));
}

describe('the control loop', () => {
  const settings = { maxCycles, period: 33_333, cells: 64 * 1024 };
  const drive = (image) =>
    figuresOf(sessionWith('control-loop', settings, image).evaluate('(drive 1000)'));

  it('meets every deadline while the planner fills the heap', () => {
    const figures = drive(tight);
    expect(figures.missed).toBe(0);
    expect(figures['worst-cycles']).toBeLessThan(2000);
    expect(figures.collections).toBeGreaterThanOrEqual(3);
    expect(figures.plans).toBeGreaterThanOrEqual(5);
  });

  it('misses some under a collector that stops the world', () => {
    expect(drive(loadImage('stop-the-world')).missed).toBeGreaterThan(0);
  });
});

describe('the concurrent objects', () => {
  it('neither make nor lose money', () => {
    const session = sessionWith('concurrent-objects', { maxCycles, cells: 32 * 1024, audit: true });
    const figures = figuresOf(session.evaluate('(bank-day 200)'));
    expect(figures.total).toBe(2000);
    expect(figures.fees).toBeGreaterThan(0);
    expect(figures.refusals).toBeGreaterThan(0);
    expect(session.view.collectionsFinished).toBeGreaterThan(0);
  });
});
