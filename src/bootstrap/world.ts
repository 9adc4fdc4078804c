/** The ROM's sources, evaluated on the host. What they leave in the heap becomes the ROM. */

import type { Position } from '../sexp/datum.js';
import { formatPosition, SourceError } from '../sexp/source-error.js';
import { Evaluator } from './evaluator.js';
import { Heap } from './heap.js';
import { type Constants, Layout } from './layout.js';
import { installNatives } from './natives.js';
import { readForms } from './syntax.js';
import { Cons, type HeapObject, itemsOf, LispError, type Value } from './values.js';

/** For each form that defines a name, what the name then stands for. */
const DEFINERS: ReadonlyMap<string, string> = new Map([
  ['defun', 'operator'],
  ['defmacro', 'operator'],
  ['define-primitive', 'operator'],
  ['defvar', 'variable'],
  ['defparameter', 'variable'],
  ['defconstant', 'variable'],
]);

/** Gives an error of the Lisp program the position of the form that it came from. */
export function locating<Result>(at: Position | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw at && error instanceof LispError ? new SourceError(at, error.message) : error;
  }
}

export class World {
  readonly heap: Heap;
  readonly evaluator: Evaluator;
  /** The names defined between `(private)` and `(public)` or the end of a file. */
  readonly privateNames = new Set<HeapObject>();
  private readonly definitions = new Map<string, Position>();
  private isPrivate = false;

  constructor(constants: Constants) {
    this.heap = new Heap(new Layout(constants));
    this.evaluator = new Evaluator(this.heap);
    installNatives(this.evaluator);
  }

  /** Gives the value of the last form. */
  load(text: string, file: string): Value {
    let result: Value = null;
    this.isPrivate = false;
    for (const { value, at } of readForms(this.heap, text, file)) {
      result = locating(at, () => this.evaluateTopLevel(value, at));
    }
    return result;
  }

  /** Where the function or macro was defined. */
  positionOf(name: Value): Position | undefined {
    return this.heap.isSymbol(name) ? this.definitions.get(this.key('operator', name)) : undefined;
  }

  private evaluateTopLevel(form: Value, at: Position): Value {
    if (!(form instanceof Cons && this.heap.isSymbol(form.car))) {
      return this.evaluator.evaluate(form);
    }
    const operator = this.heap.spelling(form.car);
    const args = itemsOf(form.cdr);
    if (operator === 'progn') {
      return args.map((subform) => this.evaluateTopLevel(subform, at)).at(-1) ?? null;
    }
    if (operator === 'private' || operator === 'public') {
      this.isPrivate = operator === 'private';
      return null;
    }
    const role = DEFINERS.get(operator);
    if (role && this.heap.isSymbol(args[0])) this.recordDefinition(role, args[0], at);
    const expansion = role ? undefined : this.evaluator.expand(form);
    if (expansion !== undefined) return this.evaluateTopLevel(expansion, at);
    return this.evaluator.evaluate(form);
  }

  private recordDefinition(role: string, name: HeapObject, at: Position): void {
    const earlier = this.definitions.get(this.key(role, name));
    if (earlier) {
      throw new LispError(
        `${this.heap.show(name)} is defined already, at ${formatPosition(earlier)}`,
      );
    }
    this.definitions.set(this.key(role, name), at);
    if (this.isPrivate && !this.heap.spelling(name).startsWith('%')) this.privateNames.add(name);
  }

  private key(role: string, name: HeapObject): string {
    return `${role} ${this.heap.show(this.heap.note(name, 'home'))} ${this.heap.spelling(name)}`;
  }
}
