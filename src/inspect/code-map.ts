/** The source map that the compiler leaves as a function's last literal. See docs/source-maps.md. */

import { listElements } from './atoms.js';
import { codeExtents } from './code-extents.js';
import type { MachineView, Word } from './machine-view.js';
import { stringText, symbolName } from './objects.js';

const HEADER_WORDS = 4;
const VARIABLE_WORDS = 4;
const RUN_SHIFT = 7;
const LINE_SHIFT = 9;
const MOST_WORDS = 2 ** 19;
const LONGEST_NAME = 4096;

/** A file or a form that the host handed over, by number; or a file that the program loaded. */
export type Origin =
  | { readonly kind: 'file' | 'form'; readonly number: number }
  | { readonly kind: 'loaded'; readonly name: string };

/** Units of byte code that came from one form. */
export interface Run {
  readonly start: number;
  readonly line: number;
  /** In characters from 1; 0 if it is not known. */
  readonly column: number;
  /** Whether this is the jump by which the function calls itself. */
  readonly isRestart: boolean;
}

export interface MappedVariable {
  readonly symbol: Word;
  readonly name: string;
  /** Its depth above the return address or, if it is captured, its index in the closure. */
  readonly position: number;
  readonly isBoxed: boolean;
  readonly isCaptured: boolean;
  readonly isSpecial: boolean;
  readonly isFunction: boolean;
  /** It lives from the unit `start` to just before `end`. */
  readonly start: number;
  readonly end: number;
}

export class CodeMap {
  private constructor(
    private readonly view: MachineView,
    readonly code: number,
    /** Of the vector's first element. */
    readonly address: number,
    private readonly length: number,
  ) {}

  /** Nothing for the ROM's functions, or for any in an image whose compiler makes no maps. */
  static of(view: MachineView, code: number): CodeMap | undefined {
    const { layout } = view;
    const count = view.slotData(code, 'code.literals');
    const last = view.word(code + layout.constant('code.words') + count - 1);
    if (count < 1 || !view.is(last, 'vector')) return undefined;
    const address = last.data + layout.constant('vector.words');
    const length = view.slotData(last.data, 'vector.length');
    const mark = view.word(address);
    const isMap =
      length >= HEADER_WORDS &&
      length <= MOST_WORDS &&
      view.is(mark, 'symbol') &&
      isInRom(view, mark.data) &&
      symbolName(view, mark.data) === 'source-map';
    return isMap ? new CodeMap(view, code, address, length) : undefined;
  }

  /** Nothing for code that `eval` compiled. */
  get origin(): Origin | undefined {
    const { view } = this;
    const word = view.word(this.address + 1);
    if (view.is(word, 'string')) {
      return { kind: 'loaded', name: stringText(view, word.data, LONGEST_NAME) };
    }
    const [kind, number] = listElements(view, word, 2);
    if (!number) return undefined;
    return { kind: symbolName(view, kind.data) === 'file' ? 'file' : 'form', number: number.data };
  }

  /** Tells this map from another that has had its address. */
  get signature(): string {
    const { view, address, length } = this;
    let sum = 0;
    for (let index = 1; index < length; index++) sum = (sum * 31 + view.data(address + index)) | 0;
    return `${address} ${sum}`;
  }

  get runs(): Run[] {
    const { view, address } = this;
    const firstLine = view.data(address + 2);
    let next = 0;
    return Array.from({ length: this.runCount }, (_, index) => {
      const word = view.data(address + HEADER_WORDS + index);
      const [start, place] = [next, word >> RUN_SHIFT];
      next += word & (2 ** RUN_SHIFT - 1);
      const column = (place & (2 ** LINE_SHIFT - 1)) >> 1;
      return { start, line: firstLine + (place >> LINE_SHIFT), column, isRestart: place % 2 === 1 };
    });
  }

  runAt(offset: number): Run | undefined {
    return this.runs.findLast(({ start }) => start <= offset);
  }

  /** Outer ones before those inside them. */
  get variables(): MappedVariable[] {
    const { view, address, length } = this;
    const all: MappedVariable[] = [];
    for (let at = HEADER_WORDS + this.runCount; at < length; at += VARIABLE_WORDS) {
      const symbol = view.word(address + at);
      const [where, start, end] = [1, 2, 3].map((index) => view.data(address + at + index));
      const [isBoxed, isCaptured, isSpecial, isFunction] = [1, 2, 4, 8].map(
        (flag) => (where & flag) !== 0,
      );
      const flags = { isBoxed, isCaptured, isSpecial, isFunction };
      const name = symbolName(view, symbol.data);
      all.push({ symbol, name, position: where >> 4, ...flags, start, end });
    }
    return all.sort(
      (a, b) => Number(b.isCaptured) - Number(a.isCaptured) || a.position - b.position,
    );
  }

  private get runCount(): number {
    return Math.max(0, Math.min(this.view.data(this.address + 3), this.length - HEADER_WORDS));
  }
}

/** The first address beyond the ROM. */
export function romEnd(view: MachineView): number {
  return view.slotData(view.layout.constant('rom-base'), 'rom.end');
}

export function isInRom(view: MachineView, address: number): boolean {
  return address < romEnd(view);
}

/** Of every function in main memory, and of dead ones among them that are not yet overwritten. */
export function allCodeMaps(view: MachineView): CodeMap[] {
  const { layout } = view;
  const [entryType, entrySlot] = ['type.return-address', 'code.entry'].map((name) =>
    layout.constant(name),
  );
  const [first, headerWords] = [romEnd(view), layout.constant('code.words')];
  const maps: CodeMap[] = [];
  for (const [from, end] of codeExtents(view)) {
    for (let code = Math.max(first, from); code < end; code += 2) {
      if (view.type(code + entrySlot) !== entryType) continue;
      const start = code + headerWords + view.slotData(code, 'code.literals');
      const isCode = view.data(code + entrySlot) === 2 * (start + (start % 2));
      const map = isCode ? CodeMap.of(view, code) : undefined;
      if (map) maps.push(map);
    }
  }
  return maps;
}
