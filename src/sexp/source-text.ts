/** The one place where the bytes of a source file become text. */

import type { Position } from './datum.js';
import { readWholeFile } from './files.js';
import { SourceError } from './source-error.js';

export const MAX_SOURCE_BYTES = 64 * 2 ** 20;
const ODD_SPACE = /[\u00a0\u2007\u202f\u3000\ufeff]/;
/** Strings, comments and escaped characters, which keep their spaces; or else one odd space. */
const QUOTED_OR_ODD_SPACE = new RegExp(
  String.raw`("[^"\\]*(?:\\.[^"\\]*)*"?|;[^\n]*|#\|.*?(?:\|#|$)|\\.)|${ODD_SPACE.source}`,
  'gs',
);

/** UTF-16 shows in a byte-order mark, or in the zero half of a first, ASCII, character. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

function positionAfter(text: string, file: string): Position {
  const lines = text.split(/\r\n?|\n/);
  return { file, line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
}

function decodePrefix(bytes: Uint8Array, length: number, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes.subarray(0, length), { stream: true });
  } catch {
    return undefined;
  }
}

/** The text before the first byte that is wrong, found by bisection. */
function validPrefix(bytes: Uint8Array, encoding: string): string {
  let good = 0;
  let bad = bytes.length + 1;
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (decodePrefix(bytes, middle, encoding) === undefined) bad = middle;
    else good = middle;
  }
  return decodePrefix(bytes, good, encoding) ?? '';
}

function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/**
 * Gives text plain line ends, blanks a `#!` line, and makes non-breaking spaces plain outside
 * strings and comments. Lines and columns stay as an editor shows them.
 */
export function normalizeSource(text: string): string {
  const plain = withPlainLineEnds(text)
    .replace(/^\ufeff/, '')
    .replace(/^#!.*/, '');
  if (!ODD_SPACE.test(plain)) return plain;
  return plain.replace(QUOTED_OR_ODD_SPACE, (_, quoted?: string) => quoted ?? ' ');
}

/** Decodes text, and gives it plain line ends. `file` is for errors; `encoding` is a WHATWG label. */
export function decodeText(
  bytes: Uint8Array,
  file: string,
  encoding: string = detectEncoding(bytes),
): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let text: string;
  try {
    text = decoder.decode(bytes);
  } catch {
    throw new SourceError(
      positionAfter(validPrefix(bytes, encoding), file),
      `this is not valid ${encoding.toUpperCase()}; ` +
        'if the file is in another encoding, such as Shift_JIS, EUC-JP or Latin-1, save it as UTF-8',
    );
  }
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    throw new SourceError(
      positionAfter(text.slice(0, zero), file),
      'a zero byte: this is not a text file in UTF-8 or UTF-16',
    );
  }
  return withPlainLineEnds(text);
}

export function decodeSource(bytes: Uint8Array, file: string, encoding?: string): string {
  return normalizeSource(decodeText(bytes, file, encoding));
}

export function readSourceFile(path: string, encoding?: string): string {
  return decodeSource(readWholeFile(path, MAX_SOURCE_BYTES), path, encoding);
}
