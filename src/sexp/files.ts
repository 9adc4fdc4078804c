/** Reading and writing whole files, with errors that name the file and the cause. */

import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';

/** A file that cannot be read or written at all. */
export class FileError extends Error {
  override readonly name: string = 'FileError';

  constructor(
    readonly path: string,
    reason: string,
  ) {
    super(`${path}: ${reason}`);
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
};

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

export function readWholeFile(path: string, maxBytes: number): Uint8Array {
  try {
    const status = statSync(path);
    if (status.isCharacterDevice()) throw new Error('it is a device');
    if (status.size > maxBytes) throw new Error(`it is larger than ${maxBytes / 2 ** 20} MB`);
    return readFileSync(path);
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

/** Writes the file whole or not at all. A pipe or a device is written in place. */
export function writeWholeFile(path: string, contents: Uint8Array | string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (!existing) replaceFile(path, contents);
    else if (existing.isFile()) replaceFile(realpathSync(path), contents, existing.mode);
    else writeFileSync(path, contents);
  } catch (error) {
    throw new FileError(path, `cannot be written: ${causeOf(error)}`);
  }
}
