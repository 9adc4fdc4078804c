/** The list of the ROM's source files. */

import { dirname, join } from 'node:path';
import { ROMS_FOLDER } from '../image/shipped.js';
import { readSourceFile } from '../sexp/source-text.js';

const MANIFEST_PATH: string = join(ROMS_FOLDER, 'world', 'manifest.txt');

/** A manifest has a path on each line, relative to itself; `#` starts a comment. */
export function readManifest(path: string = MANIFEST_PATH): string[] {
  const lines = readSourceFile(path).split('\n');
  const names = lines.map((line) => line.replace(/#.*/, '').trim());
  return names.filter((name) => name !== '').map((name) => join(dirname(path), name));
}
