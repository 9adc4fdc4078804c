/** However the packer rearranges clauses to fit them together, each must keep its meaning. */

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AssemblyError } from '../../src/assembler/diagnostics.js';
import { snippet } from '../machine/rig.js';

const NUMBERS = [0, 0, 1, -1, 4, 5, 24, -9, -20, 255, 2 ** 31 - 1, -(2 ** 31)];
const WORD = fc.tuple(fc.constantFrom(...NUMBERS), fc.constantFrom(0, 3, 0x80, 0x83));
const OPERAND = fc.oneof(fc.constantFrom('x', 'y'), fc.constant('x'), fc.constantFrom(...NUMBERS));

const OPERATIONS = {
  '+': (a, b) => (a + b) | 0,
  '-': (a, b) => (a - b) | 0,
  and: (a, b) => a & b,
  'and-not': (a, b) => a & ~b,
  xor: (a, b) => a ^ b,
};
const RELATIONS = {
  '=': (a, b) => a === b,
  '/=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  'u<': (a, b) => a >>> 0 < b >>> 0,
  'u<=': (a, b) => a >>> 0 <= b >>> 0,
  'u>': (a, b) => a >>> 0 > b >>> 0,
  'u>=': (a, b) => a >>> 0 >= b >>> 0,
};
/** From the tags of the first operand and of y. */
const WRAPPERS = {
  '': (first) => first & 0x7f,
  keep: (first) => first,
  flagged: (first) => first | 0x80,
  'as 0': () => 0,
  'as 5': () => 5,
  'with-tag-of y': (_, y) => y & 0x7f,
  'with-flag-of y': (first, y) => (first & 0x7f) | (y & 0x80),
};

const keyOf = (table) => fc.constantFrom(...Object.keys(table));
const wordOf = (operand, words) => words[operand] ?? [operand, 0];

const EXPRESSION = fc
  .tuple(fc.option(keyOf(OPERATIONS), { freq: 2 }), OPERAND, OPERAND)
  .map(([name, a, b]) => ({
    text: name ? `(${name} ${a} ${b})` : `${a}`,
    first: a,
    data: (words) => (OPERATIONS[name] ?? Number)(wordOf(a, words)[0], wordOf(b, words)[0]),
  }));

const CONDITION = fc.oneof(
  fc.tuple(keyOf(RELATIONS), OPERAND, OPERAND).map(([name, a, b]) => ({
    text: `(${name} ${a} ${b})`,
    holds: (words) => RELATIONS[name](wordOf(a, words)[0], wordOf(b, words)[0]),
  })),
  EXPRESSION.map(({ text, data }) => ({ text: `(zero? ${text})`, holds: (w) => data(w) === 0 })),
  EXPRESSION.map(({ text, data }) => ({ text: `(negative? ${text})`, holds: (w) => data(w) < 0 })),
  OPERAND.map((a) => ({ text: `(type? ${a} 3)`, holds: (w) => (wordOf(a, w)[1] & 63) === 3 })),
);

test('a result and a branch in one microinstruction are those that were written', () => {
  let packed = 0;
  const parts = [EXPRESSION, keyOf(WRAPPERS), CONDITION, fc.record({ x: WORD, y: WORD })];
  const property = fc.property(...parts, (expression, wrapper, condition, words) => {
    const value = wrapper ? `(${wrapper} ${expression.text})` : expression.text;
    let rig: ReturnType<typeof snippet>;
    try {
      rig = snippet(`(& (set z ${value}) (goto-if ${condition.text} yes)) (halt 0) yes (halt 1)`);
    } catch (error) {
      expect(error).toBeInstanceOf(AssemblyError);
      return;
    }
    packed++;
    rig.set(words).run();
    const tag = WRAPPERS[wrapper](wordOf(expression.first, words)[1], words.y[1]);
    expect(rig.word('z')).toEqual([expression.data(words), tag]);
    expect(rig.haltCode).toBe(Number(condition.holds(words)));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(packed).toBeGreaterThan(400);
});
