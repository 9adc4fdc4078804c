/** The texts that code came from. The machine knows them by number, and the host has the rest. */

import { resolve } from 'node:path';
import { readText } from '../../host/file-operations.js';
import { Sandbox } from '../../host/sandbox.js';
import type { Session } from '../../host/session.js';
import type { Call } from '../../inspect/backtrace.js';
import { CodeMap, type Origin } from '../../inspect/code-map.js';
import { normalizeSource } from '../../sexp/source-text.js';

export interface SourceText {
  /** As it was given: a path, or for a form `-e` or the like. */
  readonly name: string;
  readonly isFile: boolean;
  /** Empty if the text is no longer to be had. */
  readonly lines: readonly string[];
}

export interface SourcePlace {
  readonly source: SourceText;
  /** Of the form that is running, from 1. A column counts characters, and is 0 if not known. */
  readonly line: number;
  readonly column: number;
}

const split = new WeakMap<Session, Map<string, readonly string[]>>();

/** `read` is called once for each key. */
function linesFor(session: Session, key: string, read: () => string): readonly string[] {
  const cache = split.get(session) ?? new Map<string, readonly string[]>();
  split.set(session, cache);
  if (!cache.has(key)) {
    const text = read();
    cache.set(key, text === '' ? [] : text.replace(/\n$/, '').split('\n'));
  }
  return cache.get(key) ?? [];
}

function givenText(session: Session, name: string, text: string, isFile = true): SourceText {
  return { name, isFile, lines: linesFor(session, `text ${text}`, () => text) };
}

/** A file that the program loads is read again, with the program's own rights. */
export function loadedText(session: Session, name: string): SourceText {
  const read = (): string => {
    try {
      return normalizeSource(readText(new Sandbox(session.settings.files), name));
    } catch {
      return '';
    }
  };
  return { name, isFile: true, lines: linesFor(session, `file ${name}`, read) };
}

export function textOf(session: Session, origin: Origin): SourceText {
  if (origin.kind === 'loaded') return loadedText(session, origin.name);
  const { fileNames, texts } = session.ports.channel;
  const { number } = origin;
  if (origin.kind === 'file') {
    return givenText(session, fileNames[number] ?? `file ${number}`, texts.files[number] ?? '');
  }
  const job = texts.forms[texts.forms.length - 1 - (texts.formCount - number)];
  return givenText(session, job?.name ?? 'a form', job?.source ?? '', false);
}

/** Those that the machine has been given, and those that it is still to be. */
export function givenFiles(session: Session): SourceText[] {
  const { fileNames, exchange } = session.ports.channel;
  const jobs = [...(exchange ? [exchange.job] : []), ...session.waitingJobs];
  return [
    ...fileNames.map((_, number) => textOf(session, { kind: 'file', number })),
    ...jobs.flatMap(({ kind, name, source }) =>
      kind === 'load' ? givenText(session, name, source) : [],
    ),
  ];
}

export function isSameFile(a: string, b: string): boolean {
  return a === b || resolve(a) === resolve(b);
}

export function placeOfCall(session: Session, { code, offset }: Call): SourcePlace | undefined {
  const map = CodeMap.of(session.view, code.address);
  const [origin, run] = [map?.origin, map?.runAt(offset)];
  return origin && run && { source: textOf(session, origin), line: run.line, column: run.column };
}

export function placeName({ source, line }: SourcePlace): string {
  return `${source.name}:${line}`;
}

/** The symbol after the bracket at a place, in lower case. */
export function operatorAt({ source, line, column }: SourcePlace): string | undefined {
  const rest = [...(source.lines[line - 1] ?? '')].slice(column - 1).join('');
  return column > 0 ? /^\(\s*([^\s()]+)/.exec(rest)?.[1].toLowerCase() : undefined;
}
