/** The files of one assembly: finding those that are included, and naming them in the image. */

import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { SourceFile, SourcePosition } from '../image/image.js';
import { MICROCODE_FOLDER } from '../image/shipped.js';
import type { Position } from '../sexp/datum.js';
import { FileError } from '../sexp/files.js';
import { readAll } from '../sexp/reader.js';
import { SourceError } from '../sexp/source-error.js';
import { readSourceFile } from '../sexp/source-text.js';
import { argumentsOf, FatalError, type Form, stringOf } from './form.js';

const MAX_INCLUDE_DEPTH = 100;

function identityOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

export class Sources {
  readonly files: SourceFile[] = [];
  /** Indices into `files`, by the path that positions carry. */
  private readonly indices = new Map<string, number>();
  private readonly seen = new Set<string>();
  private readonly open: string[] = [];

  constructor(
    private readonly mainPath: string,
    private readonly encoding?: string,
  ) {}

  /** Hands the forms of a file to `accept`, which may include others. */
  read(path: string, text: string, accept: (forms: Form[]) => void): void {
    this.indices.set(path, this.files.length);
    this.files.push({ name: this.storedName(path), text });
    this.seen.add(identityOf(path));
    this.open.push(path);
    accept(readAll(text, path));
    this.open.pop();
  }

  /** Follows an `include`. A failure is fatal: all that the file defines would be missed next. */
  include(form: Form, accept: (forms: Form[]) => void): void {
    const path = this.find(form);
    const identity = identityOf(path);
    const cycleStart = this.open.findIndex((other) => identityOf(other) === identity);
    if (cycleStart >= 0) {
      const cycle = [...this.open.slice(cycleStart), path].map((file) => basename(file));
      throw new FatalError(form, `the includes form a cycle: ${cycle.join(' -> ')}`);
    }
    if (this.open.length > MAX_INCLUDE_DEPTH) {
      throw new FatalError(form, `includes are nested more than ${MAX_INCLUDE_DEPTH} deep`);
    }
    if (this.seen.has(identity)) return;
    try {
      this.read(path, readSourceFile(path, this.encoding), accept);
    } catch (error) {
      if (error instanceof FileError) throw new FatalError(form, error.message);
      const isSyntaxError = error instanceof SourceError && error.constructor === SourceError;
      throw isSyntaxError ? new FatalError({ ...form, at: error.at }, error.reason) : error;
    }
  }

  positionOf({ file, line, column }: Position): SourcePosition {
    return { source: this.indices.get(file) ?? 0, line, column };
  }

  private find(form: Form): string {
    const name = stringOf(argumentsOf(form, 1)[0]);
    const folders = [dirname(form.at.file), MICROCODE_FOLDER];
    const candidates = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
    const path = candidates.find((candidate) => existsSync(candidate));
    if (path) return path;
    throw new FatalError(form, `there is no file ${name} here or in the shipped microcode`);
  }

  /** A shipped file is named from its own folder, so an image is the same wherever that is. */
  private storedName(path: string): string {
    const isShipped = resolve(path).startsWith(MICROCODE_FOLDER + sep);
    const folder = isShipped ? MICROCODE_FOLDER : dirname(this.mainPath);
    return relative(folder, path).replaceAll(sep, '/');
  }
}
