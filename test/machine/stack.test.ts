import { expect, test } from 'vitest';
import { Scalar } from '../../src/machine/state.js';
import { STACK_WORDS, snippet } from './rig.js';

test('the stack grows downward, a word a cycle', () => {
  const rig = snippet('(push 1) (push 2) (push 3) (set x pop) (set y (stack 1))');
  expect(rig.timings()).toEqual([1, 1, 1, 1, 1]);
  expect([rig.data('x'), rig.data('y'), rig.state.scalars[Scalar.Sp]]).toEqual([3, 1, -2]);
});

test('one microinstruction reads and writes it, counting from sp after the pop', () => {
  const rig = snippet('(push 1) (push 2) (push (+ pop 5)) (set (stack 0) pop)').run();
  expect([rig.stackWord(), rig.state.scalars[Scalar.Sp]]).toEqual([[7, 0], -1]);
});

test('a push of B keeps the flag, and one through the ALU clears it', () => {
  const rig = snippet('(push x) (& (set y 1) (push x))').set({ x: [5, 0x83] });
  expect([rig.run().stackWord(1), rig.stackWord(0)]).toEqual([
    [5, 3],
    [5, 0x83],
  ]);
});

test('operand, si and di address it too', () => {
  const rig = snippet(`(push 1) (push 2) (set si sp) (set di -10)
    (set di++ si++) (set di++ si++) (set y (si -1)) (set (di 1) y)
    (set operand 1) (set x (stack operand)) (set sp -10)`).run();
  expect([0, 1, 2, 3].map((offset) => rig.stackWord(offset)[0])).toEqual([2, 1, 0, 1]);
  expect(rig.data('x')).toBe(1);
});

test('addresses are relative to spbas, and wrap round', () => {
  const rig = snippet(`(set spbas 1) (push 1) (push 2)
    (set spbas 0) (set sp ${STACK_WORDS - 1}) (set x pop) (set y pop)`).run();
  expect([rig.data('x'), rig.data('y')]).toEqual([2, 1]);
});

test('a write sets both dirty flags of its D-block, and each is cleared alone', () => {
  const rig = snippet(`(set sp 129) (push 0)
    (push (dirty-test 127 3)) (set x pop)
    (set y (dirty-clear 255 1)) (set z (dirty-test 128 3)) (set p (dirty-test 256 3))`).run();
  expect(['x', 'y', 'z', 'p'].map((name) => rig.data(name))).toEqual([0, 1, 2, 0]);
});

test('a read leaves the dirty flags alone', () => {
  expect(snippet('(do pop) (set x (dirty-test 0 3)) (halt x)').run().haltCode).toBe(0);
});

test('the stack hap holds just while sp is past sbr', () => {
  const rig = snippet(`(set sbr -1) (push 0) (set x hap)
    (push 0) (set hap-clear -1) (set y hap) (do pop) (set z hap)`).run();
  expect(['x', 'y', 'z'].map((name) => rig.data(name))).toEqual([0, 1, 0]);
});
