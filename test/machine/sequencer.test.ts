import { expect, test } from 'vitest';
import { Counter } from '../../src/machine/codes.js';
import { MachineFault } from '../../src/machine/fault.js';
import { Scalar } from '../../src/machine/state.js';
import { snippet } from './rig.js';

const CASES = '(table cases 64 (2 (halt 2)) (5 (halt 5)) (else (halt -1)))';

test('calls and returns take no cycles of their own', () => {
  const rig = snippet(
    '(& (set x 1) (call s)) (call-if (= x 0) s)',
    '(routine s (return-if (= x 0)) (& (set x (+ x 1)) (return)))',
  );
  expect(rig.timings()).toEqual([1, 1, 1, 1]);
  expect([rig.data('x'), rig.state.scalars[Scalar.MicroDepth]]).toEqual([2, 0]);
});

test('the micro-stack can be pushed and popped as data', () => {
  const rig = snippet(
    '(call s) (halt 1) there (halt x)',
    '(routine s (set x micro-stack) (set micro-stack (address-of reset:there)) (return))',
  );
  expect([rig.run().haltCode, rig.state.cycles]).toEqual([1, 5]);
});

test.each([
  ['(set x (as 5 2)) (set x (flagged x)) (switch-type x cases)', 5],
  ['(set x 12) (switch (+ x 1) 3 cases)', 5],
  ['(set psw #b111011) (switch-psw #b1100 cases)', 2],
  ['(set psw #b0111) (call-psw #b0101 cases)', 5],
  ['(goto-address (+ (address-of cases) 2))', 2],
])('%s goes to case %i', (body, code) => {
  expect(snippet(`${body} ${CASES}`).run().haltCode).toBe(code);
});

test('a branch on psw sees what its own microinstruction wrote', () => {
  expect(snippet(`(& (set psw 2) (switch-psw 3 cases)) ${CASES}`).run().haltCode).toBe(2);
});

test('a trap that is taken changes nothing, and a branch does', () => {
  const after = (verb) => {
    const rig = snippet(`(push 7) (& (set x pop) (write p pop) (${verb} (= pop 7) on)) on`).run();
    return [rig.data('x'), rig.memoryWord(0)[0], rig.state.scalars[Scalar.Sp]];
  };
  expect(after('trap-if')).toEqual([0, 0, -1]);
  expect(after('goto-if')).toEqual([7, 7, 0]);
});

test('only conditional branches are counted', () => {
  const { totals } = snippet('(goto on) on (loop (set x (+ x 1)) (until (= x 4)))').run().state;
  expect([totals[Counter.BranchesTaken], totals[Counter.BranchesNotTaken]]).toEqual([3, 1]);
});

test.each([
  ['(nop) (return)', 'the micro-stack is empty', 1, 1],
  ['(call reset)', 'the micro-stack overflowed', 0, 32],
  ['(set micro-depth 33)', 'the micro-stack cannot be 33 deep', 0, 0],
  ['(read -1)', 'address -1 is outside main memory', 0, 0],
  ['(set p 131072) (write p x)', 'address 131072 is outside main memory', 1, 1],
  ['(goto-address 99)', 'there is no microinstruction at 99', 99, 1],
  ['(raw (alu 63))', 'illegal microinstruction: ALU code 63 is spare', 0, 0],
  ['(raw (a 71) (b 71))', 'illegal microinstruction: it reads the stack twice', 0, 0],
  ['(redispatch 7)', 'byte code 7 has no microcode', 0, 0],
  ['(set hap 8) (dispatch)', 'a hap has no microcode', 1, 1],
  ['(do (in 15))', 'port 15 cannot be read', 0, 0],
  ['(out 16 0)', 'port 16 cannot be written', 0, 0],
])('%s faults', (body, message, address, cycle) => {
  const fault = new MachineFault(message, address, cycle);
  expect(() => snippet(body).run()).toThrow(fault);
});
