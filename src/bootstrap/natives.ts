/** The little that the host must supply before the ROM's own definitions can run. */

import type { Evaluator } from './evaluator.js';
import { type Heap, type Home, invertCase } from './heap.js';
import {
  Cons,
  type HeapObject,
  itemsOf,
  LispError,
  listOf,
  Procedure,
  type Value,
} from './values.js';

type Native = (args: Value[]) => Value;

function fail(heap: Heap, [control, ...args]: Value[]): never {
  if (control === undefined) throw new LispError('error was called');
  const message = heap.textOf(control).replace(/~[ads]/g, () => heap.show(args.shift() ?? null));
  throw new LispError(message);
}

function intern(heap: Heap, [name, home]: Value[]): Value {
  const spelling = invertCase(heap.textOf(name));
  if (home !== null) return heap.symbol(spelling, heap.spelling(home as HeapObject) as Home);
  return spelling === 'nil' ? null : heap.symbol(spelling);
}

/** A list of (value . name) for an enum of the microcode. */
function layoutMembers(heap: Heap, group: string): Value {
  const { layout } = heap;
  const entry = (name: string) => new Cons(layout.peek(`${group}.${name}`), heap.string(name));
  return listOf(layout.members(group).map(entry));
}

/** These stand in for functions of the ROM that need the machine's stack, memory or code. */
function nativeFunctions(heap: Heap): Record<string, Native> {
  return {
    error: (args) => fail(heap, args),
    '%fail': (args) => fail(heap, args.slice(1)),
    '%intern': (args) => intern(heap, args),
    'function-parameters': ([procedure]) => itemsOf((procedure as Procedure).source ?? null)[2],
    'layout-members': ([group]) => layoutMembers(heap, heap.textOf(group)),
    'cold-loading?': () => heap.true,
  };
}

/** Each makes its definition at once, and expands to nothing. */
function seedMacros(evaluator: Evaluator): Record<string, Native> {
  const { heap } = evaluator;
  const procedure = (definition: Value[]): Value =>
    evaluator.evaluate(listOf([heap.symbol('%lambda'), ...definition]));
  const defun: Native = (definition) => {
    heap.setField(definition[0] as HeapObject, 'function', procedure(definition));
    return null;
  };
  return {
    defun,
    defmacro: (definition) => {
      heap.addNote(definition[0] as HeapObject, 'macro', procedure(definition));
      return null;
    },
    'define-primitive': ([name, opcode, arity, operand = 0]) => {
      const note = [opcode, arity, operand].map((form) => evaluator.evaluate(form));
      heap.addNote(name as HeapObject, 'primitive', listOf(note));
      const parameters = listOf([...'abcde'.slice(0, arity as number)].map((c) => heap.symbol(c)));
      const body = listOf([heap.symbol('%instruction'), opcode, operand], parameters);
      return defun([name, parameters, body]);
    },
  };
}

export function installNatives(evaluator: Evaluator): void {
  const { heap } = evaluator;
  for (const [name, native] of Object.entries(nativeFunctions(heap))) {
    evaluator.nativeFunctions.set(heap.symbol(name), new Procedure(native));
  }
  for (const [name, native] of Object.entries(seedMacros(evaluator))) {
    evaluator.seedMacros.set(heap.symbol(name), new Procedure(native));
  }
}
