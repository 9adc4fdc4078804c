/** Lisp data as the host holds it during the cold load. A fixnum is a number, and () is null. */

export class Cons {
  constructor(
    public car: Value,
    public cdr: Value,
  ) {}
}

/** A symbol, string, vector or code object. Its words lie as they will in the machine. */
export class HeapObject {
  constructor(
    readonly type: number,
    readonly words: Value[],
  ) {}
}

/** Any other word that is not a pointer, such as a character. Equal ones are the same object. */
export class Immediate {
  constructor(
    readonly type: number,
    readonly data: number,
  ) {}
}

/** A function that the host can call. The linker replaces it with the code of its source. */
export class Procedure {
  constructor(
    public call: (args: Value[]) => Result,
    /** Its `%lambda` form, unless it is a closure or is written in TypeScript. */
    readonly source?: Cons,
  ) {}
}

/** Any number of values but one. */
export class Values {
  constructor(readonly list: Value) {}
}

export type Value = number | null | Cons | HeapObject | Immediate | Procedure | Values;

/** What a call gives. It is a `Values` only on its way to a form that wants them all. */
export type Result = Value;

/** An error of the program that the host is evaluating. */
export class LispError extends Error {
  override readonly name = 'LispError';
}

export function firstValue(result: Result): Value {
  if (!(result instanceof Values)) return result;
  return result.list instanceof Cons ? result.list.car : null;
}

export function listOf(items: readonly Value[], tail: Value = null): Value {
  let list = tail;
  for (let index = items.length - 1; index >= 0; index--) list = new Cons(items[index], list);
  return list;
}

export function itemsOf(list: Value): Value[] {
  const items: Value[] = [];
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) items.push(tail.car);
  if (tail !== null) throw new LispError('a proper list is needed here');
  return items;
}
