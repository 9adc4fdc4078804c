/** The microprogram, and the addresses at which the sequencer enters it. */

import { decode, type Microinstruction } from './fields.js';
import { ALU_OPERATIONS } from './mnemonics.js';
import { mayTrap, usesCodeBuffer, usesMemoryData, whyIllegal } from './usage.js';

export const OPCODE_COUNT = 256;
/** In place of an entry that the microprogram does not have. Going there is a fault. */
export const NO_ENTRY = -1;

export interface ControlStore {
  /** Ten bytes for each microinstruction. */
  readonly words: Uint8Array;
  readonly resetEntry: number;
  readonly interruptEntry: number;
  /** Where a dispatch goes instead, while a hap bit is set. */
  readonly hapEntry: number;
  /** The entry of each byte-code opcode. */
  readonly opcodeEntries: readonly number[];
}

/** A microinstruction with the facts that the engines would otherwise work out at every step. */
export interface Predecoded extends Microinstruction {
  readonly illegal: string | undefined;
  readonly cycles: number;
  readonly usesMemoryData: boolean;
  readonly usesCodeBuffer: boolean;
  readonly mayTrap: boolean;
}

/** The fields are named one by one: a spread gives objects of many shapes, which are slow to use. */
export function predecode(store: ControlStore): Predecoded[] {
  return decode(store.words).map((instruction) => ({
    a: instruction.a,
    b: instruction.b,
    d: instruction.d,
    alu: instruction.alu,
    tagOp: instruction.tagOp,
    type: instruction.type,
    pushB: instruction.pushB,
    memory: instruction.memory,
    m: instruction.m,
    sequence: instruction.sequence,
    condition: instruction.condition,
    negate: instruction.negate,
    k: instruction.k,
    target: instruction.target,
    illegal: whyIllegal(instruction),
    cycles: ALU_OPERATIONS[instruction.alu]?.cycles ?? 1,
    usesMemoryData: usesMemoryData(instruction),
    usesCodeBuffer: usesCodeBuffer(instruction),
    mayTrap: mayTrap(instruction),
  }));
}
