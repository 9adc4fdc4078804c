/** Any one word as short text, whatever its tag and wherever it points. */

import { LayoutError } from './layout.js';
import type { MachineView, Word } from './machine-view.js';
import { stringText, symbolName } from './objects.js';
import { ProcessView } from './processes.js';

const MOST_LIMBS = 16;
const MOST_NOTES = 40;

export function isPointer({ layout }: MachineView, word: Word): boolean {
  return layout.has('first-pointer-type') && word.type >= layout.constant('first-pointer-type');
}

/** Whether a pointer could be that of an object: on a cell, and within main memory. */
export function pointsInside({ state }: MachineView, { data }: Word): boolean {
  return data >= 0 && data < state.memoryWords && data % 2 === 0;
}

export function tagName({ layout }: MachineView, type: number): string {
  return layout.nameOf('type', type) ?? `tag-${type}`;
}

/** The elements of a list, up to a number of them. */
export function listElements(view: MachineView, list: Word, most: number): Word[] {
  const elements: Word[] = [];
  for (let rest = list; view.is(rest, 'cons') && elements.length < most; ) {
    elements.push(view.slot(rest.data, 'cell.car'));
    rest = view.slot(rest.data, 'cell.cdr');
  }
  return elements;
}

/** One of the compiler's notes on a symbol. */
export function symbolNote(view: MachineView, symbol: number, key: string): Word | undefined {
  const notes = listElements(view, view.slot(symbol, 'symbol.info'), MOST_NOTES);
  const isKey = (note: Word, index: number): boolean =>
    index % 2 === 0 && view.is(note, 'symbol') && symbolName(view, note.data) === key;
  const at = notes.findIndex(isKey);
  return at < 0 ? undefined : notes[at + 1];
}

/** With the prefix of its home, which the ROM notes in it: `car`, `:key` or `cl:loop`. */
export function qualifiedName(view: MachineView, symbol: number): string {
  const note = symbolNote(view, symbol, 'home');
  const home = note && view.is(note, 'symbol') ? symbolName(view, note.data) : undefined;
  const prefix = home === undefined ? '' : `${home === 'keyword' ? '' : home}:`;
  return prefix + symbolName(view, symbol);
}

/** Such as `fib`, or `lambda in fib`. */
export function codeName(view: MachineView, code: number): string {
  const name = view.slot(code, 'code.name');
  const parts = view.is(name, 'cons') ? listElements(view, name, 3) : [name];
  const symbols = parts.filter((part) => view.is(part, 'symbol'));
  const names = symbols.map((symbol) => symbolName(view, symbol.data));
  return names.join(' ') || 'a form';
}

function floatText(bits: number): string {
  const [value] = new Float32Array(Int32Array.of(bits).buffer);
  const text = String(Number(value.toPrecision(7)));
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function doubleText(view: MachineView, address: number): string {
  const halves = Int32Array.of(
    view.slotData(address, 'double.low'),
    view.slotData(address, 'double.high'),
  );
  const text = String(new Float64Array(halves.buffer)[0]).replace('e+', 'e');
  return text.includes('e')
    ? text.replace('e', 'd')
    : `${/^-?\d+$/.test(text) ? `${text}.0` : text}d0`;
}

/** Nothing if it is very long. */
function bignumText(view: MachineView, address: number): string | undefined {
  const length = view.slotData(address, 'bignum.length');
  if (length < 1 || length > MOST_LIMBS) return undefined;
  const first = address + view.layout.constant('bignum.words');
  let magnitude = 0n;
  for (let limb = length - 1; limb >= 0; limb--) {
    magnitude = (magnitude << 32n) | BigInt(view.data(first + limb) >>> 0);
  }
  return `${view.slotData(address, 'bignum.sign') < 0 ? '-' : ''}${magnitude}`;
}

function ratioText(view: MachineView, address: number): string | undefined {
  const parts = ['numerator', 'denominator'].map((part) => view.slot(address, `ratio.${part}`));
  const isSound = parts.every((part) => view.is(part, 'fixnum') || view.is(part, 'bignum'));
  return isSound ? parts.map((part) => atomText(view, part)).join('/') : undefined;
}

function characterText(code: number): string {
  const isPrintable = code > 0x20 && code <= 0x10ffff && (code < 0x7f || code > 0xa0);
  return `#\\${isPrintable ? String.fromCodePoint(code) : `u+${(code >>> 0).toString(16)}`}`;
}

function objectText(view: MachineView, type: string, word: Word): string | undefined {
  const { data } = word;
  switch (type) {
    case 'symbol':
      return data === view.register('true').data ? '#t' : qualifiedName(view, data);
    case 'string':
      return JSON.stringify(stringText(view, data));
    case 'double':
      return doubleText(view, data);
    case 'bignum':
      return bignumText(view, data);
    case 'ratio':
      return ratioText(view, data);
    case 'code':
      return `#<code ${codeName(view, data)}>`;
    case 'closure':
      return `#<closure ${codeName(view, view.slotData(data, 'closure.code'))}>`;
    case 'process':
      return `#<process ${new ProcessView(view, data).pid || 'dormant'}>`;
    default:
      return undefined;
  }
}

function immediateText(type: string, data: number): string {
  switch (type) {
    case 'fixnum':
    case 'tag-0':
      return String(data);
    case 'nil':
      return '()';
    case 'character':
      return characterText(data);
    case 'float':
      return floatText(data);
    default:
      return `#<${type}${data === 0 ? '' : ` ${data}`}>`;
  }
}

/** As Lisp would print it, but that it does not look inside a list, a vector or a record. */
export function atomText(view: MachineView, word: Word): string {
  const type = tagName(view, word.type);
  if (!isPointer(view, word)) return immediateText(type, word.data);
  if (!pointsInside(view, word)) return `#<wild ${type}@${word.data}>`;
  try {
    const text = objectText(view, type, word);
    if (text !== undefined) return text;
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
  }
  return `#<${type}@${word.data}>`;
}

/** The tag and the data as they are, such as `fixnum 7` or `cons@4096`. */
export function rawText(view: MachineView, word: Word): string {
  const type = tagName(view, word.type);
  const flag = word.flag ? '*' : '';
  if (type === 'tag-0') return `${word.data}${flag}`;
  return `${type}${isPointer(view, word) ? '@' : ' '}${word.data}${flag}`;
}
