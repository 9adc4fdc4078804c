import { expect, test } from 'vitest';
import { ALU_BY_NAME } from '../../src/assembler/vocabulary.js';
import { Scalar } from '../../src/machine/state.js';
import { snippet } from './rig.js';

const MIN = -(2 ** 31);
const MAX = 2 ** 31 - 1;
const NAN = 0x7fc00000;
const float = (value) => new Int32Array(Float32Array.of(value).buffer)[0];

// The expression, x, y, the result, the cycles, and anything else that is special.
const CASES = [
  ['x', 5, 0, 5, 1],
  ['(+ x y)', 2, 3, 5, 1],
  ['(+ x y)', MAX, 1, MIN, 1, { overflow: 1 }],
  ['(+ x y)', -1, 1, 0, 1, { carry: 1 }],
  ['(- x y)', 2, 3, -1, 1, { carry: 1 }],
  ['(- x y)', MIN, 1, MAX, 1, { overflow: 1 }],
  ['(+2* x y)', 1, MAX, -1, 1],
  ['(and x y)', 12, 10, 8, 1],
  ['(or x y)', 12, 10, 14, 1],
  ['(xor x y)', 12, 10, 6, 1],
  ['(and-not x y)', 12, 10, 4, 1],
  ['(shl x y)', 3, 33, 6, 1],
  ['(shr x y)', -8, 1, MAX - 3, 1],
  ['(sar x y)', -8, 1, -4, 1],
  ['(extract x 4 y)', 0x1234, 0xff, 0x23, 1],
  ['(double-shift x y)', 0x12, 0x34000000, 0x1234, 1, { qBefore: 8, q: 8 }],
  ['(double-shift x y)', 0x12, 0x34, 0x340, 1, { qBefore: 36, q: 36 }],
  ['(fbit-low x)', 0x28, 0, 3, 1],
  ['(fbit-low x)', 0, 0, -1, 1],
  ['(fbit-high x)', -1, 0, 31, 1],
  ['(fbit-high x)', 0, 0, -1, 1],
  ['(mash x y)', 1 << 17, 0xffff, 0x4101, 1],
  ['(tag-of x y)', [1, 0x85], 0x7f, 5, 1],
  ['(* x y)', -3, 4, -12, 4, { q: -1 }],
  ['(* x y)', 1 << 16, 3 << 16, 0, 4, { q: 3, overflow: 1 }],
  ['(u* x y)', -1, 2, -2, 4, { q: 1, overflow: 1 }],
  ['(/ x y)', -7, 2, -3, 16, { q: -1 }],
  ['(/ x y)', 7, 0, 0, 16, { overflow: 1 }],
  ['(/ x y)', MIN, -1, 0, 16, { overflow: 1 }],
  ['(u/ x y)', 5, 4, (1 << 30) + 1, 16, { qBefore: 1, q: 1 }],
  ['(u/ x y)', 5, 4, 0, 16, { qBefore: 4, overflow: 1 }],
  ['(f+ x y)', float(1.5), float(2), float(3.5), 4],
  ['(f- x y)', float(1.5), float(2), float(-0.5), 4],
  ['(f* x y)', float(1e30), float(1e30), float(Infinity), 4, { overflow: 1 }],
  ['(f/ x y)', float(1), float(4), float(0.25), 16],
  ['(f/ x y)', 0, 0, NAN, 16, { overflow: 1 }],
  ['(f-root x)', float(9), 0, float(3), 16],
  ['(f-compare x y)', float(-1), float(1), -1, 4],
  ['(f-compare x y)', float(-0), 0, 0, 4],
  ['(f-compare x y)', NAN, 0, 2, 4],
  ['(to-float x)', -3, 0, float(-3), 4],
  ['(from-float x)', float(-2.9), 0, -2, 4],
  ['(from-float x)', float(3e9), 0, 0, 4, { overflow: 1 }],
  ['(dirty-test x y)', 0, 3, 0, 1],
  ['(dirty-clear x y)', 0, 3, 0, 1],
  ['(in x)', 5, 0, 128 * 1024, 1],
  ['(out x y)', 3, 0x70, 0x70, 1],
];

test.each(CASES)('%s of %j and %j is %j', (expression, x, y, result, cycles, more = {}) => {
  const { qBefore = 0, q = 0, overflow = 0, carry = 0 } = more;
  const run = (body) => {
    const rig = snippet(body).set({ x, y });
    rig.state.scalars[Scalar.Q] = qBefore;
    return { rig, timings: rig.timings() };
  };
  const { rig, timings } = run(`(set z ${expression})`);
  expect([rig.data('z'), rig.state.scalars[Scalar.Q], timings]).toEqual([result, q, [cycles]]);
  if (expression === 'x') return;
  const holds = (condition) => run(`(when (${condition} ${expression}) (halt 1))`).rig.haltCode;
  expect([holds('overflow?'), holds('carry?')]).toEqual([overflow, carry]);
});

test('every operation has a case', () => {
  const covered = new Set(CASES.map(([expression]) => expression.slice(1).split(' ')[0]));
  expect([...ALU_BY_NAME.keys()].filter((name) => !covered.has(name))).toEqual([]);
});

test.each([
  ['x', 0xc5, 0, 0x45],
  ['(keep x)', 0xc5, 0, 0xc5],
  ['(flagged x)', 0x05, 0, 0x85],
  ['(as 9 x)', 0xc5, 0, 9],
  ['(with-tag-of y x)', 0x05, 0x87, 7],
  ['(with-flag-of y x)', 0x05, 0x87, 0x85],
  ['(with-flag-of y x)', 0x85, 0x07, 0x05],
  ['(with-tag y x)', 0x05, 0x07, 0xf3],
])('%s with tags %i and %i has the tag %i', (expression, xTag, yTag, tag) => {
  const rig = snippet(`(set z ${expression})`).set({ x: [1, xTag], y: [0x1f3, yTag] });
  expect(rig.run().word('z')).toEqual([1, tag]);
});

// The condition, then x and y for which it holds, and x and y for which it does not.
test.each([
  ['(= x y)', [1, 2], [1, 3], 1, 2],
  ['(< x y)', -1, 0, 0, 0],
  ['(u< x y)', 0, -1, -1, 0],
  ['(same? x y)', [1, 0x82], [1, 2], [1, 2], [1, 3]],
  ['(bits? x y)', 6, 3, 4, 3],
  ['(zero? (- x y))', 2, 2, 2, 1],
  ['(negative? (- x y))', 1, 2, 2, 2],
  ['(type? x 5)', [0, 0xc5], 0, [0, 4], 0],
  ['(type-below? x 5)', [0, 0x84], 0, [0, 5], 0],
  ['(same-type? x y)', [1, 0x85], [2, 5], [1, 4], [1, 5]],
  ['(types? x y 5)', [0, 5], [0, 5], [0, 5], [0, 4]],
  ['(fits? (+ x y) 0)', MAX, 0, MAX, 1],
  ['(fits? (+ x y) 0)', 1, 1, 1, [1, 2]],
  ['(index? x y 0)', 2, [3, 9], -1, 3],
  ['(index? x y 0)', 0, 1, [0, 1], 1],
  ['(flag? x)', [0, 0x80], 0, [0, 0x7f], 0],
])('%s holds of %j and %j', (condition, x, y, otherX, otherY) => {
  const outcome = (words) => snippet(`(when ${condition} (halt 1))`).set(words).run().haltCode;
  expect([outcome({ x, y }), outcome({ x: otherX, y: otherY })]).toEqual([1, 0]);
});
