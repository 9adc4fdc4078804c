import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { ImageError, seal, unseal } from '../../src/image/container.js';
import { decodeImage, encodeImage, loadImage, saveImage } from '../../src/image/image-file.js';
import { decodeRom, encodeRom, withRom } from '../../src/image/rom-file.js';

const SOURCE = '(constant n 3) (registers x) (routine r (locals a) (probe p) (set a n) (halt a))';
const rom = { address: 16, words: Int32Array.of(-1, 0xff, 7, 0), assumes: { n: 3 } };
const bare = assembleText(SOURCE);
const image = withRom(bare, rom);
const bytes = encodeImage(image);

const folder = mkdtempSync(join(tmpdir(), 'silent-image-'));
afterAll(() => rmSync(folder, { recursive: true }));

function changed(at, value) {
  return Uint8Array.from(bytes).fill(value, at, at + 1);
}

/** A file with a sound checksum over other contents. */
function resealed(change) {
  const sections = unseal('image', bytes, 'f', (all) => all.map((section) => Buffer.from(section)));
  return seal('image', change(sections));
}

test('images and ROMs come back as they were stored', () => {
  expect(decodeImage(bytes, 'f')).toEqual(image);
  expect(decodeImage(encodeImage(bare), 'f')).toEqual(bare);
  expect(decodeRom(encodeRom(rom), 'f')).toEqual(rom);
});

test('the same source gives the same bytes, and so does a loaded image', () => {
  expect(encodeImage(withRom(assembleText(SOURCE), rom))).toEqual(bytes);
  expect(encodeImage(decodeImage(bytes, 'f'))).toEqual(bytes);
});

const replacing = (index, text) => resealed((sections) => sections.with(index, Buffer.from(text)));

test.each([
  ['f: the file is empty', new Uint8Array()],
  ['f: this is not a silent image', Buffer.from('(routine r (halt))')],
  ['not a silent image, but a silent ROM', encodeRom(rom)],
  ['truncated within its header', bytes.subarray(0, 20)],
  ['truncated: it has 100 bytes', bytes.subarray(0, 100)],
  ['corrupted: its checksum', changed(60, 0xaa)],
  ['in format 2, newer', changed(8, 2)],
  ['a section is missing', resealed((sections) => sections.slice(0, 3))],
  ['a control store cannot have 3 bytes', replacing(0, 'abc')],
  ['resetEntry in the entries is not an integer', replacing(1, '{}')],
  ['the section for the symbols is not JSON', replacing(2, '{')],
  ['names a missing source', replacing(3, '[]')],
  ['the source map does not cover', replacing(4, '')],
  ['address in the ROM is out of range', replacing(5, '{"address":-1,"assumes":{}}')],
  ['the ROM ends within a word', replacing(6, 'abc')],
])('refuses: %s', (message, file) => {
  expect(() => decodeImage(file, 'f')).toThrow(message);
});

test('any changed byte is noticed', () => {
  const property = fc.property(fc.nat(bytes.length - 1), fc.nat(254), (at, flip) => {
    expect(() => decodeImage(changed(at, bytes[at] ^ (flip + 1)), 'f')).toThrow(ImageError);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('damage behind a sound checksum is refused, or gives an image that can be stored', () => {
  const property = fc.property(fc.nat(6), fc.nat(), fc.nat(255), (index, at, value) => {
    const file = resealed((sections) => {
      sections[index][at % sections[index].length] = value;
      return sections;
    });
    let loaded: typeof image;
    try {
      loaded = decodeImage(file, 'f');
    } catch (error) {
      expect(error).toBeInstanceOf(ImageError);
      return;
    }
    expect(decodeImage(encodeImage(loaded), 'f')).toEqual(loaded);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a ROM is refused by microcode that disagrees with it', () => {
  expect(() => withRom(bare, { ...rom, assumes: { n: 4, m: 1 } }, 'w.rom')).toThrow(
    'w.rom: it does not suit this microcode, where n is 3, not 4; m is not defined, not 1',
  );
});

test('saving replaces a file whole, and a failure leaves nothing behind', () => {
  const path = join(folder, 'a.img');
  saveImage(path, bare);
  saveImage(path, image);
  mkdirSync(join(folder, 'b.img'));
  expect(() => saveImage(join(folder, 'b.img'), image)).toThrow(
    'cannot be written: it is a folder',
  );
  expect(() => saveImage(join(folder, 'c', 'c.img'), image)).toThrow('no such file or folder');
  expect(readdirSync(folder).sort()).toEqual(['a.img', 'b.img']);
  expect(loadImage(path)).toEqual(image);
});

test('a name that is neither shipped nor a file is refused', () => {
  expect(() => loadImage('absent')).toThrow('absent: no such file, and no such shipped image');
});
