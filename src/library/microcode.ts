/** Making images, and bounding them. */

import { assembleFile, assembleText } from '../assembler/assemble.js';
import { type Bounds as Analysis, boundsOf, SECTIONS_LISTED } from '../assembler/bounds/bounds.js';
import { loadMicrocode } from '../host/microcode.js';
import type { Image } from '../image/image.js';
import { decodeImage, encodeImage } from '../image/image-file.js';
import { loadRom, withRom } from '../image/rom-file.js';
import { DEFAULT_ROM_PATH, findSource } from '../image/shipped.js';
import { encodingNamed } from '../sexp/encodings.js';
import { positiveCount, type Reader, readOptions, such, table, text } from './options.js';

/** The name of a shipped image, a file, or the bytes that `assemble` gives. */
export type Microcode = string | Uint8Array;

export interface AssembleOptions {
  /** The source itself. The file is then not read, but errors name it and includes start from it. */
  readonly text?: string;
  /** Values for the source's options, as `-D` gives them. */
  readonly define?: Readonly<Record<string, number>>;
  /** The file of a boot ROM in place of the shipped one, or false for none. */
  readonly rom?: string | false;
  readonly encoding?: string;
}

export interface BoundOptions {
  /** How many of the longest sections to list, if more than ten. */
  readonly paths?: number;
}

/** What `silent bound --json` writes. */
export interface Bounds extends Analysis {
  readonly format: 1;
}

export const microcode: Reader<Image> = (value, name) => {
  if (value instanceof Uint8Array) return decodeImage(value, name);
  const expected = 'the name of an image, a file, or what assemble gives';
  return loadMicrocode(such<string>(expected, (each) => typeof each === 'string')(value, name));
};

export const encoding: Reader<string> = such(
  "an encoding, such as 'shift_jis'",
  (value) => typeof value === 'string' && Boolean(encodingNamed(value)),
);

const integer = such<number>('an integer', Number.isSafeInteger);

function define(value: unknown, name: string): Record<string, number> {
  const entries = Object.entries(table(value, name));
  return Object.fromEntries(entries.map(([key, each]) => [key, integer(each, `${name}.${key}`)]));
}

const ASSEMBLE_OPTIONS = {
  text,
  define,
  rom: such<string | false>(
    'a file, or false',
    (each) => each === false || typeof each === 'string',
  ),
  encoding,
} satisfies Record<keyof AssembleOptions, unknown>;

/** Takes a file, or the name of a shipped image. Gives the bytes that `silent asm` would write. */
export function assemble(source: string, options: AssembleOptions = {}): Uint8Array {
  const name = text(source, 'the source');
  const given = readOptions('assemble', options, ASSEMBLE_OPTIONS);
  const { rom = DEFAULT_ROM_PATH } = given;
  const settings = { defines: given.define, encoding: given.encoding };
  const bare =
    given.text === undefined
      ? assembleFile(findSource(name, 'microcode').path, settings)
      : assembleText(given.text, { ...settings, name });
  return encodeImage(rom === false ? bare : withRom(bare, loadRom(rom), rom));
}

/** The longest sections and the longest wake-up, from the microcode alone. */
export function bound(image: Microcode, options: BoundOptions = {}): Bounds {
  const { paths = 1 } = readOptions('bound', options, { paths: positiveCount });
  return {
    format: 1,
    ...boundsOf(microcode(image, 'the image'), Math.max(paths, SECTIONS_LISTED)),
  };
}
