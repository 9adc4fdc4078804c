import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lispLines } from '../../src/debugger/panels/lisp-source.js';
import { debug } from './rig.js';
import { openScreen } from './screen.js';

const SOURCE = `(defun square (x)
  (* x x))
(defun total (items)
  (let ((sum 0))
    (dolist (item items)
      (incf sum (square item)))
    sum))
(defun walk (n)
  (cond ((= n 0) (catch 'out (throw 'out 0)))
        (#t (sleep-ms 1)
            (+ (total (mapcar (lambda (x) (+ x n)) (make-list 2 :initial-element n)))
               (length (make-list 6000))
               (walk (1- n))))))`;
const BUSY =
  "(task (make-process 30) (make-chore (lambda () (loop (total '(1)) (sleep-ms 1))) ()))";

const lineOf = (text) => Number(/test\.tao:(\d+): /.exec(text)?.[1]);

it('goes by line, into calls and over them, in both directions', async () => {
  const { run } = await debug({ source: SOURCE, forms: ["(list (total '(2 3)))"] });
  const lines = async (command, count) => {
    const all = [];
    for (let step = 0; step < count; step++) all.push(lineOf(await run(command)));
    return all;
  };
  await run('stepl');
  expect(await lines('stepl', 9)).toEqual([4, 5, 6, 2, 5, 6, 2, 5, 7]);
  expect(await lines('reverse-nextl', 6)).toEqual([5, 6, 5, 6, 5, 4]);
  await run('level lisp');
  expect([...(await lines('next', 3)), ...(await lines('step', 2))]).toEqual([5, 6, 5, 6, 2]);
  expect(await run('reverse-finish', 'info locals')).toContain('sum = 4\nitem = 3\n');
  expect(await run('disassemble')).toMatch(/▶call-1 square/);
});

describe('a step and its reverse', async () => {
  const { run, hash, cycle } = await debug({ source: SOURCE, forms: [BUSY, '(walk 6)'] });
  await run('tbreak test.tao:10', 'continue');
  const start = cycle();

  it('reach the same hashes by line', async () => {
    const hashes = [hash()];
    for (let step = 0; step < 60; step++) {
      await run('stepl');
      hashes.push(hash());
    }
    expect(new Set(hashes).size).toBe(hashes.length);
    const goals = fc.array(fc.integer({ min: 0, max: 60 }), { maxLength: 4 });
    const property = fc.asyncProperty(goals, async (positions) => {
      await run(`goto ${start}`);
      let at = 0;
      for (const goal of positions) {
        if (goal !== at) await run(`${goal < at ? 'reverse-' : ''}stepl ${Math.abs(goal - at)}`);
        expect(hash()).toBe(hashes[goal]);
        at = goal;
      }
    });
    await fc.assert(property, { numRuns: 10 });
  });

  it.each([
    ['nextl', 'reverse-nextl', 2],
    ['stepb', 'reverse-stepb', 300],
    ['stepc', 'reverse-stepc', 9],
    ['next', 'reverse-next', 3],
  ])('%s is undone by %s', async (forward, back, most) => {
    const property = fc.asyncProperty(fc.integer({ min: 1, max: most }), async (count) => {
      await run(`goto ${start}`, forward);
      const before = hash();
      await run(`${forward} ${count}`, `${back} ${count}`);
      expect(hash()).toBe(before);
    });
    await fc.assert(property, { numRuns: 3 });
  });

  it('work on the micro-stack', async () => {
    await run(`goto ${start}`, 'level micro', 'next 2');
    const before = hash();
    await run('next 30', 'reverse-next 30');
    expect(hash()).toBe(before);
  });
});

it('starts in the Source view, which marks the form that is running', async () => {
  const options = { source: SOURCE, forms: ["(total '(2 x))"], atSource: true };
  const { type, tui } = await openScreen(options);
  const marked = () => {
    const { source, line } = tui.core.lisp.sourceFrame.place;
    const parts = lispLines(tui.core, source, line, 20).flat();
    return parts.flatMap(({ style, text }) => (style === 'selected' ? text : [])).join('');
  };
  await type('>', /test.tao:2 {2}square/, /x = x/, /▶multiply/);
  expect(marked()).toBe('(* x x)');
  await type('\x1b[B', /test.tao:6 {2}total/, /sum = 4/);
  expect(marked()).toBe('(square item)');
  await type('level lisp\r,,', /6▶ +\(incf/, /item = x/);
});
