/** JSON sections, and checks that what they hold has the shape that its type promises. */

import { Malformed } from './container.js';

/** Gives the value back with its type, or throws. `where` names it in the error. */
export type Shape<Value> = (value: unknown, where: string) => Value;

export function integer(
  low: number = Number.MIN_SAFE_INTEGER,
  high: number = Number.MAX_SAFE_INTEGER,
): Shape<number> {
  return (value, where) => {
    if (typeof value !== 'number' || !Number.isInteger(value)) {
      throw new Malformed(`${where} is not an integer`);
    }
    if (value < low || value > high) throw new Malformed(`${where} is out of range`);
    return value;
  };
}

export function text(value: unknown, where: string): string {
  if (typeof value !== 'string') throw new Malformed(`${where} is not a string`);
  return value;
}

export function boolean(value: unknown, where: string): boolean {
  if (typeof value !== 'boolean') throw new Malformed(`${where} is not true or false`);
  return value;
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Shape<Choice> {
  return (value, where) => {
    if (!choices.includes(value as Choice)) throw new Malformed(`${where} has an unknown value`);
    return value as Choice;
  };
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (value, where) => (value === undefined ? undefined : shape(value, where));
}

export function listOf<Item>(item: Shape<Item>): Shape<Item[]> {
  return (value, where) => {
    if (!Array.isArray(value)) throw new Malformed(`${where} is not a list`);
    for (const member of value) item(member, `an item of ${where}`);
    return value;
  };
}

function asObject(value: unknown, where: string): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new Malformed(`${where} is not an object`);
  }
  return value as Record<string, unknown>;
}

export function tableOf<Item>(item: Shape<Item>): Shape<Record<string, Item>> {
  return (value, where) => {
    const table = asObject(value, where);
    for (const key in table) item(table[key], `${key} in ${where}`);
    return table as Record<string, Item>;
  };
}

export function objectOf<Value>(
  members: { [Key in keyof Value]: Shape<Value[Key]> },
): Shape<Value> {
  return (value, where) => {
    const object = asObject(value, where);
    for (const key in members) members[key](object[key], `${key} in ${where}`);
    return object as Value;
  };
}

export function jsonSection(value: unknown): Uint8Array {
  return Buffer.from(JSON.stringify(value));
}

export function parseSection<Value>(section: Buffer, shape: Shape<Value>, where: string): Value {
  let value: unknown;
  try {
    value = JSON.parse(section.toString());
  } catch {
    throw new Malformed(`the section for ${where} is not JSON`);
  }
  return shape(value, where);
}
