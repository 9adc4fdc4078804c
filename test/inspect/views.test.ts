import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { describeWord, internedSymbols, symbolName } from '../../src/inspect/objects.js';
import { liveProcesses } from '../../src/inspect/processes.js';
import { tight } from '../host/images.js';

describe('objects', () => {
  const session = new Session(tight);
  const { view } = session;
  session.load('(defvar *greeting* "héllo") (defun MixedCase () 1)');
  const symbol = (name) => internedSymbols(view).find((at) => symbolName(view, at) === name);

  it('are described by type and name', () => {
    const describeSlot = (name, slot) => describeWord(view, view.slot(symbol(name), slot));
    expect(describeSlot('*greeting*', 'symbol.value')).toMatch(/^string "héllo" at \d+$/);
    expect(describeSlot('MixedCase', 'symbol.function')).toMatch(/^code MixedCase at \d+$/);
  });

  it('can be described though they are nonsense', () => {
    const symbolType = view.layout.constant('type.symbol');
    expect(describeWord(view, { type: symbolType, data: -8 })).toBe('symbol ? at -8');
    expect(describeWord(view, { type: 63, data: 4 })).toBe('type 63 at 4');
  });

  it('need the names of the layout', () => {
    expect(() => view.variable('nonsense')).toThrow(/no constant variable.nonsense/);
  });
});

describe('processes', () => {
  const [PROCESSES, DEPTH] = [12, 4000];
  const session = new Session(tight, { stackWords: 128 * 1024 });
  const { view } = session;
  session.load(`
    (defun descend (depth port)
      (if (= depth 0) (receive-mail port) (1+ (descend (1- depth) port))))
    (dotimes ${PROCESSES}
      (let (((_ port) ..(make-mailbox)))
        (task (make-process 30) (make-chore #'descend (list ${DEPTH} port)))))`);
  const waiters = liveProcesses(view).filter((process) => process.priority === 30);

  it('are all found, with their states', () => {
    expect(waiters.map((process) => process.state)).toEqual(Array(PROCESSES).fill('waiting'));
    expect(new Set(waiters.map((process) => process.pid)).size).toBe(PROCESSES);
  });

  it('show the same stack whether it is resident or swapped out', () => {
    const places = waiters.flatMap((process) => process.stackRuns().map((run) => run.swappedOut));
    expect(new Set(places)).toEqual(new Set([true, false]));
    const countdown = Array.from({ length: DEPTH }, (_, index) => index + 1).join();
    for (const process of waiters) {
      const fixnums = process.stackWords().filter((word) => view.is(word, 'fixnum'));
      expect(fixnums.map(({ data }) => data).join()).toContain(countdown);
      const frames = process.frames().filter(({ name }) => name === 'descend');
      expect(frames.length).toBeGreaterThanOrEqual(DEPTH);
    }
  });

  it('show the running one by the stack pointer', () => {
    const running = liveProcesses(view).filter((process) => process.isRunning);
    expect(running.map((process) => process.priority)).toEqual([20]);
    expect(running[0].frames().map(({ name }) => name)).toContain('%start');
  });
});
