/** Numbers and names as commands take them. */

import { UsageError } from '../../host/errors.js';
import { parseCount, parseTime } from '../../measure/units.js';
import { CommandError } from '../errors.js';

function parsed(parse: (text: string) => number, text: string, what: string): number {
  try {
    return parse(text.replace(/(?<=\d)[,_](?=\d{3})/g, ''));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new CommandError(text === '' ? `${what} is missing` : `"${text}" is not ${what}`);
  }
}

export function numberOf(text: string, what: string): number {
  return parsed(parseCount, text, what);
}

/** How many times to do something; once if it is not said. */
export function countOf(text: string): number {
  const count = text === '' ? 1 : numberOf(text, 'a count');
  if (count === 0) throw new CommandError('a count must be 1 or more');
  return count;
}

/** A number of cycles, or a time with its unit. */
export function durationOf(text: string, what: string): number {
  return Math.round(parsed(text.endsWith('s') ? parseTime : parseCount, text, what));
}

/** With a sign, it counts from the present. */
export function cycleOf(text: string, now: number): number {
  const [, sign, amount = ''] = /^([+-]?)\s*(.*)$/.exec(text) ?? [];
  const cycles = durationOf(amount, 'a cycle, such as 5000, +200 or 3ms');
  if (sign === '') return cycles;
  return sign === '+' ? now + cycles : Math.max(0, now - cycles);
}

/** It may be in quotes. */
export function pathOf(text: string): string {
  if (text === '') throw new CommandError('the name of a file is missing');
  return text.replace(/^(["'])(.+)\1$/, '$2');
}

export function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter((word) => word !== '');
}

export function choiceOf<Choice extends string>(text: string, choices: readonly Choice[]): Choice {
  const fitting = choices.filter((choice) => choice.startsWith(text));
  if (fitting.length === 1) return fitting[0];
  throw new CommandError(`${text ? `"${text}" is not` : 'choose'} one of ${choices.join(', ')}`);
}
