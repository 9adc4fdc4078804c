/** Lays out all that a world can reach as the words of a ROM. See microcode/layout/memory.mc. */

import type { Rom } from '../image/image.js';
import { TAG_FLAG } from '../machine/timing.js';
import type { Compilation } from './compilation.js';
import type { Heap } from './heap.js';
import type { Layout } from './layout.js';
import { Cons, HeapObject, Immediate, LispError, Procedure, type Value } from './values.js';
import type { World } from './world.js';

type Stored = HeapObject | Cons;

const CELL_WORDS = 2;
const UNITS_PER_WORD = 2;

function wordsOf(object: Stored): readonly Value[] {
  return object instanceof Cons ? [object.car, object.cdr] : object.words;
}

export class Linker {
  private readonly heap: Heap;
  private readonly layout: Layout;
  private readonly base: number;
  private readonly addresses = new Map<Stored, number>();
  private words = new Int32Array(0);

  constructor(
    private readonly world: World,
    private readonly compilation: Compilation,
  ) {
    this.heap = world.heap;
    this.layout = world.heap.layout;
    this.base = this.layout.get('rom-base');
  }

  link(): Rom {
    const header = this.headerWords();
    // The first walk compiles, which changes the heap; the second finds it at rest.
    this.reachable(header);
    this.hidePrivateNames();
    const objects = this.reachable(header);
    const inert = this.inertAmong(objects);
    const fixed = objects.filter((object) => inert.has(object));
    const data = objects.filter((object) => !inert.has(object));
    const roots = this.place(fixed, this.base + header.length);
    const end = this.place(data, roots);
    header[this.layout.get('rom.roots')] = roots;
    header[this.layout.get('rom.end')] = end;
    this.chainSymbols(header);

    this.words = new Int32Array(2 * (end - this.base));
    for (const [offset, value] of header.entries()) this.store(this.base + offset, value);
    for (const object of objects) this.storeObject(object);
    return { address: this.base, words: this.words, assumes: this.layout.assumed };
  }

  /**
   * What can never point into the heap, so that the collector need not scan it: code, strings, the
   * symbols that only the ROM's calls go through, and the lists that the system never changes.
   */
  private inertAmong(objects: readonly Stored[]): Set<Stored> {
    const { heap, layout } = this;
    const inert = new Set<Stored>(this.compilation.linkSymbols);
    const addSpine = (list: Value): void => {
      for (let tail = list; tail instanceof Cons; tail = tail.cdr) inert.add(tail);
    };
    for (const object of objects) {
      if (object instanceof Cons) continue;
      if (object.type < layout.get('first-traced-type')) inert.add(object);
      if (object.type === layout.get('type.symbol')) addSpine(heap.field(object, 'info'));
      if (object.type === layout.get('type.code')) {
        inert.add(object);
        addSpine(object.words[layout.get('code.info')]);
      }
    }
    return inert;
  }

  private headerWords(): Value[] {
    const { heap, layout } = this;
    const size = layout.get('rom.words');
    const header = new Array<Value>(size + (size % CELL_WORDS)).fill(0);
    header[layout.get('rom.true')] = heap.true;
    header[layout.get('rom.empty-vector')] = heap.vector([]);
    for (const hook of layout.members('hook')) {
      header[layout.get('rom.hooks') + layout.get(`hook.${hook}`)] = heap.symbol(`%${hook}`);
    }
    return header;
  }

  /** Moves them out of the way of programs, with the layout constants that have no dot. */
  private hidePrivateNames(): void {
    const { heap } = this;
    const plainConstants = heap.layoutSymbols.filter((name) => !heap.spelling(name).includes('.'));
    for (const name of [...this.world.privateNames, ...plainConstants]) {
      heap.addNote(name, 'home', heap.keyword('system'));
    }
  }

  private isKept(symbol: HeapObject): boolean {
    const { heap } = this;
    const meanings = (['value', 'function', 'plist', 'info'] as const).map((name) =>
      heap.field(symbol, name),
    );
    return meanings.some((meaning) => meaning !== null && meaning !== heap.unbound);
  }

  private resolve(value: Value): Value {
    return value instanceof Procedure ? this.compilation.codeOf(value) : value;
  }

  private reachable(header: readonly Value[]): Stored[] {
    const found = new Set<Stored>();
    const visit = (value: Value): void => {
      const object = this.resolve(value);
      if (object instanceof Cons || object instanceof HeapObject) found.add(object);
    };
    header.forEach(visit);
    this.heap.interned.filter((symbol) => this.isKept(symbol)).forEach(visit);
    for (const object of found) wordsOf(object).forEach(visit);
    return [...found];
  }

  /** Gives the address after the last. */
  private place(objects: readonly Stored[], start: number): number {
    let address = start;
    for (const object of objects) {
      this.addresses.set(object, address);
      address += wordsOf(object).length;
    }
    return address;
  }

  private chainSymbols(header: Value[]): void {
    const { heap } = this;
    for (const symbol of heap.interned) {
      const address = this.addresses.get(symbol);
      if (address === undefined) continue;
      const bucket = this.world.evaluator.call('name-bucket', heap.field(symbol, 'name'));
      const offset = this.layout.get('rom.buckets') + (bucket as number);
      heap.setField(symbol, 'next', header[offset]);
      header[offset] = address;
    }
  }

  private storeObject(object: Stored): void {
    const { heap, layout } = this;
    const address = this.addresses.get(object) as number;
    const words = wordsOf(object);
    for (const [offset, value] of words.entries()) this.store(address + offset, value);
    if (object instanceof Cons) {
      this.words[2 * (address - this.base) + 1] |= TAG_FLAG;
      return;
    }
    this.storeWord(
      address + layout.get('object.header'),
      layout.get('type.permanent'),
      words.length,
    );
    if (object.type === layout.get('type.code')) {
      this.storeEntry(address + layout.get('code.entry'), object);
    } else if (object.type === layout.get('type.symbol')) {
      const code = this.resolve(heap.field(object, 'function'));
      if (code instanceof HeapObject) this.storeEntry(address + layout.get('symbol.entry'), code);
    }
  }

  /** The compiler worked the entry out as if the code were at address 0. */
  private storeEntry(address: number, code: HeapObject): void {
    const { type, data } = code.words[this.layout.get('code.entry')] as Immediate;
    this.storeWord(address, type, data + UNITS_PER_WORD * (this.addresses.get(code) as number));
  }

  private store(address: number, word: Value): void {
    const value = this.resolve(word);
    if (typeof value === 'number') this.storeWord(address, this.layout.get('type.fixnum'), value);
    else if (value === null) this.storeWord(address, this.layout.get('type.nil'), 0);
    else if (value instanceof Immediate) this.storeWord(address, value.type, value.data);
    else if (value instanceof Cons || value instanceof HeapObject) {
      const type = value instanceof Cons ? this.layout.get('type.cons') : value.type;
      this.storeWord(address, type, this.addresses.get(value) as number);
    } else throw new LispError('a word of multiple values cannot go in the ROM');
  }

  private storeWord(address: number, type: number, data: number): void {
    const slot = 2 * (address - this.base);
    this.words[slot] = data;
    this.words[slot + 1] = type;
  }
}
