/** Finds where a microinstruction was written. */

import type { Image, Routine, SourceFile } from './image.js';

interface SourceLine {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly text: string;
}

const linesByFile = new WeakMap<SourceFile, string[]>();

export function routineAt({ symbols }: Image, address: number): Routine | undefined {
  return symbols.routines.find(({ start, end }) => address >= start && address < end);
}

export function sourceLinesOf(source: SourceFile): readonly string[] {
  const lines = linesByFile.get(source) ?? source.text.split('\n');
  linesByFile.set(source, lines);
  return lines;
}

/** Nothing for an address outside the control store. */
export function sourceLineAt(image: Image, address: number): SourceLine | undefined {
  const position = image.positions[address];
  if (!position) return undefined;
  const source = image.sources[position.source];
  const { line, column } = position;
  return { file: source.name, line, column, text: sourceLinesOf(source)[line - 1] ?? '' };
}
