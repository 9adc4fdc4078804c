/** The envelope of every stored format: a magic number, a version, a checksum and sections. */

import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { FileError } from '../sexp/files.js';

/** A file that can be read, but is not a sound image, ROM or snapshot. */
export class ImageError extends FileError {
  override readonly name: string = 'ImageError';
}

const FORMAT_VERSION = 1;
export const MAX_STORED_BYTES = 1024 * 2 ** 20;

const MAGIC_NUMBERS = { image: 'SILENTim', ROM: 'SILENTro', snapshot: 'SILENTsn' } as const;
export type Kind = keyof typeof MAGIC_NUMBERS;

const MAGIC_BYTES = 8;
const VERSION_AT = 8;
const LENGTH_AT = 12;
const CHECKSUM_AT = 16;
const BODY_AT = 48;
const SECTION_HEADER_BYTES = 4;
const MOST_SECTIONS = 64;

function checksumOf(body: Uint8Array): Buffer {
  return createHash('sha256').update(body).digest();
}

export function seal(kind: Kind, sections: readonly Uint8Array[]): Uint8Array {
  const body = Buffer.concat(
    sections.flatMap((section) => {
      const header = Buffer.alloc(SECTION_HEADER_BYTES);
      header.writeUInt32LE(section.length);
      return [header, section];
    }),
  );
  const header = Buffer.alloc(CHECKSUM_AT);
  header.write(MAGIC_NUMBERS[kind], 'latin1');
  header.writeUInt32LE(FORMAT_VERSION, VERSION_AT);
  header.writeUInt32LE(BODY_AT + body.length, LENGTH_AT);
  return Buffer.concat([header, checksumOf(body), body]);
}

function whyUnsound(kind: Kind, file: Buffer): string | undefined {
  if (file.length === 0) return 'the file is empty';
  const magic = file.toString('latin1', 0, MAGIC_BYTES);
  if (!MAGIC_NUMBERS[kind].startsWith(magic)) {
    const [actual] = Object.entries(MAGIC_NUMBERS).find(([, other]) => other === magic) ?? [];
    return `this is not a silent ${kind}${actual ? `, but a silent ${actual}` : ''}`;
  }
  if (file.length < BODY_AT) return `the ${kind} is truncated within its header`;
  const version = file.readUInt32LE(VERSION_AT);
  if (version > FORMAT_VERSION) {
    return `the ${kind} is in format ${version}, newer than this release's format ${FORMAT_VERSION}`;
  }
  if (version < 1) return `the ${kind} is corrupted: there is no format ${version}`;
  const length = file.readUInt32LE(LENGTH_AT);
  if (file.length !== length) {
    const fault = file.length < length ? 'truncated' : 'corrupted';
    return `the ${kind} is ${fault}: it has ${file.length} bytes, and should have ${length}`;
  }
  const isIntact = checksumOf(file.subarray(BODY_AT)).equals(file.subarray(CHECKSUM_AT, BODY_AT));
  return isIntact ? undefined : `the ${kind} is corrupted: its checksum does not match`;
}

/** Whether a file starts as one of this kind does. It need not be sound. */
export function looksLike(kind: Kind, path: string): boolean {
  const start = Buffer.alloc(MAGIC_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return start.toString('latin1') === MAGIC_NUMBERS[kind];
}

/** Thrown on contents that pass the checksum but make no sense. */
export class Malformed extends Error {}

function sectionsOf(file: Buffer): Buffer[] {
  const sections: Buffer[] = [];
  for (let at = BODY_AT; at < file.length; ) {
    const start = at + SECTION_HEADER_BYTES;
    at = start > file.length ? Infinity : start + file.readUInt32LE(at);
    if (at > file.length) throw new Malformed('a section runs past the end');
    if (sections.push(file.subarray(start, at)) > MOST_SECTIONS) {
      throw new Malformed('it has too many sections');
    }
  }
  return sections;
}

/** Checks the envelope, and lets `decode` make sense of the sections. `path` is for errors. */
export function unseal<Contents>(
  kind: Kind,
  bytes: Uint8Array,
  path: string,
  decode: (sections: Buffer[]) => Contents,
): Contents {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const fault = whyUnsound(kind, file);
  if (fault) throw new ImageError(path, fault);
  try {
    return decode(sectionsOf(file));
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    throw new ImageError(path, `the ${kind} is malformed: ${error.message}`);
  }
}
