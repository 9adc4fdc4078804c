import { expect, test } from 'vitest';
import { decodeSource, readSourceFile } from '../../src/sexp/source-text.js';

const TEXT = '(a "é")\n; 日本語\nb';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 with no mark', utf16(TEXT)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['a non-breaking space', Buffer.from(TEXT.replace(' ', '\u00a0'))],
])('decodes %s', (_, bytes) => {
  expect(decodeSource(bytes, 'f')).toBe(TEXT);
});

test('a #! line goes, but still counts as a line', () => {
  expect(decodeSource(Buffer.from('#!/usr/bin/env silent\r\na'), 'f')).toBe('\na');
});

test('a non-breaking space in a string stays', () => {
  const decoded = decodeSource(Buffer.from('; "\n#\\"\u00a0"\u00a0"'), 'f');
  expect(decoded).toBe('; "\n#\\" "\u00a0"');
});

test('another encoding is refused where it shows, unless it is named', () => {
  const bytes = Buffer.from('a\n"café"', 'latin1');
  expect(() => decodeSource(bytes, 'f')).toThrow('f:2:5: this is not valid UTF-8');
  expect(decodeSource(bytes, 'f', 'latin1')).toBe('a\n"café"');
});

test('binary data is refused', () => {
  expect(() => decodeSource(Buffer.from('ab\0'), 'f')).toThrow('f:1:3: a zero byte');
});

test('an unreadable file is named with the cause', () => {
  expect(() => readSourceFile('absent.mc')).toThrow('absent.mc: cannot be read: no such file');
  expect(() => readSourceFile('test')).toThrow('test: cannot be read: it is a folder');
});
