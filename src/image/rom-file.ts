/** The stored form of a boot ROM, and the check that a ROM suits an image. */

import { MAX_MEMORY_CELLS } from '../machine/timing.js';
import { readWholeFile, writeWholeFile } from '../sexp/files.js';
import { ImageError, MAX_STORED_BYTES, Malformed, seal, unseal } from './container.js';
import type { Image, Rom } from './image.js';
import { integer, jsonSection, objectOf, parseSection, tableOf } from './shapes.js';

/** Four bytes of data, then the tag. */
const STORED_WORD_BYTES = 5;
const MAX_MEMORY_WORDS = 2 * MAX_MEMORY_CELLS;
const MOST_MISMATCHES_SHOWN = 5;

const HEADER = objectOf({ address: integer(0, MAX_MEMORY_WORDS), assumes: tableOf(integer()) });

export function romSections({ address, words, assumes }: Rom): Uint8Array[] {
  const stored = Buffer.alloc((words.length / 2) * STORED_WORD_BYTES);
  for (let slot = 0, at = 0; slot < words.length; slot += 2, at += STORED_WORD_BYTES) {
    stored.writeInt32LE(words[slot], at);
    stored.writeUInt8(words[slot + 1], at + 4);
  }
  return [jsonSection({ address, assumes }), stored];
}

export function romOfSections(sections: readonly Buffer[]): Rom {
  if (sections.length !== 2) throw new Malformed('a ROM takes two sections');
  const [header, stored] = sections;
  const { address, assumes } = parseSection(header, HEADER, 'the ROM');
  const count = stored.length / STORED_WORD_BYTES;
  if (!Number.isInteger(count)) throw new Malformed('the ROM ends within a word');
  if (address + count > MAX_MEMORY_WORDS) throw new Malformed('the ROM ends outside main memory');
  const view = new DataView(stored.buffer, stored.byteOffset, stored.length);
  const words = new Int32Array(2 * count);
  for (let slot = 0, at = 0; slot < words.length; slot += 2, at += STORED_WORD_BYTES) {
    words[slot] = view.getInt32(at, true);
    words[slot + 1] = view.getUint8(at + 4);
  }
  return { address, words, assumes };
}

export function encodeRom(rom: Rom): Uint8Array {
  return seal('ROM', romSections(rom));
}

/** `path` is for errors. */
export function decodeRom(bytes: Uint8Array, path: string): Rom {
  return unseal('ROM', bytes, path, romOfSections);
}

export function saveRom(path: string, rom: Rom): void {
  writeWholeFile(path, encodeRom(rom));
}

export function loadRom(path: string): Rom {
  return decodeRom(readWholeFile(path, MAX_STORED_BYTES), path);
}

/** Puts a ROM into an image that agrees with all it assumes. `path` names the ROM in the error. */
export function withRom(image: Image, rom: Rom, path = 'the boot ROM'): Image {
  const constants = new Map(Object.entries(image.symbols.constants));
  const mismatches = Object.entries(rom.assumes)
    .filter(([name, value]) => constants.get(name) !== value)
    .map(([name, value]) => `${name} is ${constants.get(name) ?? 'not defined'}, not ${value}`);
  if (mismatches.length === 0) return { ...image, rom };
  const hidden = mismatches.splice(MOST_MISMATCHES_SHOWN).length;
  if (hidden > 0) mismatches.push(`and ${hidden} more`);
  throw new ImageError(path, `it does not suit this microcode, where ${mismatches.join('; ')}`);
}
