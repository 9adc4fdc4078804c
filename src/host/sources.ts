/** The source files of a workload: the user's own, or else the shipped examples. */

import { findSource } from '../image/shipped.js';
import { FileError } from '../sexp/files.js';
import { readSourceFile } from '../sexp/source-text.js';

const MICROCODE_FORM = /^\s*\((routine|byte-code|include|macro|constants?|record|enum|fields)\s/m;

export interface Source {
  /** What messages call it. Its extension gives the dialect. */
  readonly name: string;
  readonly source: string;
}

export function readSource(nameOrFile: string, encoding?: string): Source {
  const { name, path } = findSource(nameOrFile, 'examples');
  const source = readSourceFile(path, path === nameOrFile ? encoding : undefined);
  if (/\.mc$/i.test(name) && MICROCODE_FORM.test(source)) {
    throw new FileError(name, `is microcode, not a Lisp program; give it as --microcode ${name}`);
  }
  return { name, source };
}
