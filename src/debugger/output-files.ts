/** The files that commands write. None replaces an input, another output, a snapshot or an image. */

import { statSync } from 'node:fs';
import { looksLike } from '../image/container.js';
import { FileError, writeWholeFile } from '../sexp/files.js';
import { claimOutput, releaseOutput } from '../sexp/ledger.js';
import { attempt } from '../sexp/paths.js';

/** Writes the file's first text. It stays claimed until `releaseOutput`. */
export function startOutput(path: string, text: string): void {
  try {
    claimOutput(path);
    const isFile = attempt(() => statSync(path))?.isFile();
    const kinds = isFile ? (['snapshot', 'image'] as const) : [];
    const kind = kinds.find((each) => attempt(() => looksLike(each, path)));
    if (kind) throw new FileError(path, `the output would overwrite this ${kind}`);
    writeWholeFile(path, text);
  } catch (error) {
    releaseOutput(path);
    throw error;
  }
}

export function writeOutput(path: string, text: string): void {
  startOutput(path, text);
  releaseOutput(path);
}
