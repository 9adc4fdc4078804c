/** The host's heap: it makes and reads objects by the microcode's layout, and interns symbols. */

import type { Layout } from './layout.js';
import { Cons, HeapObject, Immediate, listOf, Procedure, type Value } from './values.js';

/** What tells apart symbols of one name. See roms/world/library/symbols.tao. */
export type Home = 'keyword' | 'tao' | undefined;

type SymbolField = 'function' | 'entry' | 'value' | 'slot' | 'name' | 'plist' | 'next' | 'info';

/** Turns a name as it is written into the symbol's name, and back. */
export function invertCase(text: string): string {
  const lower = /[a-z]/.test(text);
  if (lower === /[A-Z]/.test(text)) return text;
  return text.replace(/[a-z]+/gi, (run) => (lower ? run.toUpperCase() : run.toLowerCase()));
}

export class Heap {
  readonly unbound: Immediate;
  readonly true: HeapObject;
  /** The symbols that stand for constants of the microcode. */
  readonly layoutSymbols: HeapObject[] = [];
  private readonly table = new Map<string, HeapObject>();
  private readonly immediates = new Map<number, Immediate>();
  private readonly symbolType: number;
  /** Notes are never changed in place, so symbols share these. */
  private readonly keywordNotes = new Cons(null, null);
  private readonly constantNotes: Value;

  constructor(readonly layout: Layout) {
    this.symbolType = layout.get('type.symbol');
    this.unbound = this.immediate(layout.get('type.unbound'), 0);
    this.constantNotes = listOf([this.keyword('variable'), this.keyword('constant')]);
    this.keywordNotes.car = this.keyword('home');
    this.keywordNotes.cdr = new Cons(this.keyword('keyword'), this.constantNotes);
    this.true = this.symbol('t');
    this.makeConstant(this.true, this.true);
  }

  get interned(): HeapObject[] {
    return [...this.table.values()];
  }

  immediate(type: number, data: number): Immediate {
    const key = data * 256 + type;
    const word = this.immediates.get(key) ?? new Immediate(type, data);
    this.immediates.set(key, word);
    return word;
  }

  character(text: string): Immediate {
    return this.immediate(this.layout.get('type.character'), text.codePointAt(0) ?? 0);
  }

  /** Objects take whole cells. The linker writes the header. */
  allocate(type: number, size: number, fill: Value): HeapObject {
    const words = new Array<Value>(size + (size % 2)).fill(fill);
    return new HeapObject(type, words.fill(0, 0, this.layout.get('object.words')));
  }

  vector(items: readonly Value[], type: 'vector' | 'string' = 'vector'): HeapObject {
    const start = this.layout.get('vector.words');
    const vector = this.allocate(this.layout.get(`type.${type}`), start + items.length, null);
    vector.words[this.layout.get('vector.length')] = items.length;
    vector.words.splice(start, items.length, ...items);
    return vector;
  }

  elementsOf({ words }: HeapObject): Value[] {
    const start = this.layout.get('vector.words');
    return words.slice(start, start + (words[this.layout.get('vector.length')] as number));
  }

  string(text: string): HeapObject {
    const characters = [...text].map((character) => this.character(character));
    return this.vector(characters, 'string');
  }

  textOf(string: Value): string {
    const characters = this.elementsOf(string as HeapObject) as Immediate[];
    return characters.map(({ data }) => String.fromCodePoint(data)).join('');
  }

  isSymbol(value: Value): value is HeapObject {
    return value instanceof HeapObject && value.type === this.symbolType;
  }

  field(symbol: HeapObject, name: SymbolField): Value {
    return symbol.words[this.layout.get(`symbol.${name}`)];
  }

  setField(symbol: HeapObject, name: SymbolField, value: Value): void {
    symbol.words[this.layout.get(`symbol.${name}`)] = value;
  }

  /** A symbol's name as it is written. */
  spelling(symbol: HeapObject): string {
    return invertCase(this.textOf(this.field(symbol, 'name')));
  }

  makeSymbol(name: Value): HeapObject {
    const symbol = this.allocate(this.symbolType, this.layout.get('symbol.words'), null);
    this.setField(symbol, 'function', this.unbound);
    this.setField(symbol, 'value', this.unbound);
    this.setField(symbol, 'slot', 0);
    this.setField(symbol, 'next', 0);
    this.setField(symbol, 'name', name);
    return symbol;
  }

  /** Interns the symbol that is written so. One named for a layout constant has its value. */
  symbol(spelling: string, home: Home = undefined): HeapObject {
    const key = `${home}:${spelling}`;
    const known = this.table.get(key);
    if (known) return known;
    const symbol = this.makeSymbol(this.string(invertCase(spelling)));
    this.table.set(key, symbol);
    if (home === 'keyword') {
      this.setField(symbol, 'value', symbol);
      this.setField(symbol, 'info', this.keywordNotes);
    } else if (home) {
      this.addNote(symbol, 'home', this.keyword(home));
    } else if (this.layout.has(spelling)) {
      this.makeConstant(symbol, this.layout.get(spelling) | 0);
      this.layoutSymbols.push(symbol);
    }
    return symbol;
  }

  keyword(spelling: string): HeapObject {
    return this.symbol(spelling, 'keyword');
  }

  /** One of the compiler's notes; see roms/world/core/conditionals.tao. */
  note(symbol: HeapObject, name: string): Value {
    const key = this.keyword(name);
    for (let tail = this.field(symbol, 'info'); tail instanceof Cons; ) {
      const cell = tail.cdr as Cons;
      if (tail.car === key) return cell.car;
      tail = cell.cdr;
    }
    return null;
  }

  addNote(symbol: HeapObject, name: string, value: Value): void {
    this.setField(symbol, 'info', listOf([this.keyword(name), value], this.field(symbol, 'info')));
  }

  /** Enough of a printer for error messages. */
  show(value: Value): string {
    if (value === null) return '()';
    if (typeof value === 'number') return String(value);
    if (value instanceof Cons) return this.showList(value);
    if (value instanceof Procedure) return '#<function>';
    if (value instanceof Immediate && value.type === this.layout.get('type.character')) {
      return `#\\${String.fromCodePoint(value.data)}`;
    }
    if (value instanceof HeapObject && value.type === this.layout.get('type.string')) {
      return JSON.stringify(this.textOf(value));
    }
    if (!this.isSymbol(value)) return '#<object>';
    const isKeyword = this.note(value, 'home') === this.keyword('keyword');
    return (isKeyword ? ':' : '') + this.spelling(value);
  }

  private showList(list: Cons): string {
    const parts: string[] = [];
    let tail: Value = list;
    for (; tail instanceof Cons; tail = tail.cdr) parts.push(this.show(tail.car));
    if (tail !== null) parts.push('.', this.show(tail));
    return `(${parts.join(' ')})`;
  }

  private makeConstant(symbol: HeapObject, value: Value): void {
    this.setField(symbol, 'value', value);
    this.setField(symbol, 'info', this.constantNotes);
  }
}
