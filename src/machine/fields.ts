/** The 80-bit microinstruction: one table of fields drives its encoding and decoding. */

import { type Alu, type MemoryOp, Operand, type Sequence, type TagOp } from './codes.js';

export interface Microinstruction {
  readonly a: number;
  readonly b: number;
  readonly d: number;
  readonly alu: Alu;
  readonly tagOp: TagOp;
  readonly type: number;
  readonly pushB: number;
  readonly memory: MemoryOp;
  readonly m: number;
  readonly sequence: Sequence;
  readonly condition: number;
  readonly negate: number;
  readonly k: number;
  readonly target: number;
}

export interface Field {
  readonly name: keyof Microinstruction;
  readonly bits: number;
  readonly signed?: true;
  readonly meaning: string;
}

/** From the most significant bit down. */
export const FIELDS: readonly Field[] = [
  { name: 'a', bits: 7, meaning: 'source A' },
  { name: 'b', bits: 7, meaning: 'source B' },
  { name: 'd', bits: 7, meaning: 'where the result goes' },
  { name: 'alu', bits: 6, meaning: "the operation that makes the result's data" },
  { name: 'tagOp', bits: 3, meaning: "the operation that makes the result's tag" },
  { name: 'type', bits: 6, meaning: 'a type, for the tag operation and the condition' },
  { name: 'pushB', bits: 1, meaning: 'pushes B, whole' },
  { name: 'memory', bits: 3, meaning: 'the memory operation' },
  { name: 'm', bits: 6, meaning: 'the register that holds its address' },
  { name: 'sequence', bits: 4, meaning: 'the sequencer operation' },
  { name: 'condition', bits: 5, meaning: 'its condition, or the mask or width of a switch' },
  { name: 'negate', bits: 1, meaning: 'reverses the condition' },
  { name: 'k', bits: 10, signed: true, meaning: 'a constant, or a stack or memory offset' },
  { name: 'target', bits: 14, meaning: 'a branch target in the same page' },
];

export const MICROINSTRUCTION_BYTES = 10;

/** The microinstruction that only takes a cycle. */
export const NO_OPERATION: Microinstruction = {
  a: Operand.None,
  b: Operand.None,
  d: Operand.None,
  alu: 0,
  tagOp: 0,
  type: 0,
  pushB: 0,
  memory: 0,
  m: 0,
  sequence: 0,
  condition: 0,
  negate: 0,
  k: 0,
  target: 0,
};

/** Packs microinstructions into ten bytes each, most significant first. */
export function encode(instructions: readonly Microinstruction[]): Uint8Array {
  const bytes = new Uint8Array(instructions.length * MICROINSTRUCTION_BYTES);
  let written = 0;
  let held = 0;
  let heldBits = 0;
  for (const instruction of instructions) {
    for (const field of FIELDS) {
      held = (held << field.bits) | fieldBits(field, instruction[field.name]);
      heldBits += field.bits;
      while (heldBits >= 8) {
        heldBits -= 8;
        bytes[written++] = held >>> heldBits;
      }
    }
  }
  return bytes;
}

function fieldBits(field: Field, value: number): number {
  const lowest = field.signed ? -(1 << (field.bits - 1)) : 0;
  if (!Number.isInteger(value) || value < lowest || value >= lowest + (1 << field.bits)) {
    throw new RangeError(`${value} does not fit the ${field.bits}-bit field ${field.name}`);
  }
  return value & ((1 << field.bits) - 1);
}

export function decode(bytes: Uint8Array): Microinstruction[] {
  const instructions: Microinstruction[] = [];
  let read = 0;
  let held = 0;
  let heldBits = 0;
  while (read < bytes.length) {
    const values: Record<keyof Microinstruction, number> = { ...NO_OPERATION };
    for (const field of FIELDS) {
      while (heldBits < field.bits) {
        held = (held << 8) | bytes[read++];
        heldBits += 8;
      }
      const atTop = held << (32 - heldBits);
      values[field.name] = field.signed ? atTop >> (32 - field.bits) : atTop >>> (32 - field.bits);
      heldBits -= field.bits;
    }
    instructions.push(values);
  }
  return instructions;
}
