/** What a program can do to a file, within a sandbox. Errors use the program's name for it. */

import { isUtf8 } from 'node:buffer';
import { accessSync, constants, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, FileError, readWholeFile, writeWholeFile } from '../sexp/files.js';
import { noteUse } from '../sexp/ledger.js';
import { decodeText, MAX_SOURCE_BYTES } from '../sexp/source-text.js';
import { exists, type Sandbox } from './sandbox.js';

export type WriteMode = 'replace' | 'append' | 'overwrite';

export class MissingFileError extends FileError {
  constructor(name: string) {
    super(name, 'no such file or folder');
  }
}

/** A pipe or a device could keep the host waiting for ever. */
function checkPlain(path: string, name: string): void {
  if (!exists(path)) throw new MissingFileError(name);
  const status = statSync(path);
  if (status.isFile()) return;
  throw new FileError(name, status.isDirectory() ? 'it is a folder' : 'it is not a plain file');
}

export function readText(sandbox: Sandbox, name: string): string {
  const path = sandbox.pathToRead(name);
  checkPlain(path, name);
  return decodeText(readWholeFile(path, MAX_SOURCE_BYTES), name, sandbox.encoding);
}

export function trueName(sandbox: Sandbox, name: string): string {
  const path = sandbox.pathToRead(name);
  if (!exists(path)) throw new MissingFileError(name);
  return path;
}

export function deleteFile(sandbox: Sandbox, name: string): void {
  const path = sandbox.pathToWrite(name);
  checkPlain(path, name);
  noteUse(path);
  rmSync(sandbox.entryToDelete(name));
}

/** Gives the path, if writing there should succeed. */
export function checkWritable(sandbox: Sandbox, name: string): string {
  const path = sandbox.pathToWrite(name);
  if (exists(path)) checkPlain(path, name);
  noteUse(path);
  try {
    accessSync(`${dirname(path)}/`, constants.W_OK);
    if (exists(path)) accessSync(path, constants.W_OK);
  } catch (error) {
    throw new FileError(name, `cannot be written: ${causeOf(error)}`);
  }
  return path;
}

/** The old file stays as it was unless all of the new one is written. */
export function writeText(sandbox: Sandbox, name: string, mode: WriteMode, text: string): void {
  const path = checkWritable(sandbox, name);
  const keepsOld = mode !== 'replace' && exists(path);
  const old = keepsOld ? readWholeFile(path, MAX_SOURCE_BYTES) : new Uint8Array();
  if (!isUtf8(old) || old.includes(0)) {
    throw new FileError(name, 'cannot be added to: it is not in UTF-8, and what is written is');
  }
  const bytes = Buffer.from(text);
  const parts = mode === 'append' ? [old, bytes] : [bytes, old.subarray(bytes.length)];
  writeWholeFile(path, Buffer.concat(parts));
}
