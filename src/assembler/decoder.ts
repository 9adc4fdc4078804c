/** Gives the text of single microinstructions, each checked by assembling it again. */

import type { Image } from '../image/image.js';
import { Operand, Sequence } from '../machine/codes.js';
import { decode, FIELDS, type Microinstruction } from '../machine/fields.js';
import { constantSource, targetOf, whyIllegal } from '../machine/usage.js';
import { readAll } from '../sexp/reader.js';
import { parseClauses } from './clauses.js';
import { Definitions } from './definitions.js';
import { branchesToTarget } from './flow.js';
import { type Form, FormError } from './form.js';
import { Naming } from './naming.js';
import type { Scope } from './operands.js';
import { packIfPossible, withAddress } from './pack.js';
import { rawSpelling, spellingsOf, type Wording } from './spellings.js';

export interface Decoded {
  /** One form that assembles to the very bits. */
  readonly text: string;
  /** For a `raw` form: roughly what it does, or why the machine refuses it. */
  readonly remark?: string;
}

/** What the target field is taken to mean. */
interface Reading {
  /** The address in it, if it holds one. */
  readonly referent: number | undefined;
  readonly isAddressTaken: boolean;
}

function scopeFor(naming: Naming): Scope {
  const definitions = new Definitions();
  const form: Form = { kind: 'list', items: [], at: { file: '', line: 1, column: 1 } };
  for (const [name, value] of naming.constants) definitions.defineConstant(name, form, () => value);
  for (const name of naming.registers) definitions.defineRegister(name, form);
  return { definitions, localCode: () => undefined };
}

export class Decoder {
  readonly instructions: readonly Microinstruction[];
  readonly naming: Naming;
  private readonly scope: Scope;

  constructor({ store, symbols }: Pick<Image, 'store' | 'symbols'>) {
    this.instructions = decode(store.words);
    this.naming = new Naming(symbols, this.instructions.length);
    this.scope = scopeFor(this.naming);
  }

  decodeAt(address: number): Decoded {
    const instruction = this.instructions[address];
    const text = rawSpelling(instruction);
    const illegal = whyIllegal(instruction);
    if (illegal) return { text, remark: `illegal: ${illegal}` };
    let remark: string | undefined;
    for (const reading of this.readingsOf(instruction, address)) {
      for (const spelling of spellingsOf(instruction, this.wordingOf(reading, address))) {
        if (this.assemblesTo(spelling, instruction, reading.referent)) return { text: spelling };
        remark ??= spelling;
      }
    }
    return { text, remark };
  }

  /** A wide constant is taken for a number first, unless control is about to go there. */
  private readingsOf(instruction: Microinstruction, address: number): Reading[] {
    const { a, b, d, sequence } = instruction;
    const target = branchesToTarget(instruction) ? targetOf(instruction, address) : undefined;
    const asNumber = { referent: target, isAddressTaken: false };
    if (a !== Operand.Wide && b !== Operand.Wide) return [asNumber];
    const wide = constantSource(instruction, Operand.Wide);
    if (target !== undefined && target !== wide) return [asNumber];
    const asAddress = { referent: wide, isAddressTaken: true };
    const isJumpedTo = sequence === Sequence.Indirect || d === Operand.MicroStack;
    return isJumpedTo ? [asAddress, asNumber] : [asNumber, asAddress];
  }

  private wordingOf({ referent, isAddressTaken }: Reading, address: number): Wording {
    const { naming } = this;
    const label = referent === undefined ? undefined : naming.reference(referent, address);
    return {
      register: (index) => naming.registers[index],
      type: (type) => naming.member('type', type),
      port: (port) => naming.member('port', port),
      target: label ?? String(referent),
      address: isAddressTaken ? label : undefined,
    };
  }

  private assemblesTo(text: string, wanted: Microinstruction, referent = 0): boolean {
    try {
      const packed = packIfPossible(parseClauses(readAll(text, '')[0], this.scope));
      if (!packed) return false;
      const made = packed.target ? withAddress(packed, referent) : packed.instruction;
      return FIELDS.every(({ name }) => made[name] === wanted[name]);
    } catch (error) {
      if (error instanceof FormError) return false;
      throw error;
    }
  }
}
