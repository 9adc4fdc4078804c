/** The stored form of an image. */

import { OPCODE_COUNT } from '../machine/control-store.js';
import { MICROINSTRUCTION_BYTES } from '../machine/fields.js';
import { MAX_CONTROL_WORDS, REGISTER_COUNT } from '../machine/timing.js';
import { readWholeFile, writeWholeFile } from '../sexp/files.js';
import { MAX_STORED_BYTES, Malformed, seal, unseal } from './container.js';
import type { Image, Routine, SourcePosition, Symbols } from './image.js';
import { romOfSections, romSections, withRom } from './rom-file.js';
import {
  integer,
  jsonSection,
  listOf,
  objectOf,
  optional,
  parseSection,
  type Shape,
  tableOf,
  text,
} from './shapes.js';
import { resolveImagePath } from './shipped.js';

const SECTIONS_BEFORE_ROM = 5;
/** A source, a line and a column, of four bytes each. */
const POSITION_BYTES = 12;

/** Any address will do: one outside the control store is the machine's fault to report. */
const ENTRY = integer(-(2 ** 31), 2 ** 31 - 1);
const ENTRIES = objectOf({
  resetEntry: ENTRY,
  interruptEntry: ENTRY,
  hapEntry: ENTRY,
  opcodeEntries: listOf(ENTRY),
});
const SOURCES = listOf(objectOf({ name: text, text }));

function symbolsShape(size: number): Shape<Symbols> {
  const address = integer(0, size);
  const registers = tableOf(integer(0, REGISTER_COUNT - 1));
  return objectOf<Symbols>({
    constants: tableOf(integer()),
    registers,
    routines: listOf(
      objectOf<Routine>({
        name: text,
        start: address,
        end: address,
        locals: registers,
        tenancies: optional(tableOf(text)),
      }),
    ),
    labels: tableOf(address),
    probes: tableOf(listOf(address)),
    accounts: tableOf(listOf(address)),
    loopLimits: listOf(objectOf({ address, limit: integer(1, 2 ** 32) })),
    assumptions: listOf(objectOf({ address, text })),
  });
}

function positionsSection(positions: readonly SourcePosition[]): Uint8Array {
  const section = Buffer.alloc(positions.length * POSITION_BYTES);
  let at = 0;
  for (const { source, line, column } of positions) {
    for (const value of [source, line, column]) at = section.writeUInt32LE(value, at);
  }
  return section;
}

function positionsOf(section: Buffer, size: number, sourceCount: number): SourcePosition[] {
  if (section.length !== size * POSITION_BYTES) {
    throw new Malformed('the source map does not cover the control store');
  }
  const view = new DataView(section.buffer, section.byteOffset, section.length);
  return Array.from({ length: size }, (_, address) => {
    const at = address * POSITION_BYTES;
    const source = view.getUint32(at, true);
    if (source >= sourceCount) throw new Malformed('the source map names a missing source');
    return { source, line: view.getUint32(at + 4, true), column: view.getUint32(at + 8, true) };
  });
}

function imageOfSections(sections: readonly Buffer[]): Image {
  if (sections.length < SECTIONS_BEFORE_ROM) throw new Malformed('a section is missing');
  const [words, entrySection, symbols, sourceSection, positions, ...rom] = sections;
  const size = words.length / MICROINSTRUCTION_BYTES;
  if (!Number.isInteger(size) || size > MAX_CONTROL_WORDS) {
    throw new Malformed(`a control store cannot have ${words.length} bytes`);
  }
  const entries = parseSection(entrySection, ENTRIES, 'the entries');
  if (entries.opcodeEntries.length !== OPCODE_COUNT) {
    throw new Malformed(`it must have ${OPCODE_COUNT} opcode entries`);
  }
  const sources = parseSection(sourceSection, SOURCES, 'the sources');
  return {
    store: { ...entries, words: new Uint8Array(words) },
    symbols: parseSection(symbols, symbolsShape(size), 'the symbols'),
    sources,
    positions: positionsOf(positions, size, sources.length),
    rom: rom.length > 0 ? romOfSections(rom) : undefined,
  };
}

export function encodeImage({ store, symbols, sources, positions, rom }: Image): Uint8Array {
  const { words, resetEntry, interruptEntry, hapEntry, opcodeEntries } = store;
  return seal('image', [
    words,
    jsonSection({ resetEntry, interruptEntry, hapEntry, opcodeEntries }),
    jsonSection(symbols),
    jsonSection(sources),
    positionsSection(positions),
    ...(rom ? romSections(rom) : []),
  ]);
}

/** `path` is for errors. */
export function decodeImage(bytes: Uint8Array, path: string): Image {
  const image = unseal('image', bytes, path, imageOfSections);
  return image.rom ? withRom(image, image.rom, `the ROM in ${path}`) : image;
}

export function saveImage(path: string, image: Image): void {
  writeWholeFile(path, encodeImage(image));
}

/** Takes the name of a shipped image, such as `tight`, or a path. */
export function loadImage(nameOrFile: string): Image {
  const path = resolveImagePath(nameOrFile);
  return decodeImage(readWholeFile(path, MAX_STORED_BYTES), path);
}
