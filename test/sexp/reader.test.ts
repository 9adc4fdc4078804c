import fc from 'fast-check';
import { expect, test } from 'vitest';
import { print } from '../../src/sexp/printer.js';
import { MAX_NESTING, readAll } from '../../src/sexp/reader.js';
import { SourceError } from '../../src/sexp/source-error.js';

const reprint = (text, syntax?) => readAll(text, 'f', syntax).map(print).join(' ');

test.each([
  ['(a B (c))', '(a B (c))'],
  ['12 -3 +4 -0 #x1f #X-1F #b101', '12 -3 4 0 31 -31 5'],
  ['1+ - si++ a.b r:x 名前', '1+ - si++ a.b r:x 名前'],
  ['a ; note\n\f\tb #| x #| y |# z |# c', 'a b c'],
  [String.raw`"a\"b\\;"x`, String.raw`"a\"b\\;" x`],
])('reads %j', (text, printed) => {
  expect(reprint(text)).toBe(printed);
});

test.each([
  ['a\n (b (c)', 'f:2:2: this form has no closing )'],
  ['a)', 'f:1:2: this ) closes nothing'],
  ['𠮷 "abc', 'f:1:3: this string has no closing "'],
  ['#| #| |#', 'f:1:1: this comment has no closing |#'],
  ['#xfg', 'f:1:1: #xfg is not a number or a symbol'],
  ['99999999999999999999', 'is too large'],
  ['('.repeat(MAX_NESTING + 1), `nested more than ${MAX_NESTING} deep`],
])('refuses bad text %#', (text, message) => {
  expect(() => reprint(text)).toThrow(message);
});

test('a dialect adds macros, brackets, tokens and its own lists', () => {
  const symbol = (name, at) => ({ kind: 'symbol', name, at });
  const form = (name, items, at) => ({ kind: 'list', items: [symbol(name, at), ...items], at });
  const syntax = {
    delimiters: '[],',
    macros: {
      ',': (reader, at) => form('unquote', [reader.read()], at),
      ',@': (reader, at) => form('splice', [reader.read()], at),
      '[': (reader, at) => form('send', reader.readUntil(']', at), at),
    },
    token: (text, at) => (text === '#t' ? symbol('true', at) : undefined),
    list: (items, at) => form('list', items, at),
  };
  expect(reprint('[a,b ,@(#t)]', syntax)).toBe('(send a (unquote b) (splice (list true)))');
  expect(() => reprint('(a]', syntax)).toThrow('f:1:3: this ] closes nothing');
  expect(() => reprint(',', syntax)).toThrow('ends where a form should be');
});

test('any text is refused with a position, or prints as text that reads the same', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'()"\\;#|xb1- \né') });
  const property = fc.property(texts, (text) => {
    let printed: string;
    try {
      printed = reprint(text);
    } catch (error) {
      expect(error).toBeInstanceOf(SourceError);
      return;
    }
    expect(reprint(printed)).toBe(printed);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
