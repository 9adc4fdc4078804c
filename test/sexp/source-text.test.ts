import { expect, test } from 'vitest';
import { decodeSource, readSourceFile } from '../../src/sexp/source-text.js';

const TEXT = '(a "é")\n; 日本語\nb';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const bytes = (text) => Buffer.from(text, 'latin1');

/** The second byte of 表 in Shift_JIS is a backslash. */
const SHIFT_JIS = bytes('a\n"\x93\xfa\x95\x5c"');
const EUC_JP = bytes('a\n"\xc6\xfc\xc9\xbd"');
const JAPANESE = 'a\n"日表"';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE with no mark', utf16(TEXT)],
  ['UTF-16BE with no mark', utf16(TEXT).swap16()],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['the Ctrl-Z of MS-DOS', Buffer.from(`${TEXT}\x1a`)],
])('decodes %s, whatever encoding is named', (_, file) => {
  for (const named of [undefined, 'latin1', 'shift_jis', 'euc-jp']) {
    expect(decodeSource(file, 'f', named)).toBe(TEXT);
  }
});

test.each([
  ['Shift_JIS', SHIFT_JIS, JAPANESE],
  ['cp932', SHIFT_JIS, JAPANESE],
  ['euc-jp', EUC_JP, JAPANESE],
  ['EUC_JP', bytes('\xc3\xb1'), '単'],
  ['latin-1', bytes('caf\xe9'), 'café'],
  ['windows-1252', bytes('\x80 \x93a\x94'), '€ “a”'],
  ['utf-16le', utf16('日本'), '日本'],
  [undefined, bytes('a\n"\x1b$BF|I=\x1b(B"'), JAPANESE],
])('decodes an old file as %s', (encoding, file, text) => {
  expect(decodeSource(file, 'f', encoding)).toBe(text);
});

test.each([
  [SHIFT_JIS, undefined, /^f:2:2: this is not valid UTF-8.*--encoding shift_jis it has: 日表"/s],
  [EUC_JP, undefined, /^f:2:2: .*--encoding euc-jp it has: 日表"/s],
  [bytes('a\r"caf\xe9"'), undefined, /^f:2:5: .*--encoding latin1 it has: é"/s],
  [SHIFT_JIS, 'euc-jp', /^f:2:2: this is not valid EUC-JP/],
  [bytes('\x81\x40'), 'latin1', /^f:1:1: this is not valid WINDOWS-1252/],
  [Buffer.from('日本').subarray(0, -1), undefined, /^f:1:2: this is not valid UTF-8/],
  [bytes('\xff\xfe\0\0a\0\0\0'), undefined, /UTF-32/],
  [bytes('abc\0'), undefined, /^f:1:4: a zero byte/],
  [bytes('a'), 'runes', /no encoding runes/],
])('refuses with the place and the cause (%#)', (file, encoding, message) => {
  expect(() => decodeSource(file, 'f', encoding)).toThrow(message);
});

test('a #! line goes, but still counts as a line', () => {
  expect(decodeSource(Buffer.from('\ufeff#!/usr/bin/env silent\r\na'), 'f')).toBe('\na');
});

test('an unreadable file is named with the cause', () => {
  expect(() => readSourceFile('absent.mc')).toThrow('absent.mc: cannot be read: no such file');
  expect(() => readSourceFile('test')).toThrow('test: cannot be read: it is a folder');
});
