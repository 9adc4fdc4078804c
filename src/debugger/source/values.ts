/** Values as the listener prints them, with their parts. */

import type { Session } from '../../host/session.js';
import { tagName } from '../../inspect/atoms.js';
import { fieldsOf } from '../../inspect/fields.js';
import { briefText } from '../../inspect/fisheye.js';
import { localsOf, writtenLocals } from '../../inspect/locals.js';
import type { Word } from '../../inspect/machine-view.js';
import type { ProcessView } from '../../inspect/processes.js';
import type { Place } from '../../machine/place.js';
import { type Frame, hasSourceMaps } from './frames.js';
import { askCopy } from './scratch.js';

/** Words that no program can hold, and integers, which need no printer. */
const PRINTED_BY_HOST = /^(fixnum|absent|unbound|values|no-values|return-address|tag-\d+)$/;
/** After so many values that the printer could not finish, the rest are given in brief. */
const MOST_COPIES = 20;

/** It holds until the machine moves. */
export interface Variable {
  readonly name: string;
  readonly text: string;
  /** Such as `fixnum` or `structure`. */
  readonly type: string;
  readonly word: Word;
  /** Nothing for a value that is no word of the machine. */
  readonly place: Place | undefined;
  /** Elements, slots or entries; nothing if it has none. */
  readonly children: (() => Variable[]) | undefined;
}

/** By the machine's own printer, under the process's bindings; in brief where that cannot run. */
export function printWords(
  session: Session,
  process: ProcessView | undefined,
  words: readonly Word[],
): string[] {
  const { view } = session;
  const texts = new Map<Word, string>();
  let left = hasSourceMaps(session)
    ? words.filter(({ type }) => !PRINTED_BY_HOST.test(tagName(view, type)))
    : [];
  for (let copies = 0; left.length > 0 && copies < MOST_COPIES; copies++) {
    const { values, problem } = askCopy(session, { process, words: left });
    for (const [index, { text }] of values.entries()) texts.set(left[index], text);
    left = left.slice(values.length + (problem === undefined ? 0 : 1));
  }
  return words.map((word) => texts.get(word) ?? briefText(view, word));
}

export function variablesOf(
  session: Session,
  process: ProcessView | undefined,
  named: ReadonlyArray<{ name: string; word: Word; place?: Place | undefined }>,
): Variable[] {
  const { view } = session;
  const texts = printWords(
    session,
    process,
    named.map(({ word }) => word),
  );
  return named.map(({ name, word, place }, index) => {
    const hasParts = fieldsOf(view, word).length > 0;
    const children = hasParts ? () => partsOf(session, process, word) : undefined;
    return { name, text: texts[index], type: tagName(view, word.type), word, place, children };
  });
}

function partsOf(session: Session, process: ProcessView | undefined, word: Word): Variable[] {
  const { view } = session;
  const fields = fieldsOf(view, word);
  const keys = printWords(
    session,
    process,
    fields.flatMap(({ key }) => key ?? []),
  );
  const named = fields.map(({ name, address }, index) => ({
    name: keys[index] ?? name,
    word: view.word(address),
    place: { store: 'memory', index: address } as const,
  }));
  return variablesOf(session, process, named);
}

export function variablesOfFrame(session: Session, { process, call }: Frame): Variable[] {
  const { view } = session;
  return variablesOf(session, process, writtenLocals(view, localsOf(view, process, call)));
}
