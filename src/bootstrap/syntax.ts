/** Reads the ROM's sources on the host, as roms/world/reader would on the machine. */

import type { Datum, Position } from '../sexp/datum.js';
import { parseInteger, type ReaderMacro, readAll, type Syntax } from '../sexp/reader.js';
import { SourceError } from '../sexp/source-error.js';
import type { Heap, Home } from './heap.js';
import { Cons, listOf, type Value } from './values.js';

interface Converted {
  readonly kind: 'value';
  readonly value: Value;
  readonly at: Position;
}

interface SourceForm {
  readonly value: Value;
  readonly at: Position;
}

const PREFIXES: Readonly<Record<string, string>> = {
  "'": 'quote',
  '`': 'quasiquote',
  ',': 'unquote',
  ',@': 'unquote-splicing',
  "#'": 'function',
  '..': '%spread',
  '!': '%place',
};

const CHARACTER_NAMES: Readonly<Record<string, string>> = {
  Space: ' ',
  Newline: '\n',
  Tab: '\t',
  Return: '\r',
  Page: '\f',
  Backspace: '\b',
  Rubout: '\x7f',
  Escape: '\x1b',
  Nul: '\0',
};

/** TAO has symbols of its own for these. See roms/world/reader/symbols.tao. */
const TAO_NAMES: readonly string[] = [
  ...['block', 'loop', 'dotimes'],
  ...['quasiquote', 'unquote', 'unquote-splicing'],
];

function homeOf(text: string): Home {
  return TAO_NAMES.includes(text) ? 'tao' : undefined;
}

function converted(value: Value, at: Position): Converted {
  return { kind: 'value', value, at };
}

function isDot(datum: Datum<Converted> | undefined): boolean {
  return datum?.kind === 'symbol' && datum.name === '.';
}

class TaoSyntax implements Syntax<Converted> {
  readonly delimiters = "'`,[]";
  readonly macros: Record<string, ReaderMacro<Converted>> = {
    '[': (reader, at) =>
      converted(new Cons(this.heap.symbol('%send'), this.listFrom(reader.readUntil(']', at))), at),
    '#(': (reader, at) =>
      converted(this.heap.vector(reader.readUntil(')', at).map((item) => this.convert(item))), at),
    '#\\': (reader, at) => converted(this.character(reader.next() + reader.readToken(), at), at),
  };

  constructor(private readonly heap: Heap) {
    for (const [prefix, name] of Object.entries(PREFIXES)) {
      this.macros[prefix] = (reader, at) =>
        converted(listOf([heap.symbol(name, homeOf(name)), this.convert(reader.read())]), at);
    }
  }

  token(text: string, at: Position): Converted | undefined {
    if (text === '.' || parseInteger(text) !== undefined) return undefined;
    if (text === '#t') return converted(this.heap.true, at);
    if (text === '#f' || text === 'nil') return converted(null, at);
    if (text.startsWith(':')) return converted(this.heap.keyword(text.slice(1)), at);
    const name = text.replace(/^cl:/, '');
    if (/^#|[|\\:]/.test(name)) throw new SourceError(at, `the cold load cannot read ${text}`);
    return converted(this.heap.symbol(name, homeOf(text)), at);
  }

  /** Makes (!place value) into `setf`, and (!!function ...) into `%update`. */
  list(items: Datum<Converted>[], at: Position): Converted {
    const list = this.listFrom(items);
    const place = list instanceof Cons ? this.markedPlace(list.car) : undefined;
    if (place === undefined) return converted(list, at);
    const updater = this.markedPlace(place);
    const head = [this.heap.symbol(updater === undefined ? 'setf' : '%update'), updater ?? place];
    return converted(listOf(head, (list as Cons).cdr), at);
  }

  convert(datum: Datum<Converted>): Value {
    if (datum.kind === 'value') return datum.value;
    if (datum.kind === 'string') return this.heap.string(datum.value);
    if (datum.kind !== 'number') throw new SourceError(datum.at, 'this dot is misplaced');
    if (datum.value === (datum.value | 0)) return datum.value;
    throw new SourceError(datum.at, `the number ${datum.value} does not fit in 32 bits`);
  }

  private listFrom(items: Datum<Converted>[]): Value {
    const dotted = items.length > 2 && isDot(items.at(-2));
    const elements = (dotted ? items.slice(0, -2) : items).map((item) => this.convert(item));
    return listOf(elements, dotted ? this.convert(items[items.length - 1]) : null);
  }

  private markedPlace(form: Value): Value | undefined {
    const marked = form instanceof Cons && form.car === this.heap.symbol('%place');
    return marked && form.cdr instanceof Cons ? form.cdr.car : undefined;
  }

  private character(name: string, at: Position): Value {
    if ([...name].length === 1) return this.heap.character(name);
    if (Object.hasOwn(CHARACTER_NAMES, name)) return this.heap.character(CHARACTER_NAMES[name]);
    throw new SourceError(at, `no character is named ${name}`);
  }
}

export function readForms(heap: Heap, text: string, file: string): SourceForm[] {
  const syntax = new TaoSyntax(heap);
  return readAll(text, file, syntax).map((datum) => ({
    value: syntax.convert(datum),
    at: datum.at,
  }));
}
