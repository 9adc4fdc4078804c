/** The source files of a workload: the user's own, or else the shipped examples. */

import { findSource } from '../image/shipped.js';
import { readSourceFile } from '../sexp/source-text.js';

export interface Source {
  /** What messages call it. Its extension gives the dialect. */
  readonly name: string;
  readonly source: string;
}

export function readSource(nameOrFile: string, encoding?: string): Source {
  const { name, path } = findSource(nameOrFile, 'examples');
  return { name, source: readSourceFile(path, path === nameOrFile ? encoding : undefined) };
}
