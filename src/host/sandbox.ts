/** Which of the host's files a program may use. It judges a path once its links are followed. */

import { lstatSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { FileError } from '../sexp/files.js';
import { attempt, truePath, within } from '../sexp/paths.js';

export interface FileAccess {
  /** Names are relative to this folder, and all that is under it may be read. */
  readonly folder?: string;
  /** The files that lie beside these may be read. */
  readonly sources?: readonly string[];
  /** All that is under this folder may be written, and read. */
  readonly writable?: string;
  /** Of the files that are not in Unicode. */
  readonly encoding?: string;
}

function isUnder(folder: string | undefined, path: string): boolean {
  if (folder === undefined) return false;
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

export function exists(path: string): boolean {
  return attempt(() => lstatSync(path)) !== undefined;
}

export class Sandbox {
  readonly encoding: string | undefined;

  private readonly folder: string | undefined;
  private readonly beside: readonly string[];
  private readonly writable: string | undefined;

  constructor({ folder, sources = [], writable, encoding }: FileAccess = {}) {
    this.encoding = encoding;
    this.folder = folder === undefined ? undefined : truePath(resolve(folder));
    this.beside = sources.map((source) => truePath(dirname(within(process.cwd(), source))));
    this.writable = writable === undefined ? undefined : truePath(within(process.cwd(), writable));
    if (writable !== undefined && !attempt(() => statSync(writable).isDirectory())) {
      throw new FileError(writable, 'cannot be made writable: it is not a folder');
    }
  }

  /** A file that is not in the current folder is looked for beside each source. */
  pathToRead(name: string): string {
    const path = this.locate(name);
    const others = this.beside.map((folder) => truePath(within(folder, name)));
    const found = [path, ...others].find((other) => this.mayRead(other) && exists(other));
    if (found !== undefined || this.mayRead(path)) return found ?? path;
    throw new FileError(
      name,
      'cannot be read: it is not under the current folder, nor beside a file on the command line',
    );
  }

  pathToWrite(name: string): string {
    const path = this.locate(name);
    if (isUnder(this.writable, path)) return path;
    const why = this.writable
      ? 'it is not under the folder given with --writable'
      : 'no folder was given with --writable';
    throw new FileError(name, `cannot be written: ${why}`);
  }

  /** Deleting a link takes the link, so that too must be where the program may write. */
  entryToDelete(name: string): string {
    return join(this.pathToWrite(dirname(name)), basename(name));
  }

  private locate(name: string): string {
    if (name === '' || name.includes('\0')) {
      throw new FileError(JSON.stringify(name), 'is not the name of a file');
    }
    return truePath(within(this.folder ?? process.cwd(), name));
  }

  private mayRead(path: string): boolean {
    const { folder, writable, beside } = this;
    return isUnder(folder, path) || isUnder(writable, path) || beside.includes(dirname(path));
  }
}
