/** The text of a Lisp file, around the form that is running, and the variables of a call. */

import type { Debugger } from '../debugger.js';
import { isSameFile, placeName, type SourcePlace, type SourceText } from '../source/texts.js';
import type { Variable } from '../source/values.js';
import { dim, type Line, styled, windowStart } from '../text.js';

const TAB = '        ';

/** Spaces, characters, strings, quoted names, comments, brackets, and the other atoms. */
const TOKENS = /\s+|#\\.|"(?:\\.|[^"\\])*"|\|[^|]*\||;[^\n]*|[()[\]]|[^\s()[\]";|#]+|#/gsuy;

/** How many characters the form at the start of a text takes, or the text's length if it has no end. */
function formLength(text: string): number {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if ('(['.includes(token)) depth++;
    if (')]'.includes(token)) depth--;
    if (depth <= 0 && !/^['`#]+$/.test(token))
      return [...text.slice(0, index + token.length)].length;
  }
  return [...text].length;
}

/** For each line of the form that is running, from its first, the characters that it takes. */
function extentOf({ source, line, column }: SourcePlace, most: number): Array<[number, number]> {
  const rows = source.lines.slice(line - 1, line - 1 + most).map((text) => [...text]);
  if (column === 0) return [];
  const text = rows
    .map((row, index) => row.slice(index === 0 ? column - 1 : 0).join(''))
    .join('\n');
  let left = formLength(text);
  return rows.map((row, index) => {
    const start = index === 0 ? column - 1 : 0;
    const end = Math.min(row.length, start + Math.max(left, 0));
    left -= row.length - start + 1;
    return [
      index === 0
        ? start
        : Math.min(
            end,
            Math.max(
              0,
              row.findIndex((each) => /\S/.test(each)),
            ),
          ),
      end,
    ];
  });
}

function breakpointsIn({ target }: Debugger, { name }: SourceText): Set<number> {
  const lines = target.breakpoints.list.flatMap(({ location, isEnabled }) => {
    const at = isEnabled ? location.sourceLine?.() : undefined;
    return at && isSameFile(at.file, name) ? at.line : [];
  });
  return new Set(lines);
}

/** `height` lines around `centre`. A dot marks a breakpoint, and an arrow the running line. */
export function lispLines(
  core: Debugger,
  source: SourceText,
  centre: number,
  height: number,
): Line[] {
  if (source.lines.length === 0) return [[dim(`The text of ${source.name} is not to be had.`)]];
  const here = core.lisp.sourceFrame?.place;
  const running = here?.source.lines === source.lines ? here : undefined;
  const extent = running ? extentOf(running, height) : [];
  const marks = breakpointsIn(core, source);
  const first = windowStart(centre - 1, source.lines.length, height, 0.45);
  return source.lines.slice(first, first + height).map((text, index) => {
    const number = first + index + 1;
    const [start, end] = extent[number - (running?.line ?? 0)] ?? [0, 0];
    const part = (from: number, to?: number): string =>
      [...text].slice(from, to).join('').replaceAll('\t', TAB);
    return [
      styled('error', marks.has(number) ? '●' : ' '),
      dim(String(number).padStart(4)),
      styled('notice', number === running?.line ? '▶' : ' '),
      ` ${part(0, start)}`,
      styled('selected', part(start, end)),
      part(end),
    ];
  });
}

/** The line of a place, under its name. */
export function placeLines(place: SourcePlace | undefined): Line[] {
  if (!place) return [];
  return [[dim(`  ${placeName(place)}: `), place.source.lines[place.line - 1]?.trim() ?? '']];
}

export function variableLines(variables: readonly Variable[]): Line[] {
  return variables.map(({ name, text }) => [styled('name', name), dim(' = '), text]);
}
