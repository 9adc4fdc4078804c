/** Text as people save it, made plain. Lines and columns stay as an editor shows them. */

import { decodeBytes } from './encodings.js';
import { readWholeFile } from './files.js';

export const MAX_SOURCE_BYTES = 64 * 2 ** 20;
/** MS-DOS ended a text file with this. */
const END_OF_FILE = '\x1a';

function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** Gives text plain line ends, and blanks a `#!` line. */
export function normalizeSource(text: string): string {
  const plain = withPlainLineEnds(text.endsWith(END_OF_FILE) ? text.slice(0, -1) : text);
  return plain.replace(/^\ufeff?(#![^\n]*)?/, '');
}

/** `file` is for errors; `encoding` is for bytes that do not show theirs. */
export function decodeText(bytes: Uint8Array, file: string, encoding?: string): string {
  return withPlainLineEnds(decodeBytes(bytes, file, encoding));
}

export function decodeSource(bytes: Uint8Array, file: string, encoding?: string): string {
  return normalizeSource(decodeBytes(bytes, file, encoding));
}

export function readSourceFile(path: string, encoding?: string): string {
  return decodeSource(readWholeFile(path, MAX_SOURCE_BYTES), path, encoding);
}
