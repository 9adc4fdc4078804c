/** The limits of docs/limits.md that concern Lisp sources, and the cost in cycles below them. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';

const folder = mkdtempSync(join(tmpdir(), 'silent-limits-'));
afterAll(() => rmSync(folder, { recursive: true }));

// So large that no collection falls within one measurement and not the other.
const session = new Session(tight, { cells: 16 * 2 ** 20, files: { folder } });

function cyclesOf(work) {
  const before = session.machine.state.cycles;
  work();
  return session.machine.state.cycles - before;
}

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const nested = (depth, opening) => `${opening.repeat(depth)}0${')'.repeat(depth)}`;

it.each([
  ['definitions', 30, (n) => many(n, (i) => `(defun f${n}-${i} (x) (+ x ${i}))`)],
  ['new symbols', 300, (n) => `'(${many(n, (i) => `s${n}-${i}`)})`],
  ['constants in a function', 300, (n) => `(block ${many(n, (i) => `(list '(${i}))`)})`],
  ['characters in a string', 3000, (n) => `"${'a'.repeat(n)}"`],
  ['comments', 300, (n) => '; comment\n'.repeat(n)],
  ['depth of data', 100, (n) => `'${nested(n, '(')}`],
  ['depth of calls', 100, (n) => nested(n, '(1+ ')],
  ['depth of macros', 50, (n) => nested(n, '(when 1 ')],
])('ten times the %s take about ten times the cycles', (_, size, sourceOf) => {
  const [small, large] = [size, 10 * size].map((n) => cyclesOf(() => session.load(sourceOf(n))));
  expect(large / small).toBeLessThan(13);
});

it('shares constants rightly in a function that has many', () => {
  const terms = many(500, (i) => 1000 + (i % 150));
  const sum = terms.split(' ').reduce((total, term) => total + Number(term), 0);
  expect(session.evaluate(`(reduce #'+ (list ${terms}))`).value).toBe(String(sum));
});

writeFileSync(join(folder, 'self.tao'), '(load "self.tao")');

it.each([
  ['deep data', `\n '${nested(100_000, '(')}`, 'the form at source:2:2 is nested too deeply'],
  ['an endless macro', "(defmacro m () '(when 1 (m))) (m)", 'macro m seems to expand without end'],
  ['an endless symbol macro', '(symbol-macrolet ((s (car s))) s)', 'too deeply to compile'],
  ['a cycle of loads', '(load "self.tao")', 'more than 100 deep; self.tao seems to load itself'],
])('refuses %s within two seconds of its time, and goes on', (_, source, message) => {
  expect(cyclesOf(() => expect(() => session.load(source)).toThrow(message))).toBeLessThan(66e6);
  expect(session.evaluate('(+ 1 2)').value).toBe('3');
});
