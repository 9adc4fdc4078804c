/** Source forms, which remember the macros that made them, and the errors that point at them. */

import type { NumberDatum, Position, StringDatum, SymbolDatum } from '../sexp/datum.js';
import { print } from '../sexp/printer.js';
import { formatPosition, SourceError } from '../sexp/source-error.js';

/** One use of a macro. */
export interface Expansion {
  readonly macro: string;
  readonly use: Form;
  readonly depth: number;
}

interface ListForm {
  readonly kind: 'list';
  readonly items: readonly Form[];
  readonly at: Position;
}

export type Form = (SymbolDatum | NumberDatum | StringDatum | ListForm) & {
  /** Set if the form was written in a macro's body. */
  readonly expansion?: Expansion;
};

const MOST_MACROS_SHOWN = 8;
const MOST_CHARACTERS_SHOWN = 70;

/** The macro uses that made a form, from the innermost out. */
export function expansionsOf(form: Form): Expansion[] {
  const chain: Expansion[] = [];
  for (let link = form.expansion; link; link = link.use.expansion) chain.push(link);
  return chain;
}

function macroChain(form: Form): string {
  const lines = expansionsOf(form).map(
    ({ macro, use }) => `\n  in macro ${macro}, used at ${formatPosition(use.at)}`,
  );
  const hidden = lines.length - MOST_MACROS_SHOWN;
  if (hidden > 0) lines.splice(MOST_MACROS_SHOWN - 1, hidden, `\n  ... ${hidden} more`);
  return lines.join('');
}

export class FormError extends SourceError {
  constructor(form: Form, reason: string) {
    super(form.at, reason + macroChain(form));
  }
}

/** An error after which there is no point in looking for more. */
export class FatalError extends FormError {}

export function fail(form: Form, reason: string): never {
  throw new FormError(form, reason);
}

function outline(form: Form, depth: number): string {
  if (form.kind !== 'list') return print(form);
  if (depth === 0) return '...';
  return `(${form.items.map((item) => outline(item, depth - 1)).join(' ')})`;
}

/** A form as an error quotes it. */
export function show(form: Form): string {
  const text = outline(form, 4);
  return text.length > MOST_CHARACTERS_SHOWN ? `${text.slice(0, MOST_CHARACTERS_SHOWN)}...` : text;
}

/** The symbol that starts a list, or '' for any other form. */
export function headOf(form: Form): string {
  const head = form.kind === 'list' ? form.items[0] : undefined;
  return head?.kind === 'symbol' ? head.name : '';
}

export function isSymbol(form: Form, name: string): boolean {
  return form.kind === 'symbol' && form.name === name;
}

/** What follows the head of a list, which must be from `least` to `most` forms. */
export function argumentsOf(form: Form, least: number, most: number = least): Form[] {
  const given = form.kind === 'list' ? form.items.slice(1) : [];
  if (given.length >= least && given.length <= most) return given;
  let wanted = `${least} or ${most} arguments`;
  if (most === least || most === Infinity) {
    wanted = `${most > least ? 'at least ' : ''}${least} argument${least === 1 ? '' : 's'}`;
  }
  return fail(form, `${headOf(form)} takes ${wanted}, not ${given.length}`);
}

export function nameOf(form: Form): string {
  return form.kind === 'symbol' ? form.name : fail(form, `expected a name, not ${show(form)}`);
}

/** A name that is being defined. */
export function newNameOf(form: Form): string {
  const name = nameOf(form);
  return name.includes(':') ? fail(form, `the name ${name} may not contain a colon`) : name;
}

export function stringOf(form: Form): string {
  return form.kind === 'string' ? form.value : fail(form, `expected a string, not ${show(form)}`);
}

export function failDuplicate(form: Form, what: string, earlier: Form): never {
  return fail(form, `${what} is already defined at ${formatPosition(earlier.at)}`);
}
