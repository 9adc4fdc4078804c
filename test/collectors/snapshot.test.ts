import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { assembleFile } from '../../src/assembler/assemble.js';
import { Session } from '../../src/host/session.js';
import { loadImage } from '../../src/image/image-file.js';
import { withRom } from '../../src/image/rom-file.js';
import { MICROCODE_FOLDER } from '../../src/image/shipped.js';
import { CellCensus } from '../../src/inspect/audit/cell-census.js';
import { trueRoots } from '../../src/inspect/audit/roots.js';
import { Trace } from '../../src/inspect/audit/trace.js';
import { LatencyRecorder } from '../../src/measure/latency.js';
import { Measurement } from '../../src/measure/measurement.js';
import { sessionWith } from '../host/images.js';
import { report } from '../support/report.js';
import { watchPauses } from './pauses.js';

const K = 1024;
const snapshot = loadImage('snapshot');

function snapshotWith(defines) {
  return withRom(assembleFile(join(MICROCODE_FOLDER, 'snapshot.mc'), { defines }), snapshot.rom);
}

function atProbe({ machine, image }, name, listener) {
  for (const address of image.symbols.probes[name]) machine.observer.listenAt(address, listener);
}

function worstWakeUp(session, form) {
  session.load('(%watch-events)');
  const { all } = new LatencyRecorder(session);
  session.evaluate(form);
  return all.statistics().max;
}

describe('the snapshot collector', () => {
  // The live cells are a ring whose elements are replaced one by one, so they scatter, and garbage
  // is made by overwriting while the marker is at work.
  const RING = `
    (defun turn-ring (size collections)
      (let ((ring (make-list size)) (last (+ (gc-count) collections)))
        (!(cdr (last ring)) ring)
        (loop (:until (>= (gc-count) last) #t)
              (!(car ring) (list 0))
              (!ring (cdr ring)))))`;

  it("never starves in Yuasa's heap, and frees exactly what was garbage at the start", () => {
    const live = 20_000;
    const [k1, k2] = [20, 20];
    const waterline = Math.ceil((live * (1 / k1 + 1 / k2)) / (1 - 1 / k2));
    const cells = Math.ceil((waterline + live * (1 + 1 / k1)) / (1 - 1 / k2));
    expect(cells / live).toBeCloseTo(1.216, 3);
    const session = new Session(snapshot, { cells });
    session.load(`${RING} (!(gc-waterline) ${waterline})`);

    const { view } = session;
    let atStart = null;
    let wrong = 0;
    let freed = 0;
    atProbe(session, 'collection-start', () => {
      const { reached } = new Trace(view, trueRoots, () => undefined);
      atStart = { inUse: new CellCensus(view), reached };
    });
    atProbe(session, 'mark-end', () => {
      const { inUse, reached } = atStart;
      const inUseNow = new CellCensus(view);
      for (let cell = inUse.start; cell < inUse.end; cell += 2) {
        if (!inUseNow.has(cell)) continue;
        const wasGarbage = inUse.has(cell) && !reached[cell >> 1];
        if (wasGarbage) freed++;
        if (wasGarbage === view.flag(cell)) wrong++;
      }
    });
    expect(session.evaluate(`(turn-ring ${live / 2} 100)`).value).toBe('#t');
    expect(session.meter.stalls()).toBe(0);
    expect(wrong).toBe(0);
    expect(freed).toBeGreaterThan(100 * (cells - live - waterline) * 0.5);
  });

  it('takes the size of its steps from the program', () => {
    const longest = [40, 160].map((size) => {
      const session = new Session(snapshot, { cells: 16 * K });
      session.load(`${RING} (gc-step :mark ${size} :sweep ${size})`);
      const pauses = watchPauses(session);
      session.evaluate('(turn-ring 2000 1)');
      return pauses.longest;
    });
    expect(longest[1] / longest[0]).toBeGreaterThan(2);
  });
});

describe('the return barrier', () => {
  // Each frame binds the variable to a fresh list. Once marking has begun, a throw from the deepest
  // frame uncovers the outermost value, which only a record far beyond the trap has held.
  const DIVE = `
    (defvar *held* ())
    (defun dive (depth)
      (if (= depth 0)
          (loop (list 0) (when (eq (gc-phase) :mark) (dotimes 5 (list 0)) (throw 'surface ())))
          (let ((*held* (list depth))) (1+ (dive (1- depth))))))
    (defun dives (depth)
      (dotimes 3
        (let ((*held* (list 'outer depth)))
          (catch 'surface (dive depth))
          (let ((carried *held*) (collections (gc-count)))
            (loop (:until (> (gc-count) collections)) (list 0))
            (assert (equal carried (list 'outer depth)))))))`;

  function pausesByDepth(image) {
    return [100, 1000, 10_000].map((depth) => {
      const session = new Session(image, { cells: 32 * K, audit: true });
      session.load(DIVE);
      const { longestPause } = new Measurement(session, { forms: [`(dives ${depth})`] }).complete();
      expect(session.auditor.collectionsAudited).toBeGreaterThanOrEqual(3);
      return longestPause;
    });
  }

  it('keeps the longest pause the same at any depth', () => {
    const pauses = report('with the return barrier', pausesByDepth(snapshot));
    expect(Math.max(...pauses) / Math.min(...pauses)).toBeLessThan(1.1);
  });

  it('without it, the pause grows with the depth', () => {
    const pauses = report('without it', pausesByDepth(snapshotWith({ 'return-barrier': 0 })));
    expect(pauses[1] / pauses[0]).toBeGreaterThan(5);
    expect(pauses[2] / pauses[1]).toBeGreaterThan(5);
  });
});

describe('the resumption barrier', () => {
  function wakeUpsByCount(image) {
    return [1000, 10_000].map((count) => {
      const session = new Session(image, { cells: 64 * K, period: 3000 });
      session.load(`
        (let (((out in) ..(make-mailbox)))
          (dotimes ${count} (task (make-process 30) (make-chore #'receive-mail (list in)))))`);
      return worstWakeUp(session, '(loop (:until (> (gc-count) 2)) (list 0))');
    });
  }

  it('keeps the worst wake-up the same with any number of processes', () => {
    const [few, many] = report('with the resumption barrier', wakeUpsByCount(snapshot));
    expect(many / few).toBeLessThanOrEqual(1.25);
  });

  it('without it, the worst wake-up grows with their number', () => {
    const image = snapshotWith({ 'resumption-barrier': 0 });
    const [few, many] = report('without it', wakeUpsByCount(image));
    expect(many / few).toBeGreaterThan(5);
  });
});

describe('both barriers', () => {
  it('keep wake-ups on the tree of processes within 2,000 cycles', () => {
    const session = sessionWith('process-tree', { cells: 128 * K, period: 10_000 }, snapshot);
    const worst = worstWakeUp(session, '(grow-forest 1 14 120 70)');
    expect(session.evaluate('(> (gc-count) 3)').value).toBe('#t');
    expect(report('both', worst)).toBeLessThanOrEqual(2000);
  });
});

it.each([1, 2])('a collection ends with steps of %i, driven or paid for', (size) => {
  const session = new Session(snapshot, { cells: 32 * K, audit: true, maxCycles: 1e8 });
  session.evaluate(`(gc-step :mark ${size} :sweep ${size} :stack-words ${size})`);
  const form = '(block (progv (list (gensym)) (list 1) (gc)) (dotimes 120000 (list 0)) (gc-count))';
  expect(Number(session.evaluate(form).value)).toBeGreaterThan(1);
});
