/**
 * Random microprograms over every code of every field. Left wholly to chance they would fault
 * within a few cycles, so most microinstructions are tamed: their addresses are kept in range.
 */

import { Alu, MemoryOp, Operand, Port, Sequence } from '../../src/machine/codes.js';
import { NO_ENTRY, OPCODE_COUNT } from '../../src/machine/control-store.js';
import { FIELDS, type Microinstruction, NO_OPERATION } from '../../src/machine/fields.js';
import {
  ALU_OPERATIONS,
  CONDITIONS,
  MEMORY_OPERATIONS,
  OPERANDS,
  SEQUENCES,
  TAG_OPERATIONS,
} from '../../src/machine/mnemonics.js';
import { isConditional, whyIllegal } from '../../src/machine/usage.js';
import type { Dice } from './dice.js';
import { ALWAYS, storeOf } from './pair.js';
import type { Theme } from './themes.js';

export const PROGRAM_LENGTH = 128;
/** Registers that tame microinstructions keep inside main memory, and one that masks them. */
export const POINTERS = [60, 61, 62];
export const POINTER_MASK = 63;
const DATA_REGISTERS = 6;

type Draft = { -readonly [Name in keyof Microinstruction]: number };

const codesOf = (table: object) => Object.keys(table).map(Number);
const small = (value: number) => 104 + value;

const SPECIALS = codesOf(OPERANDS);
const PORT_OPERATIONS = [Alu.Input, Alu.Output];
const OPERATIONS = codesOf(ALU_OPERATIONS).filter((alu) => !PORT_OPERATIONS.includes(alu));
const COMMON_OPERATIONS = [Alu.A, Alu.A, Alu.B, Alu.Add, Alu.Subtract, Alu.Xor];
const RARE_SEQUENCES = [Sequence.Resume, Sequence.Idle];
const BRANCHES = codesOf(SEQUENCES).filter((sequence) => !RARE_SEQUENCES.includes(sequence));

function operand(dice: Dice) {
  return dice.chance(0.5) ? dice.below(DATA_REGISTERS) : dice.pick(SPECIALS);
}

function source(dice: Dice) {
  return dice.chance(0.1) ? small(dice.below(32) - 8) : operand(dice);
}

function anyDraft(dice: Dice): Draft {
  const branches = dice.chance(0.5);
  return {
    a: source(dice),
    b: source(dice),
    d: operand(dice),
    alu: dice.pick(dice.chance(0.5) ? COMMON_OPERATIONS : OPERATIONS),
    tagOp: dice.pick(codesOf(TAG_OPERATIONS)),
    type: dice.tag() & 0x3f,
    pushB: Number(dice.chance(0.15)),
    memory: dice.chance(0.35) ? dice.pick(codesOf(MEMORY_OPERATIONS)) : MemoryOp.None,
    m: dice.pick(POINTERS),
    sequence: branches ? dice.pick(BRANCHES) : Sequence.Jump,
    condition: branches && dice.chance(0.8) ? dice.pick(codesOf(CONDITIONS)) : 0,
    negate: branches ? dice.below(2) : 0,
    k: dice.chance(0.7) ? dice.below(8) : dice.below(1024) - 512,
    target: dice.below(PROGRAM_LENGTH),
  };
}

function masked(draft: Draft, mask: number): Draft {
  return { ...draft, alu: Alu.And, b: Operand.K, k: mask };
}

function tameSwitch(dice: Dice, draft: Draft): Draft {
  if (isConditional(draft)) return draft;
  const condition = draft.sequence === Sequence.Switch ? dice.below(7) : 1 + dice.below(15);
  return { ...draft, condition, target: dice.below(PROGRAM_LENGTH - 64) };
}

function tameResult(dice: Dice, draft: Draft): Draft {
  if (draft.d === Operand.MicroDepth) return masked(draft, 15);
  if (draft.d === Operand.MicroStack || draft.sequence === Sequence.Indirect) {
    return masked(draft, PROGRAM_LENGTH - 1);
  }
  if (draft.memory === MemoryOp.ReadResult || dice.chance(0.05)) {
    return { ...draft, alu: Alu.And, b: POINTER_MASK, d: dice.pick([draft.d, ...POINTERS]) };
  }
  return draft.memory === MemoryOp.None ? draft : { ...draft, k: Math.abs(draft.k) % 512 };
}

/** What keeps a program lively: it undoes haps and a deep micro-stack, and uses the devices. */
function housekeeping(dice: Dice): Partial<Draft> {
  const { Timer, EventTake, InterruptPending, FirstCounter } = Port;
  const device = dice.pick([
    { alu: Alu.Output, a: small(Timer), b: Operand.K, k: dice.below(512) },
    { alu: Alu.Output, a: small(InterruptPending), b: small(-1) },
    { alu: Alu.Input, a: small(dice.pick([Timer, EventTake, FirstCounter + dice.below(6)])), d: 0 },
    { sequence: Sequence.Idle },
  ]);
  if (dice.chance(0.06)) return device;
  return dice.pick([
    { d: Operand.MicroDepth, a: small(16) },
    { d: Operand.MicroDepth, a: small(8) },
    { d: Operand.HapClear, a: small(-1) },
    { d: Operand.Sbr, a: Operand.Sp, alu: Alu.Subtract, b: small(dice.below(8)) },
    { d: Operand.Pc, a: dice.pick(POINTERS) },
  ]);
}

function arbitraryBits(dice: Dice): Draft {
  const draft = { ...NO_OPERATION } as Draft;
  for (const { name, bits, signed } of FIELDS) {
    draft[name] = dice.below(1 << bits) - (signed ? 1 << (bits - 1) : 0);
  }
  return draft;
}

function randomInstruction(dice: Dice, wildness: number): Partial<Draft> {
  if (dice.chance(wildness / 4)) return arbitraryBits(dice);
  if (dice.chance(0.15)) return housekeeping(dice);
  const isWild = dice.chance(wildness);
  for (;;) {
    const draft = isWild ? anyDraft(dice) : tameResult(dice, tameSwitch(dice, anyDraft(dice)));
    if (!whyIllegal(draft)) return draft;
  }
}

/** `wildness` is the share of microinstructions, and of entries, that are free to fault. */
export function randomStore(dice: Dice, wildness: number, theme?: Theme) {
  const body = Array.from({ length: PROGRAM_LENGTH }, () =>
    theme && dice.chance(0.85) ? theme(dice) : randomInstruction(dice, wildness),
  );
  const interruptHandler = [
    { alu: Alu.Output, a: small(Port.InterruptPending), b: small(-1) },
    { alu: Alu.Add, a: 0, b: Operand.Cycles, d: 0 },
    { sequence: Sequence.Resume },
  ];
  const handlers = Array.from({ length: 12 }, () => dice.below(PROGRAM_LENGTH));
  const entry = () => (dice.chance(wildness) ? NO_ENTRY : dice.pick(handlers));
  return storeOf([...body, { ...ALWAYS, target: 0 }, ...interruptHandler], {
    interruptEntry: PROGRAM_LENGTH + 1,
    hapEntry: dice.chance(4 * wildness) ? NO_ENTRY : dice.below(PROGRAM_LENGTH),
    opcodeEntries: Array.from({ length: OPCODE_COUNT }, entry),
  });
}
