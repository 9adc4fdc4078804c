/**
 * Evaluates TAO on the host, by turning each form into a closure. It knows only the compiler's
 * special forms; the macros and the library are those of the ROM's own source.
 */

import { BINDING_FORMS } from './binding-forms.js';
import { CONTROL_FORMS } from './control-forms.js';
import type { Heap } from './heap.js';
import { Instructions, type Operation } from './instructions.js';
import { type Binding, type Code, Frame, Jump, type Operand, Scope } from './scope.js';
import {
  Cons,
  firstValue,
  type HeapObject,
  itemsOf,
  LispError,
  Procedure,
  type Result,
  type Value,
} from './values.js';

export type SpecialForm = (evaluator: Evaluator, args: Value[], scope: Scope) => Code;

function applying(operate: Operation, a?: Operand, b?: Operand, c?: Operand): Operand {
  if (a && b && c) return (frame) => operate(a(frame), b(frame), c(frame));
  if (a && b) return (frame) => operate(a(frame), b(frame), null);
  return (frame) => operate(a ? a(frame) : null, null, null);
}

export class Evaluator {
  /** Functions that the host has instead of, or before, those of the ROM. */
  readonly nativeFunctions = new Map<Value, Procedure>();
  /** Expanders that serve until the ROM defines a macro of the same name. */
  readonly seedMacros = new Map<Value, Procedure>();
  private readonly specialForms = new Map<Value, SpecialForm>();
  private readonly instructions: Instructions;
  private readonly functionSlot: number;
  /** Code that is known to give one value. */
  private readonly singleValued = new WeakSet<Code>();

  constructor(readonly heap: Heap) {
    this.instructions = new Instructions(heap);
    this.functionSlot = heap.layout.get('symbol.function');
    for (const [name, form] of Object.entries({ ...CONTROL_FORMS, ...BINDING_FORMS })) {
      this.specialForms.set(heap.symbol(name), form);
    }
  }

  evaluate(form: Value): Value {
    return this.operand(form, new Scope())(new Frame(undefined, []));
  }

  /** Calls the function that is written so, and gives its first value. */
  call(name: string, ...args: Value[]): Value {
    return firstValue(this.procedureOf(this.heap.symbol(name)).call(args));
  }

  /** What calling the value means: it may be a function or a symbol. */
  procedureOf(callee: Value): Procedure {
    if (callee instanceof Procedure) return callee;
    const native = this.nativeFunctions.get(callee);
    const found = native ?? (this.heap.isSymbol(callee) && callee.words[this.functionSlot]);
    if (found instanceof Procedure) return found;
    throw new LispError(`the function ${this.heap.show(callee)} is undefined`);
  }

  /** Expands a call of a global macro once; gives nothing for any other form. */
  expand({ car: name, cdr: args }: Cons): Value | undefined {
    if (!this.heap.isSymbol(name)) return undefined;
    const expander = this.heap.note(name, 'macro') ?? this.seedMacros.get(name);
    return expander instanceof Procedure ? firstValue(expander.call(itemsOf(args))) : undefined;
  }

  analyse(form: Value, scope: Scope): Code {
    if (this.heap.isSymbol(form)) return this.variable(form, scope);
    if (!(form instanceof Cons)) return () => form;
    const args = itemsOf(form.cdr);
    const local = scope.find('function', form.car);
    if (local) return this.application(this.lexical(local, scope), args, scope);
    const special = this.specialForms.get(form.car);
    if (special) return special(this, args, scope);
    const expansion = this.expand(form);
    if (expansion !== undefined) return this.analyse(expansion, scope);
    if (this.heap.isSymbol(form.car)) return this.globalCall(form.car, args, scope);
    return this.application(this.operand(form.car, scope), args, scope);
  }

  operand(form: Value, scope: Scope): Operand {
    const code = this.analyse(form, scope.nested()) as Operand;
    if (!(form instanceof Cons) || this.singleValued.has(code)) return code;
    // These two may give a word of values, which must reach its user whole.
    if (['%pack', '%instruction'].some((name) => form.car === this.heap.symbol(name))) return code;
    return (frame) => firstValue(code(frame));
  }

  sequence(forms: readonly Value[], scope: Scope): Code {
    const codes = forms.map((form) => this.analyse(form, scope));
    const last = codes.pop() ?? (() => null);
    if (codes.length === 0) return last;
    return (frame) => {
      for (const code of codes) {
        const result = code(frame);
        if (result instanceof Jump) return result;
      }
      return last(frame);
    };
  }

  lexical({ index, scope: home }: Binding, scope: Scope): Operand {
    const levels = scope.level - home.level;
    if (levels === 0) return (frame) => frame.slots[index];
    if (levels === 1) return (frame) => (frame.parent as Frame).slots[index];
    return (frame) => frame.outer(levels).slots[index];
  }

  instruction(opcode: Value, operand: Value, args: readonly Value[], scope: Scope): Operand {
    const operate = this.instructions.operation(opcode as number, operand as number);
    const [a, b, c] = args.map((form) => this.operand(form, scope));
    const code = this.shortcut(opcode, operand, operate, a, b) ?? applying(operate, a, b, c);
    if (opcode !== this.heap.layout.get('op.list-to-values')) this.singleValued.add(code);
    return code;
  }

  /** The commonest instructions have code of their own, which V8 can optimise apart. */
  private shortcut(
    opcode: Value,
    operand: Value,
    operate: Operation,
    a: Operand,
    b: Operand,
  ): Operand | undefined {
    const { layout, true: truth } = this.heap;
    switch (opcode) {
      case layout.get('op.car'):
        return (frame) => {
          const list = a(frame);
          return list instanceof Cons ? list.car : operate(list, null, null);
        };
      case layout.get('op.cdr'):
        return (frame) => {
          const list = a(frame);
          return list instanceof Cons ? list.cdr : operate(list, null, null);
        };
      case layout.get('op.test-eq'):
        return (frame) => (a(frame) === b(frame) ? truth : null);
      case layout.get('op.test-type'):
        if (operand === layout.get('type.nil'))
          return (frame) => (a(frame) === null ? truth : null);
    }
    return undefined;
  }

  private variable(name: HeapObject, scope: Scope): Operand {
    const binding = scope.find('variable', name);
    if (binding) return this.lexical(binding, scope);
    const { heap } = this;
    const slot = heap.layout.get('symbol.value');
    return () => {
      const value = name.words[slot];
      if (value === heap.unbound) throw new LispError(`the variable ${heap.show(name)} is unbound`);
      return value;
    };
  }

  private globalCall(name: HeapObject, args: readonly Value[], scope: Scope): Code {
    const [opcode, arity, operand] = itemsOf(this.heap.note(name, 'primitive'));
    if (arity === args.length) return this.instruction(opcode, operand, args, scope);
    const native = this.nativeFunctions.get(name);
    if (native) return this.application(() => native, args, scope);
    const slot = this.functionSlot;
    const callee = (): Value => (name.words[slot] instanceof Procedure ? name.words[slot] : name);
    return this.application(callee, args, scope);
  }

  private application(callee: Operand, args: readonly Value[], scope: Scope): Code {
    const operands = args.map((form) => this.operand(form, scope));
    return (frame): Result => {
      const values = new Array<Value>(operands.length);
      for (let index = 0; index < operands.length; index++) values[index] = operands[index](frame);
      return this.procedureOf(callee(frame)).call(values);
    };
  }
}
