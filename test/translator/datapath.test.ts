import { describe, expect, it } from 'vitest';
import {
  Alu,
  Condition,
  MemoryOp,
  Operand,
  Port,
  SMALL_CONSTANT_ZERO,
  TagOp,
} from '../../src/machine/codes.js';
import type { Microinstruction } from '../../src/machine/fields.js';
import { ALU_OPERATIONS, CONDITIONS, TAG_OPERATIONS } from '../../src/machine/mnemonics.js';
import { Dice, EDGE_VALUES } from './dice.js';
import { Pair, storeOf } from './pair.js';

const [POINTER, A, B, END] = [0, 1, 2, 3];
const EDGE_PAIRS = EDGE_VALUES.flatMap((a) => EDGE_VALUES.map((b) => [a, b]));
/** The first few come twice, since they run before the loop has been translated. */
const PAIRS = [...EDGE_PAIRS, ...EDGE_PAIRS.slice(0, 20)];

/**
 * Runs each microinstruction on each pair of edge values. Results, q and the ways of branches are
 * left on the stack, where they are compared.
 */
function expectAgreement(...instructions: Array<Partial<Microinstruction>>) {
  const program: Array<Partial<Microinstruction>> = [
    { memory: MemoryOp.Read, m: POINTER },
    { a: Operand.First, d: A, tagOp: TagOp.Keep },
    { a: Operand.Second, d: B, tagOp: TagOp.Keep },
  ];
  for (const instruction of instructions) {
    program.push(
      { a: POINTER, alu: Alu.Extract, b: Operand.Wide, target: 63, d: Operand.Q },
      { a: A, b: B, d: Operand.Stack, type: 1, target: program.length + 3, ...instruction },
      { a: Operand.Cycles, d: Operand.Stack },
      { a: Operand.Q, d: Operand.Stack },
    );
  }
  program.push(
    { alu: Alu.Add, a: POINTER, b: Operand.K, k: 2, d: POINTER },
    { a: POINTER, b: END, condition: Condition.Less, target: 0 },
    { alu: Alu.Output, a: SMALL_CONSTANT_ZERO + Port.Halt },
  );

  const pair = new Pair(storeOf(program));
  pair.each(({ state }) => {
    const dice = new Dice(1);
    for (const [address, data] of PAIRS.flat().entries()) state.store(address, data, dice.tag());
    state.registers[2 * END] = 2 * PAIRS.length;
  });
  expect(pair.run(1_000_000)).toBe('halted');
  expect(pair.translatedShare).toBeGreaterThan(0.95);
}

const entriesOf = (table: Record<number, { name: string }>) =>
  Object.entries(table).map(([code, { name }]) => [name, Number(code)] as const);

describe('translated code agrees with the reference engine on edge values', () => {
  const operations = entriesOf(ALU_OPERATIONS).filter(([, alu]) => alu < Alu.Input);
  it.each(operations)('for the operation %s and its flags', (_, alu) => {
    expectAgreement(
      { alu, k: 7, condition: Condition.Overflow },
      { alu, k: -3, condition: Condition.Carry },
    );
  });

  it.each(entriesOf(CONDITIONS))('for the condition %s', (_, condition) => {
    expectAgreement({ alu: Alu.Add, condition }, { alu: Alu.Subtract, condition, negate: 1 });
  });

  it.each(entriesOf(TAG_OPERATIONS))('for the tag operation %s', (_, tagOp) => {
    expectAgreement({ alu: Alu.A, tagOp }, { alu: Alu.B, tagOp }, { alu: Alu.Xor, tagOp });
  });
});
