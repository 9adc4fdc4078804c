/** Reading and writing whole files, with errors that name the file and the cause. */

import {
  closeSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { FileError } from './file-error.js';
import { checkBeforeWriting, noteUse } from './ledger.js';
import { descriptorNamed, truePath } from './paths.js';

export { FileError };

const PIECE_BYTES = 64 * 1024;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file would be too large',
  EEXIST: 'a file of that name is in the way',
};

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

/** A pipe has no size, so it is read only until it has shown itself too large. */
function readUpTo(path: string, maxBytes: number): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(PIECE_BYTES);
    const pieces: Buffer[] = [];
    for (let total = 0, count = 1; count > 0 && total <= maxBytes; total += count) {
      count = readSync(descriptor, buffer);
      pieces.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(descriptor);
  }
}

export function readWholeFile(path: string, maxBytes: number): Uint8Array {
  noteUse(path);
  const check = (size: number): void => {
    if (size > maxBytes) throw new Error(`it is larger than ${maxBytes / 2 ** 20} MB`);
  };
  try {
    const status = statSync(path);
    if (status.isCharacterDevice() || status.isBlockDevice()) throw new Error('it is a device');
    check(status.size);
    const bytes = status.isFile() ? readFileSync(path) : readUpTo(path, maxBytes);
    check(bytes.length);
    return bytes;
  } catch (error) {
    throw new FileError(path, `cannot be read: ${causeOf(error)}`);
  }
}

function replaceFile(path: string, contents: Uint8Array | string, mode?: number): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, contents, { flush: true, flag: 'wx', mode });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Writes the file whole or not at all. A pipe, a device or a descriptor is written in place. */
export function writeWholeFile(path: string, contents: Uint8Array | string): void {
  checkBeforeWriting(path);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    const descriptor = descriptorNamed(path);
    if (existing && !existing.isFile()) writeFileSync(path, contents);
    else if (descriptor !== undefined) writeFileSync(descriptor, contents);
    else replaceFile(truePath(path), contents, existing?.mode);
  } catch (error) {
    throw new FileError(path, `cannot be written: ${causeOf(error)}`);
  }
}
