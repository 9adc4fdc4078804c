/** Operands and places: reading them from the source, and the ways to encode each. */

import { Operand, SMALL_CONSTANT_BASE, SMALL_CONSTANT_ZERO } from '../machine/codes.js';
import { registerIndex } from '../machine/operands.js';
import { CONTROL_PAGE_WORDS, REGISTER_COUNT } from '../machine/timing.js';
import { isStackOperand } from '../machine/usage.js';
import { CONSTANT_OPERATORS } from './arithmetic.js';
import type { Definitions } from './definitions.js';
import { argumentsOf, type Form, fail, headOf, isSymbol, nameOf, show } from './form.js';
import { any, fields, type Need, NO_WAY, type Reference } from './needs.js';
import { ALU_BY_NAME, isSpecialRegister, SPECIAL_PLACES, SPECIAL_SOURCES } from './vocabulary.js';

/** Until registers are allocated, local number n has the operand code `FIRST_LOCAL + n`. */
export const FIRST_LOCAL = 128;

export const K_MIN = -512;
export const K_MAX = 511;
const SMALL_MIN = SMALL_CONSTANT_BASE - SMALL_CONSTANT_ZERO;
const SMALL_MAX = 127 - SMALL_CONSTANT_ZERO;
const WIDE_LIMIT = (K_MAX + 1) * CONTROL_PAGE_WORDS;

/** The names that one microinstruction can see. */
export interface Scope {
  readonly definitions: Definitions;
  /** The operand code of a local, named as `local` or `routine:local`. */
  localCode(name: string): number | undefined;
}

interface Coded {
  readonly kind: 'coded';
  readonly code: number;
  readonly k?: number;
}

export type Value =
  | Coded
  /** A signed 32-bit value. It has no form if the assembler derived it from another. */
  | { readonly kind: 'constant'; readonly value: number; readonly form?: Form }
  | { readonly kind: 'address'; readonly reference: Reference };

export type Slot = 'a' | 'b';

export function constant(value: number): Value {
  return { kind: 'constant', value: value | 0 };
}

export function constantOf(value: Value | undefined): number | undefined {
  return value?.kind === 'constant' ? value.value : undefined;
}

export function isGeneralRegister(value: Value): value is Coded {
  return value.kind === 'coded' && (value.code < REGISTER_COUNT || value.code >= FIRST_LOCAL);
}

/** Whether it holds a whole word. Anything else reads with a tag of 0. */
export function hasTag(value: Value): boolean {
  if (value.kind !== 'coded') return false;
  const { code } = value;
  return code >= FIRST_LOCAL || registerIndex(code) !== undefined || isStackOperand(code);
}

export function parseReference(form: Form, { definitions }: Scope): Reference {
  const label = definitions.macros.expandToOne(form);
  nameOf(label);
  return { form: label };
}

function parseCoded(form: Form, scope: Scope, use: 'operand' | 'place'): Coded | undefined {
  const { definitions } = scope;
  if (form.kind === 'symbol') {
    const { name } = form;
    const special = (use === 'place' ? SPECIAL_PLACES : SPECIAL_SOURCES).get(name);
    const code = scope.localCode(name) ?? definitions.registers.get(name) ?? special;
    if (code !== undefined) return { kind: 'coded', code };
    if (isSpecialRegister(name) || definitions.isConstant(form)) {
      fail(form, `${name} cannot be ${use === 'place' ? 'set' : 'read'}`);
    }
    fail(form, `there is no register or constant named ${name}`);
  }
  const head = headOf(form);
  if (head !== 'stack' && head !== (use === 'place' ? 'di' : 'si')) return undefined;
  const offset = definitions.resolve(argumentsOf(form, 1)[0]);
  if (head === 'stack' && isSymbol(offset, 'operand')) {
    return { kind: 'coded', code: Operand.StackAtOperand };
  }
  const k = definitions.evaluateWithin(offset, K_MIN, K_MAX, 'a stack offset');
  return { kind: 'coded', code: head === 'stack' ? Operand.StackAtK : Operand.StackAtIndex, k };
}

export function parsePlace(written: Form, scope: Scope): Coded {
  const form = scope.definitions.resolve(written);
  return parseCoded(form, scope, 'place') ?? fail(form, `${show(form)} cannot be set`);
}

export function parseOperand(written: Form, scope: Scope): Value {
  const { definitions } = scope;
  const form = definitions.resolve(written);
  if (definitions.isConstant(form)) {
    const value = definitions.evaluateWithin(form, -(2 ** 31), 2 ** 32 - 1, 'a constant');
    return { kind: 'constant', value: value | 0, form };
  }
  const head = headOf(form);
  if (head === 'address-of') {
    return { kind: 'address', reference: parseReference(argumentsOf(form, 1)[0], scope) };
  }
  const coded = parseCoded(form, scope, 'operand');
  if (coded) return coded;
  // A misspelt constant is the likelier mistake, so it is looked for first.
  if (CONSTANT_OPERATORS.has(head)) {
    for (const item of argumentsOf(form, 0, Infinity)) parseOperand(item, scope);
  }
  const hint = ALU_BY_NAME.has(head) ? '; it needs the ALU for itself' : '';
  return fail(form, `${show(form)} is not an operand${hint}`);
}

function wideForm(slot: Slot, code: Operand, wide: number): Need {
  const k = Math.floor(wide / CONTROL_PAGE_WORDS);
  return fields({ [slot]: code, k, target: wide - k * CONTROL_PAGE_WORDS });
}

/** The encodings of a constant, the cheapest first. */
export function constantForms(slot: Slot, value: number): Need[] {
  if (value >= SMALL_MIN && value <= SMALL_MAX) {
    return [fields({ [slot]: SMALL_CONSTANT_ZERO + value })];
  }
  const forms: Need[] = [];
  const highestBit = 31 - Math.clz32(value);
  if (value >= K_MIN && value <= K_MAX) forms.push(fields({ [slot]: Operand.K, k: value }));
  if (value === 1 << highestBit) forms.push(fields({ [slot]: Operand.Bit, k: highestBit }));
  if (value >= -WIDE_LIMIT && value < WIDE_LIMIT) forms.push(wideForm(slot, Operand.Wide, value));
  if ((value & 0xff) === 0) forms.push(wideForm(slot, Operand.High, value >> 8));
  return forms;
}

export function inField(field: Slot | 'd', { code, k }: Coded): Need {
  return fields(k === undefined ? { [field]: code } : { [field]: code, k });
}

/** Puts a value on source A or B. */
export function inSlot(slot: Slot, value: Value): Need {
  if (value.kind === 'coded') return inField(slot, value);
  if (value.kind === 'address') {
    return fields({ [slot]: Operand.Wide, k: value.reference, target: value.reference });
  }
  const forms = constantForms(slot, value.value);
  if (forms.length > 0) return any(...forms);
  if (!value.form) return NO_WAY;
  const hex = (value.value >>> 0).toString(16);
  return { kind: 'impossible', why: `#x${hex} is neither 24 bits wide nor a multiple of 256` };
}
