/** The names that hold throughout a microprogram: constants, global registers, aliases, macros. */

import { REGISTER_COUNT } from '../machine/timing.js';
import { CONSTANT_OPERATORS } from './arithmetic.js';
import { argumentsOf, type Form, FormError, fail, failDuplicate, headOf, show } from './form.js';
import { Macros } from './macros.js';
import { BUILT_IN_CONSTANTS, isSpecialRegister } from './vocabulary.js';

/** A name with no definition, though one may yet come. */
export class UndefinedConstant extends FormError {}

interface Constant {
  readonly form: Form;
  readonly compute: () => number;
  value?: number;
  computing?: boolean;
}

export class Definitions {
  readonly macros: Macros = new Macros((form) => this.evaluate(form));
  readonly registers = new Map<string, number>();
  /** Each is computed when first needed, so that their order does not matter. */
  readonly constants = new Map<string, Constant>();
  zeroRegister: number | undefined;

  private readonly aliases = new Map<string, Form>();
  private readonly definedAt = new Map<string, Form>();

  /** Fails if the name already stands for a value. */
  checkUnused(name: string, form: Form): void {
    if (isSpecialRegister(name)) fail(form, `${name} is already a special register`);
    if (BUILT_IN_CONSTANTS.has(name)) fail(form, `${name} is already a built-in constant`);
    const earlier = this.definedAt.get(name);
    if (earlier) failDuplicate(form, name, earlier);
  }

  defineConstant(name: string, form: Form, compute: () => number): void {
    this.claim(name, form);
    this.constants.set(name, { form, compute });
  }

  defineRegister(name: string, form: Form): void {
    if (this.registers.size === REGISTER_COUNT) {
      fail(form, `there are only ${REGISTER_COUNT} registers`);
    }
    this.claim(name, form);
    this.registers.set(name, this.registers.size);
  }

  defineAlias(name: string, form: Form, register: Form): void {
    const meaning = this.resolve(register);
    if (meaning.kind === 'symbol' && meaning.name === name) {
      fail(form, `${name} is an alias of itself`);
    }
    this.claim(name, form);
    this.aliases.set(name, meaning);
  }

  /** The one form that an operand stands for, past macros and aliases. */
  resolve(form: Form): Form {
    const expanded = this.macros.expandToOne(form);
    const meaning = expanded.kind === 'symbol' && this.aliases.get(expanded.name);
    return meaning
      ? this.resolve({ ...meaning, at: expanded.at, expansion: expanded.expansion })
      : expanded;
  }

  isConstant(written: Form): boolean {
    const form = this.resolve(written);
    if (form.kind === 'symbol') {
      return this.constants.has(form.name) || BUILT_IN_CONSTANTS.has(form.name);
    }
    if (form.kind !== 'list') return form.kind === 'number';
    const isOperator = CONSTANT_OPERATORS.has(headOf(form));
    return isOperator && form.items.slice(1).every((item) => this.isConstant(item));
  }

  /** The value of a constant, which `use` refers to. */
  valueOf(name: string, use: Form): number {
    const constant = this.constants.get(name);
    if (!constant) {
      const builtIn = BUILT_IN_CONSTANTS.get(name);
      if (builtIn !== undefined) return builtIn;
      throw new UndefinedConstant(use, `there is no constant named ${name}`);
    }
    if (constant.value !== undefined) return constant.value;
    if (constant.computing) fail(constant.form, `${name} is defined in terms of itself`);
    constant.computing = true;
    try {
      constant.value = constant.compute();
    } finally {
      constant.computing = false;
    }
    return constant.value;
  }

  evaluate(written: Form): number {
    const form = this.resolve(written);
    if (form.kind === 'number') return form.value;
    if (form.kind === 'symbol') return this.valueOf(form.name, form);
    const operator = CONSTANT_OPERATORS.get(headOf(form));
    if (!operator) fail(form, `${show(form)} is not a constant expression`);
    const values = argumentsOf(form, operator.least, operator.most).map((item) =>
      BigInt(this.evaluate(item)),
    );
    let value: number;
    try {
      value = Number(operator.apply(values));
    } catch (error) {
      fail(form, (error as RangeError).message);
    }
    return Number.isSafeInteger(value) ? value : fail(form, `${show(form)} is too large`);
  }

  /** Evaluates a constant that must lie from `low` to `high`. `what` names it in the error. */
  evaluateWithin(form: Form, low: number, high: number, what: string): number {
    const value = this.evaluate(form);
    if (value >= low && value <= high) return value;
    return fail(form, `${what} must be from ${low} to ${high}, not ${value}`);
  }

  private claim(name: string, form: Form): void {
    this.checkUnused(name, form);
    this.definedAt.set(name, form);
  }
}
