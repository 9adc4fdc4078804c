import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleFile, assembleText } from '../../src/assembler/assemble.js';
import { disassemble, instructionText } from '../../src/assembler/disassemble.js';
import { encode, FIELDS, NO_OPERATION } from '../../src/machine/fields.js';

const SOURCE = `(enum type fixnum cons) (enum op car) (registers acc)
  (routine reset (locals n) (set n 3) (account work)
   again (limit 3) (& (set n (- n 1)) (goto-if (not (zero? (- n 1))) again))
    (repeat 50 (nop))
    (dispatch))
  (byte-code car (probe car) (& (read acc) (trap-if (not (type? acc type.cons)) reset))
    (& (set acc first) (dispatch)))`;

test('a disassembly uses the names of the image, and keeps its symbols', () => {
  const image = assembleText(SOURCE);
  const text = disassemble(image);
  expect(text).toContain('(entry op.car op-car)');
  expect(text).toContain(';; Locals: n in r1.');
  expect(text).toContain('(& (set r1 (- r1 1)) (goto-if (not (zero? (- r1 1))) again))');
  expect(text).toContain('(& (read acc) (trap-if (not (type? acc type.cons)) reset))');
  expect(text).toContain('(repeat 50 (nop))');
  const { registers, routines, ...kept } = image.symbols;
  expect(assembleText(text).symbols).toMatchObject({ registers, ...kept });
});

test('a word with no symbolic form is raw, with a remark on what it does', () => {
  const image = assembleText('(registers x) (routine r (raw (a 0) (d 71) (m 5)))');
  expect(instructionText(image, 0)).toBe('(raw (a 0) (d 71) (m 5)) ; (push x)');
  expect(instructionText(image, 1)).toBe('; outside the control store');
});

test('the shipped microcode assembles again to the same bits', () => {
  const image = assembleFile('microcode/tight.mc');
  const { words, ...entries } = assembleText(disassemble(image)).store;
  expect(Buffer.compare(words, image.store.words)).toBe(0);
  expect(image.store).toMatchObject(entries);
});

/** Most fields stay at rest and most codes in use, so that many words have a symbolic form. */
const SPARSE_WORD = fc.record(
  {
    a: fc.nat(127),
    b: fc.nat(127),
    d: fc.nat(91),
    alu: fc.nat(33),
    tagOp: fc.nat(6),
    pushB: fc.nat(1),
    memory: fc.nat(4),
    sequence: fc.nat(14),
    condition: fc.nat(18),
    negate: fc.nat(1),
    target: fc.nat(12),
  },
  { requiredKeys: [] },
);
const ANY_WORD = fc.record(
  Object.fromEntries(
    FIELDS.map(({ name, bits, signed }) => [
      name,
      fc.nat(2 ** bits - 1).map((value) => (signed ? value - 2 ** (bits - 1) : value)),
    ]),
  ),
);
const THIN_WORD = fc
  .tuple(SPARSE_WORD, fc.subarray(FIELDS.map(({ name }) => name)))
  .map(([word, names]) =>
    Object.fromEntries(names.filter((n) => n in word).map((n) => [n, word[n]])),
  );
const ADDRESS = fc.integer({ min: -2, max: 14 });
const NAME = fc.constantFrom('a', 'r1', 'at-3', 'a:b', 'a:a', 'sp', '12', 'x y', '(', 'op.a', '');
const NAMES = fc.dictionary(NAME, fc.nat(12));

const IMAGE = fc.record({
  store: fc.record({
    words: fc
      .array(fc.oneof(SPARSE_WORD, THIN_WORD, ANY_WORD))
      .map((words) => encode(words.map((word) => ({ ...NO_OPERATION, ...word })))),
    resetEntry: ADDRESS,
    interruptEntry: ADDRESS,
    hapEntry: ADDRESS,
    opcodeEntries: fc.array(ADDRESS).map((some) => Object.assign(Array(256).fill(-1), some)),
  }),
  symbols: fc.record({
    constants: NAMES,
    registers: NAMES,
    labels: NAMES,
    routines: fc.array(
      fc.record({ name: NAME, start: fc.nat(12), end: fc.nat(12), locals: NAMES }),
    ),
    probes: fc.dictionary(NAME, fc.array(fc.nat(12))),
    accounts: fc.constant({}),
    loopLimits: fc.constant([]),
    assumptions: fc.constant([]),
  }),
});

test('any control store, with any symbols, assembles again to the same bits and entries', () => {
  const property = fc.property(IMAGE, (image) => {
    expect(assembleText(disassemble(image)).store).toEqual(image.store);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
