/** The one place where bytes become text. It never guesses between the legacy encodings. */

import { isUtf8 } from 'node:buffer';
import type { Position } from './datum.js';
import { SourceError } from './source-error.js';

/** By the bytes that a file starts with, in hexadecimal. The first that fits decides. */
const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32'],
  ['0000feff', 'utf-32'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;
const JIS_ESCAPES = ['\x1b$B', '\x1b$@'];
const SAMPLE_BYTES = 4096;
const ZERO_BYTE = 'a zero byte: this is not text';

/** What an error offers, as `--encoding` spells them. */
const SUGGESTIONS = ['shift_jis', 'euc-jp', 'latin1'];
const CHARACTERS_QUOTED = 24;
const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  cp932: 'shift_jis',
  shiftjis: 'shift_jis',
  eucjp: 'euc-jp',
  jis: 'iso-2022-jp',
  latin1: 'latin1',
};

/** The standard name of an encoding; nothing if there is no such encoding. */
export function encodingNamed(label: string): string | undefined {
  const squeezed = label.toLowerCase().replace(/[-_]/g, '');
  try {
    return new TextDecoder(OTHER_SPELLINGS[squeezed] ?? label).encoding;
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  if (Math.max(...zeros) < 2 + sample.length / 20) return undefined;
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}

/** Legacy text is hardly ever valid UTF-8, except for a few Japanese characters of two bytes. */
function isSurelyUtf8(bytes: Buffer, named: string): boolean {
  const isJapanese = named === 'shift_jis' || named === 'euc-jp';
  return isUtf8(bytes) && (!isJapanese || bytes.some((byte) => byte >= 0xe0));
}

/** What the bytes show comes before what was named, so one run may mix old files and new. */
function encodingOf(bytes: Buffer, named: string): string {
  const start = bytes.toString('hex', 0, 4);
  const shown = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const wide = shown ?? unmarkedUtf16(bytes);
  if (wide) return wide;
  const isJis = JIS_ESCAPES.some((escaped) => bytes.includes(escaped));
  if (isJis && bytes.every((byte) => byte < 0x80)) return 'iso-2022-jp';
  return isSurelyUtf8(bytes, named) ? 'utf-8' : named;
}

/** Nothing if the bytes are not valid. Unless they are whole, the last character may be cut. */
function decode(bytes: Uint8Array, encoding: string, isWhole = true): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    if (isWhole && encoding === 'utf-8') return decoder.decode(bytes);
    // Only when it streams does every release of Node read Windows-1252 rightly.
    const text = decoder.decode(bytes, { stream: true }) + (isWhole ? decoder.decode() : '');
    // A code page gives these controls for the bytes that it has no character for.
    return !encoding.startsWith('utf') && /[\x80-\x9f]/.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/** The text before the first byte that is wrong, found by bisection. */
function validPrefix(bytes: Uint8Array, encoding: string): string {
  const prefix = (length: number): string | undefined =>
    decode(bytes.subarray(0, length), encoding, false);
  let good = 0;
  let bad = bytes.length + 1;
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (prefix(middle) === undefined) bad = middle;
    else good = middle;
  }
  return prefix(good) ?? '';
}

function positionAfter(text: string, file: string): Position {
  const lines = text.split(/\r\n?|\n/);
  return { file, line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
}

/** Shows how the file reads in each encoding that it is valid in, for its owner to choose. */
function advice(bytes: Buffer): string {
  const readings = SUGGESTIONS.flatMap((encoding) => {
    const text = decode(bytes, encoding) ?? '';
    const start = text.search(/\P{ASCII}/u);
    if (start < 0) return [];
    const [excerpt] = text.slice(start, start + CHARACTERS_QUOTED).split(/\p{Cc}/u);
    return [`\n  with --encoding ${encoding} it has: ${excerpt}`];
  });
  return `name its encoding with --encoding, or save it as UTF-8${readings.join('')}`;
}

/** `named` is for bytes that do not show their encoding. `file` is for errors. */
export function decodeBytes(contents: Uint8Array, file: string, named = 'utf-8'): string {
  const bytes = Buffer.from(contents.buffer, contents.byteOffset, contents.length);
  const refuse = (before: string, reason: string): never => {
    throw new SourceError(positionAfter(before, file), reason);
  };
  const encoding = encodingOf(bytes, encodingNamed(named) ?? refuse('', `no encoding ${named}`));
  if (encoding === 'utf-32') refuse('', 'this is in UTF-32; save it as UTF-8');
  const whole = decode(bytes, encoding);
  const text = whole ?? validPrefix(bytes, encoding);
  if (text.includes('\0')) refuse(text.slice(0, text.indexOf('\0')), ZERO_BYTE);
  return whole ?? refuse(text, `this is not valid ${encoding.toUpperCase()}; ${advice(bytes)}`);
}
