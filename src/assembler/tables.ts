/** The `table` form: one microinstruction for each case of a multi-way branch. */

import { parseClauses } from './clauses.js';
import type { Diagnostics } from './diagnostics.js';
import { runsOn } from './flow.js';
import { argumentsOf, type Form, fail, headOf, isSymbol, show } from './form.js';
import type { Scope } from './operands.js';
import { placeholder, type RoutineCode, type Word, wordOf } from './routine.js';

const MAX_TABLE_SIZE = 4096;

function span(low: number, high: number): number[] {
  return Array.from({ length: high - low + 1 }, (_, index) => low + index);
}

function casesOf(written: Form, size: number, scope: Scope): number[] {
  const { definitions } = scope;
  const index = (form: Form): number => definitions.evaluateWithin(form, 0, size - 1, 'a key');
  return definitions.macros.expand(written).flatMap((key) => {
    if (isSymbol(key, 'else')) return span(0, size - 1);
    if (headOf(key) === 'any') {
      return argumentsOf(key, 0, Infinity).flatMap((item) => casesOf(item, size, scope));
    }
    if (headOf(key) !== 'range') return [index(key)];
    const [low, high] = argumentsOf(key, 2).map(index);
    return span(low, high);
  });
}

function caseWord(written: Form, scope: Scope): Word {
  const form = scope.definitions.macros.expandToOne(written);
  const word = wordOf(form, parseClauses(form, scope));
  if (runsOn(word.instruction)) {
    fail(form, 'a case of a table must end in a jump, a return or a dispatch');
  }
  return word;
}

export function emitTable(
  form: Form,
  routine: RoutineCode,
  scope: Scope,
  diagnostics: Diagnostics,
): void {
  const { definitions } = scope;
  const [name, sizeForm, ...rows] = argumentsOf(form, 2, Infinity);
  const size = definitions.evaluateWithin(sizeForm, 1, MAX_TABLE_SIZE, 'the size of a table');
  routine.defineLabel(name, size);
  const words = new Array<Word | undefined>(size).fill(undefined);
  for (const row of definitions.macros.expandAll(rows)) {
    diagnostics.attempt(row, () => {
      if (row.kind !== 'list' || row.items.length !== 2) {
        fail(row, `expected (key form), not ${show(row)}`);
      }
      const [key, body] = row.items;
      const open = casesOf(key, size, scope).filter((index) => !words[index]);
      if (open.length === 0 && !isSymbol(key, 'else')) {
        fail(key, `${show(key)} covers no case that the rows before it leave`);
      }
      const word = diagnostics.attempt(body, () => caseWord(body, scope)) ?? placeholder(body);
      for (const index of open) words[index] = word;
    });
  }
  const missing = words.indexOf(undefined);
  if (missing >= 0) diagnostics.report(form, `the table has no case for ${missing}, and no else`);
  for (const word of words) routine.emit(word ?? placeholder(form));
}
