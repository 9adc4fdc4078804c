/** The instructions that mean something away from the machine, done on the host's heap. */

import type { Heap } from './heap.js';
import {
  Cons,
  firstValue,
  HeapObject,
  Immediate,
  LispError,
  Procedure,
  type Value,
  Values,
} from './values.js';

export type Operation = (a: Value, b: Value, c: Value) => Value;

/** Gives the operation of an opcode with this operand, if the host has it. */
type Instruction = (operand: number) => Operation | undefined;

type Table = Record<string, Instruction>;

function wrongType(heap: Heap, value: Value, wanted: string): never {
  throw new LispError(`${heap.show(value)} is not ${wanted}`);
}

function numberInstructions(heap: Heap): Table {
  const number = (value: Value): number =>
    typeof value === 'number' ? value : wrongType(heap, value, 'a number');
  const arithmetic =
    (operate: (a: number, b: number) => number): Instruction =>
    () =>
    (a, b) => {
      const result = operate(number(a), number(b));
      if (result === (result | 0)) return result | 0;
      throw new LispError(`an operation on ${a} and ${b} gives no fixnum`);
    };
  const comparison =
    (holds: (a: number, b: number) => boolean): Instruction =>
    () =>
    (a, b) =>
      holds(number(a), number(b)) ? heap.true : null;
  const shifts = new Map<number, Operation>([
    [heap.layout.get('raw.shift-left'), (a, b) => number(a) << number(b)],
    [heap.layout.get('raw.shift-right-signed'), (a, b) => number(a) >> number(b)],
  ]);
  return {
    add: arithmetic((a, b) => a + b),
    subtract: arithmetic((a, b) => a - b),
    multiply: arithmetic((a, b) => a * b),
    quotient: arithmetic((a, b) => Math.trunc(a / b)),
    remainder: arithmetic((a, b) => a % b),
    logand: arithmetic((a, b) => a & b),
    logior: arithmetic((a, b) => a | b),
    logxor: arithmetic((a, b) => a ^ b),
    raw: (operand) => shifts.get(operand),
    'test-=': comparison((a, b) => a === b),
    'test-<': comparison((a, b) => a < b),
    'test-<=': comparison((a, b) => a <= b),
    'test->': comparison((a, b) => a > b),
    'test->=': comparison((a, b) => a >= b),
  };
}

function listInstructions(heap: Heap): Table {
  const cons = (value: Value): Cons =>
    value instanceof Cons ? value : wrongType(heap, value, 'a list');
  const setter =
    (half: 'car' | 'cdr'): Instruction =>
    () =>
    (cell, value) => {
      cons(cell)[half] = value;
      return value;
    };
  return {
    car: () => (list) => (list === null ? null : cons(list).car),
    cdr: () => (list) => (list === null ? null : cons(list).cdr),
    cons: () => (a, d) => new Cons(a, d),
    list1: () => (a) => new Cons(a, null),
    'set-car': setter('car'),
    'set-cdr': setter('cdr'),
    'list-to-values': () => (list) =>
      list instanceof Cons && list.cdr === null ? list.car : new Values(list),
    'values-to-list': () => (word) => (word instanceof Values ? word.list : new Cons(word, null)),
    'first-value': () => firstValue,
  };
}

function typeInstructions(heap: Heap): Table {
  const [fixnum, nil, cons, code] = ['fixnum', 'nil', 'cons', 'code'].map((name) =>
    heap.layout.get(`type.${name}`),
  );
  const typeOf = (value: Value): number => {
    if (value instanceof Cons) return cons;
    if (value === null) return nil;
    if (typeof value === 'number') return fixnum;
    if (value instanceof Procedure) return code;
    return (value as HeapObject | Immediate).type;
  };
  const identical: Instruction = () => (a, b) => (a === b ? heap.true : null);
  return {
    'test-eq': identical,
    'test-eql': identical,
    'test-type': (type) => (value) => (typeOf(value) === type ? heap.true : null),
    'type-of': () => typeOf,
    // Every object is at address 0 until it is linked.
    retag: () => (value, type) => {
      const data = value instanceof Immediate ? value.data : typeof value === 'number' ? value : 0;
      return type === fixnum ? data : heap.immediate(type as number, data);
    },
  };
}

function objectInstructions(heap: Heap): Table {
  const { layout } = heap;
  const [start, length] = [layout.get('vector.words'), layout.get('vector.length')];
  const [valueSlot, functionSlot] = [layout.get('symbol.value'), layout.get('symbol.function')];
  const words = (value: Value): Value[] =>
    value instanceof HeapObject ? value.words : wrongType(heap, value, 'an object');
  const store = (object: Value, offset: number, value: Value): Value => {
    words(object)[offset] = value;
    return value;
  };
  const element = (vector: Value, index: Value): number =>
    typeof index === 'number' && index >= 0 && index < (words(vector)[length] as number)
      ? start + index
      : wrongType(heap, index, `an index of ${heap.show(vector)}`);
  const getElement: Instruction = () => (vector, index) => words(vector)[element(vector, index)];
  const setElement: Instruction = () => (vector, index, value) =>
    store(vector, element(vector, index), value);
  // Nothing runs beside the cold load, so every edit is committed.
  const commits = new Map<number, Operation>([
    [layout.get('store.slot'), (object, offset, value) => store(object, offset as number, value)],
    [layout.get('store.value'), (value, symbol) => store(symbol, valueSlot, value)],
  ]);
  return {
    'edit-stamp': () => () => 0,
    commit: (kind) => commits.get(kind),
    slot: (offset) => (object) => words(object)[offset],
    'set-slot': (offset) => (object, value) => store(object, offset, value),
    ref: () => (object, offset) => words(object)[offset as number],
    set: () => (object, offset, value) => store(object, offset as number, value),
    'vector-ref': getElement,
    'string-ref': getElement,
    'element-ref': getElement,
    'character-ref': getElement,
    'element-set': setElement,
    'character-set': setElement,
    'vector-set': setElement,
    'string-set': setElement,
    allocate: () => (type, word, size) => heap.allocate(type as number, size as number, word),
    fill: () => (object) => object,
    'symbol-value': () => (symbol) => words(symbol)[valueSlot],
    'set-symbol-value': () => (value, symbol) => store(symbol, valueSlot, value),
    'set-function': () => (symbol, procedure) => store(symbol, functionSlot, procedure),
  };
}

export class Instructions {
  private readonly byOpcode = new Map<number, Instruction>();

  constructor(heap: Heap) {
    for (const group of [
      numberInstructions,
      listInstructions,
      typeInstructions,
      objectInstructions,
    ]) {
      for (const [name, instruction] of Object.entries(group(heap))) {
        this.byOpcode.set(heap.layout.get(`op.${name}`), instruction);
      }
    }
  }

  /** One that only the machine has fails when it is run, not before. */
  operation(opcode: number, operand: number): Operation {
    const missing = (): never => {
      throw new LispError(`the instruction with opcode ${opcode} runs only on the machine`);
    };
    return this.byOpcode.get(opcode)?.(operand) ?? missing;
  }
}
