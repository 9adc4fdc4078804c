/** Checks what a script passes, which no compiler may have seen. */

import { inspect } from 'node:util';
import { closest } from 'fastest-levenshtein';
import { UsageError } from '../host/errors.js';
import { parseCount, parseTime } from '../measure/units.js';

/** Gives the value as it is to be used, or throws. `name` is for the error. */
export type Reader<Value> = (value: unknown, name: string) => Value;

type Readers = Readonly<Record<string, Reader<unknown>>>;

export type OptionsRead<Table extends Readers> = {
  readonly [Name in keyof Table]?: ReturnType<Table[Name]>;
};

export function warn(message: string): void {
  process.emitWarning(message, 'SilentWarning');
}

function refusal(name: string, expected: string, value: unknown): UsageError {
  const shown = inspect(value, { depth: 0, maxStringLength: 60, maxArrayLength: 5 });
  return new UsageError(`${name} must be ${expected}, not ${shown}`);
}

export function such<Value>(expected: string, fits: (value: unknown) => boolean): Reader<Value> {
  return (value, name) => {
    if (fits(value)) return value as Value;
    throw refusal(name, expected, value);
  };
}

export const text: Reader<string> = such('a string', (value) => typeof value === 'string');

export const flag: Reader<boolean> = such('true or false', (value) => typeof value === 'boolean');

export const texts: Reader<readonly string[]> = such(
  'an array of strings',
  (value) => Array.isArray(value) && [...value].every((item) => typeof item === 'string'),
);

export const table: Reader<Readonly<Record<string, unknown>>> = such(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

export function choice<const Choice>(choices: readonly Choice[]): Reader<Choice> {
  const expected = choices.map((each) => `'${each}'`).join(' or ');
  return such(expected, (value) => choices.includes(value as Choice));
}

/** A number, or text as on the command line. */
function amount(expected: string, parse: (text: string) => number): Reader<number> {
  return (value, name) => {
    if (typeof value === 'number' && value >= 0) return value;
    try {
      return parse(text(value, name));
    } catch {
      throw refusal(name, expected, value);
    }
  };
}

export const count: Reader<number> = amount("a whole number, such as 5000 or '544K'", parseCount);

const A_TIME = "a number of cycles, or a time such as '500us'";
export const time: Reader<number> = amount(A_TIME, parseTime);
export const wholeTime: Reader<number> = amount(A_TIME, (each) => Math.round(parseTime(each)));

export const positiveCount: Reader<number> = (value, name) => {
  const number = count(value, name);
  if (Number.isInteger(number) && number > 0) return number;
  throw refusal(name, 'a positive whole number', value);
};

/** An option that is null counts as not given. `caller` names the function in messages. */
export function readOptions<Table extends Readers>(
  caller: string,
  given: unknown,
  readers: Table,
): OptionsRead<Table> {
  const options = table(given, `the options of ${caller}`);
  const names = Object.keys(readers);
  for (const name of Object.keys(options).filter((each) => !names.includes(each))) {
    warn(`${caller} has no option ${name}, and ignores it; the nearest is ${closest(name, names)}`);
  }
  const present = names.filter((name) => options[name] !== undefined && options[name] !== null);
  const entries = present.map((name) => [name, readers[name](options[name], name)]);
  return Object.fromEntries(entries);
}
