/** Where the package keeps its images, its boot ROM, its microcode sources and its examples. */

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, normalize, parse, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FileError } from '../sexp/files.js';
import { attempt } from '../sexp/paths.js';
import { looksLike } from './container.js';

/** This file is two folders deep in the package, under both `src` and `dist`. */
export const PACKAGE_FOLDER: string = fileURLToPath(new URL('../..', import.meta.url));
export const ROMS_FOLDER: string = join(PACKAGE_FOLDER, 'roms');
export const MICROCODE_FOLDER: string = join(PACKAGE_FOLDER, 'microcode');
export const EXAMPLES_FOLDER: string = join(PACKAGE_FOLDER, 'examples');
export const DEFAULT_ROM_PATH: string = join(ROMS_FOLDER, 'world.rom');

const IMAGE_EXTENSION = '.img';

const SOURCE_FOLDERS = ['examples', 'microcode'] as const;

interface FoundSource {
  /** What messages call it. It is the same wherever the package is. */
  readonly name: string;
  readonly path: string;
}

function isFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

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

/** An image that has been given such a name is still an image. */
export function isMicrocodeSource(path: string): boolean {
  return /\.mc$/i.test(path) && !attempt(() => statSync(path).isFile() && looksLike('image', path));
}

/** The path of a shipped image, or else of a file. `./tight` is always a file. */
export function resolveImagePath(nameOrFile: string): string {
  const shipped = shippedImageNames();
  if (shipped.includes(nameOrFile)) return shippedImagePath(nameOrFile);
  if (isFile(nameOrFile)) return nameOrFile;
  const choices = shipped.length > 0 ? shipped.join(', ') : 'none is built; run npm run build';
  throw new FileError(nameOrFile, `no such file, and no such shipped image (${choices})`);
}

/**
 * A file that exists comes first. Otherwise `examples/fibonacci.tao` means the package's own, and
 * so does `fibonacci`, if it is in the `folder`. Any other name is left to fail when it is read.
 */
export function findSource(given: string, folder: (typeof SOURCE_FOLDERS)[number]): FoundSource {
  const asGiven = { name: given, path: given };
  if (isFile(given)) return asGiven;
  const files = readdirSync(join(PACKAGE_FOLDER, folder));
  const named = files.find((file) => file !== given && parse(file).name === given);
  const name = named ? `${folder}/${named}` : given;
  const path = join(PACKAGE_FOLDER, name);
  const isShipped = SOURCE_FOLDERS.some((each) => normalize(name).startsWith(each + sep));
  return isShipped && isFile(path) ? { name, path } : asGiven;
}
