/** Objects in main memory: their text, their names, and short descriptions for messages. */

import type { MachineView, Word } from './machine-view.js';

const LONGEST_TEXT = 200;
const MAX_CODE_POINT = 0x10ffff;

/** The record that lays out each type, where it is not named as the type is. */
const RECORD_OF_TYPE: Readonly<Record<string, string>> = {
  cons: 'cell',
  values: 'cell',
  'send-port': 'mailbox',
  'receive-port': 'mailbox',
};

export function typeName({ layout }: MachineView, type: number): string {
  return layout.nameOf('type', type) ?? `type ${type}`;
}

/** The characters of a string, cut short if there are very many. */
export function stringText(view: MachineView, address: number, longest = LONGEST_TEXT): string {
  const length = view.slotData(address, 'vector.length');
  const first = address + view.layout.constant('vector.words');
  let text = '';
  for (let index = 0; index < Math.min(length, longest); index++) {
    text += String.fromCodePoint(Math.min(view.data(first + index) >>> 0, MAX_CODE_POINT));
  }
  return length > longest ? `${text}...` : text;
}

/** As TAO prints it: a name all in one case appears in the other. */
export function symbolName(view: MachineView, address: number): string {
  const word = view.slot(address, 'symbol.name');
  if (!view.is(word, 'string')) return '?';
  const name = stringText(view, word.data);
  if (name === name.toUpperCase()) return name.toLowerCase();
  return name === name.toLowerCase() ? name.toUpperCase() : name;
}

/** The name of a code object or a closure; nothing if it has none. */
export function functionName(view: MachineView, word: Word): string | undefined {
  const code = view.is(word, 'closure') ? view.slot(word.data, 'closure.code') : word;
  if (!view.is(code, 'code')) return undefined;
  const name = view.slot(code.data, 'code.name');
  return view.is(name, 'symbol') ? symbolName(view, name.data) : undefined;
}

function nameOf(view: MachineView, word: Word): string | undefined {
  if (view.is(word, 'symbol')) return symbolName(view, word.data);
  if (view.is(word, 'string')) return JSON.stringify(stringText(view, word.data));
  return functionName(view, word);
}

/** Such as `fixnum 7`, `cons at 4096` or `symbol car at 81920`. */
export function describeWord(view: MachineView, word: Word): string {
  const type = typeName(view, word.type);
  if (word.type < view.layout.constant('first-pointer-type')) return `${type} ${word.data}`;
  const name = nameOf(view, word);
  return `${type}${name === undefined ? '' : ` ${name}`} at ${word.data}`;
}

/** What the word at this offset of an object is called: `cdr`, `value`, or just `word 9`. */
export function slotName(view: MachineView, object: Word, offset: number): string {
  const type = typeName(view, object.type);
  return view.layout.nameOf(RECORD_OF_TYPE[type] ?? type, offset) ?? `word ${offset}`;
}

/** The offset of the word that has this name in an object, if it has one. */
export function slotOffset(view: MachineView, object: Word, name: string): number | undefined {
  const type = typeName(view, object.type);
  return view.layout.members(RECORD_OF_TYPE[type] ?? type).find(([each]) => each === name)?.[1];
}

/** The addresses of the symbols that can be found by name. */
export function internedSymbols(view: MachineView): number[] {
  const { layout } = view;
  const buckets = layout.constant('rom-base') + layout.constant('rom.buckets');
  const next = layout.constant('symbol.next');
  const symbols = new Set<number>();
  const count = Math.min(layout.constant('bucket-count'), view.state.memoryWords);
  for (let bucket = count - 1; bucket >= 0; bucket--) {
    let symbol = view.data(buckets + bucket);
    for (; symbol !== 0 && !symbols.has(symbol); symbol = view.data(symbol + next)) {
      symbols.add(symbol);
    }
  }
  return [...symbols];
}
