/** Where the package keeps its images, its boot ROM and its microcode sources. */

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FileError } from '../sexp/files.js';

/** This file is two folders deep in the package, under both `src` and `dist`. */
export const PACKAGE_FOLDER: string = fileURLToPath(new URL('../..', import.meta.url));
export const ROMS_FOLDER: string = join(PACKAGE_FOLDER, 'roms');
export const MICROCODE_FOLDER: string = join(PACKAGE_FOLDER, 'microcode');
export const DEFAULT_ROM_PATH: string = join(ROMS_FOLDER, 'world.rom');

const IMAGE_EXTENSION = '.img';

export function shippedImagePath(name: string): string {
  return join(ROMS_FOLDER, name + IMAGE_EXTENSION);
}

export function shippedImageNames(): string[] {
  const files = existsSync(ROMS_FOLDER) ? readdirSync(ROMS_FOLDER) : [];
  return files
    .filter((file) => file.endsWith(IMAGE_EXTENSION))
    .map((file) => file.slice(0, -IMAGE_EXTENSION.length))
    .sort();
}

/** The path of a shipped image, or else of a file. `./tight` is always a file. */
export function resolveImagePath(nameOrFile: string): string {
  const shipped = shippedImageNames();
  if (shipped.includes(nameOrFile)) return shippedImagePath(nameOrFile);
  if (existsSync(nameOrFile) && !statSync(nameOrFile).isDirectory()) return nameOrFile;
  const choices = shipped.length > 0 ? shipped.join(', ') : 'none is built; run npm run build';
  throw new FileError(nameOrFile, `no such file, and no such shipped image (${choices})`);
}
