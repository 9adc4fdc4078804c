/** The parts of a value as a Lisp program knows them: elements, named slots and entries. */

import { atomText, listElements, pointsInside, tagName } from './atoms.js';
import type { MachineView, Word } from './machine-view.js';
import { symbolName } from './objects.js';

export const MOST_FIELDS = 1000;
/** Words of the ROM's `description` and `entry` records. */
const DESCRIPTION = { mark: 0, name: 1, slots: 3 };
const ENTRY = { key: 0, value: 1, hash: 2, words: 4 };

export interface Field {
  readonly name: string;
  /** Of its word in main memory. */
  readonly address: number;
  /** Of an entry of a hash table. */
  readonly key?: Word;
}

function descriptionOf(view: MachineView, word: Word): Word[] | undefined {
  if (!view.is(word, 'structure')) return undefined;
  const description = listElements(view, view.slot(word.data, 'object.words'), 4);
  const isInstance =
    description.length === 4 && atomText(view, description[DESCRIPTION.mark]) === '%description';
  return isInstance ? description : undefined;
}

/** Of an instance of a `defstruct`. */
export function structureName(view: MachineView, word: Word): string | undefined {
  const name = descriptionOf(view, word)?.[DESCRIPTION.name];
  return name && atomText(view, name);
}

/** Those of a structure or an object. */
export function namedSlots(view: MachineView, word: Word): Field[] {
  const first = word.data + view.layout.constant('object.words') + 1;
  const slots = view.is(word, 'object')
    ? view.word(first)
    : descriptionOf(view, word)?.[DESCRIPTION.slots];
  return (slots ? listElements(view, slots, MOST_FIELDS) : []).map((slot, index) => ({
    name: symbolName(view, view.slotData(slot.data, 'cell.car')),
    address: view.is(word, 'object')
      ? word.data + view.slotData(slot.data, 'cell.cdr')
      : first + index,
  }));
}

function elementsOfList(view: MachineView, list: Word): Field[] {
  const fields: Field[] = [];
  for (let cell = list.data; ; cell = view.data(cell + 1)) {
    fields.push({ name: String(fields.length), address: cell });
    const rest = view.word(cell + 1);
    if (view.is(rest, 'nil')) return fields;
    if (!view.is(rest, 'cons') || fields.length === MOST_FIELDS) {
      return [...fields, { name: 'rest', address: cell + 1 }];
    }
  }
}

function entriesOf(view: MachineView, table: number): Field[] {
  const first = view.slotData(table, 'hash-table.entries') + view.layout.constant('vector.words');
  const end = Math.min(first + view.slotData(table, 'hash-table.used'), view.state.memoryWords);
  const fields: Field[] = [];
  for (let entry = first; entry < end && fields.length < MOST_FIELDS; entry += ENTRY.words) {
    if (view.is(view.word(entry + ENTRY.hash), 'nil')) continue;
    const key = view.word(entry + ENTRY.key);
    fields.push({ name: atomText(view, key), address: entry + ENTRY.value, key });
  }
  return fields;
}

export function fieldsOf(view: MachineView, word: Word): Field[] {
  if (!view.hasProcesses || !pointsInside(view, word)) return [];
  switch (tagName(view, word.type)) {
    case 'cons':
      return elementsOfList(view, word);
    case 'hash-table':
      return entriesOf(view, word.data);
    case 'vector': {
      const first = word.data + view.layout.constant('vector.words');
      const length = Math.min(view.slotData(word.data, 'vector.length'), MOST_FIELDS);
      return Array.from({ length }, (_, index) => ({ name: `${index}`, address: first + index }));
    }
    default:
      return namedSlots(view, word);
  }
}
