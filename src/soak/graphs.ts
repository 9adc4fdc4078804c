/** The model of graphs.tao. Every kind of branch is an array of children here. */

export interface Node {
  readonly signature: number;
  readonly children: Value[];
}

export type Value = number | Node;

/** Rolls a worker's dice. */
export type Roll = (sides: number) => number;

export const FIRST_LETTER = 0x4e00;
export const SYMTAB_WIDTH = 12;

/** The dice hold a number below this. */
export const DICE_MODULUS = 2097143;

export function rollsFrom(start: number): Roll {
  let state = start;
  return (sides) => {
    state = (state * 1021 + 24631) % DICE_MODULUS;
    return state % sides;
  };
}

export function newText(number: number): Node {
  return { signature: 1 + (number % 40) + 2 * (FIRST_LETTER + number), children: [] };
}

const names = new Map<number, Node>();

/** The machine may drop a symbol and make it again, but no program can tell. */
export function newName(number: number): Node {
  const name = names.get(number) ?? { signature: newText(number).signature + 1, children: [] };
  names.set(number, name);
  return name;
}

export function newBranch(children: Value[]): Node {
  return { signature: children.length, children };
}

export function signatureOf(value: Value): number {
  return typeof value === 'number' ? value : value.signature;
}

export function childrenOf(value: Value): Value[] {
  return typeof value === 'number' ? [] : value.children;
}

export function wander(node: Value, steps: number, roll: Roll): Value {
  const children = childrenOf(node);
  const next = steps > 0 && children.length > 0 ? children[roll(children.length)] : 0;
  return childrenOf(next).length > 0 ? wander(next, steps - 1, roll) : node;
}

export function graft(node: Value, value: Value, roll: Roll): Value {
  const children = childrenOf(node);
  return children.length > 0 ? children.splice(roll(children.length), 1, value)[0] : value;
}
