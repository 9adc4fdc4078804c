/** The build step that makes roms/world.rom, and roms/NAME.img from each microcode/NAME.mc. */

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assembleFile } from '../assembler/assemble.js';
import { coldLoad } from '../bootstrap/cold-load.js';
import { readManifest } from '../bootstrap/manifest.js';
import type { Image, Rom } from '../image/image.js';
import { saveImage } from '../image/image-file.js';
import { loadRom, saveRom, withRom } from '../image/rom-file.js';
import {
  DEFAULT_ROM_PATH,
  MICROCODE_FOLDER,
  ROMS_FOLDER,
  shippedImagePath,
} from '../image/shipped.js';
import { FileError, writeWholeFile } from '../sexp/files.js';
import { readSourceFile } from '../sexp/source-text.js';
import { failureOf } from './failure.js';

/** The image whose constants roms/world.rom is made for. */
const DEFAULT_IMAGE = 'tight';
const TOOL_FOLDERS = ['sexp', 'machine', 'image', 'assembler', 'bootstrap'];
/** Holds the hashes of what the ROM and the images were last built from. */
const STAMP_PATH = join(ROMS_FOLDER, 'build.stamp');

function filesUnder(folder: string, extension: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return names.filter((name) => name.endsWith(extension)).map((name) => join(folder, name));
}

function hashOf(files: readonly string[]): string {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${basename(file)}\0${readSourceFile(file)}\0`);
  return hash.digest('hex');
}

function suits(rom: Rom, { symbols }: Image): boolean {
  return Object.entries(rom.assumes).every(([name, value]) => symbols.constants[name] === value);
}

function makeRom({ symbols }: Image): Rom {
  const { rom, undefinedFunctions } = coldLoad(symbols.constants);
  if (undefinedFunctions.length > 0) {
    console.error(`warning: the ROM calls but does not define ${undefinedFunctions.join(', ')}`);
  }
  return rom;
}

/** Nothing if it is missing or damaged. */
function storedRom(): Rom | undefined {
  try {
    return loadRom(DEFAULT_ROM_PATH);
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

function buildImages(): void {
  const tools = TOOL_FOLDERS.flatMap((folder) =>
    filesUnder(fileURLToPath(new URL(`../${folder}`, import.meta.url)), '.js'),
  );
  const romHash = hashOf([...tools, ...readManifest()]);
  const stamp = `${romHash}\n${hashOf(filesUnder(MICROCODE_FOLDER, '.mc'))}\n`;
  const lastStamp = existsSync(STAMP_PATH) ? readFileSync(STAMP_PATH, 'utf8') : '';
  const sources = readdirSync(MICROCODE_FOLDER).filter((file) => file.endsWith('.mc'));
  const names = sources.map((file) => basename(file, '.mc'));
  const outputs = [DEFAULT_ROM_PATH, ...names.map(shippedImagePath)];
  if (stamp === lastStamp && outputs.every((path) => existsSync(path))) return;

  // A build that stops half way must not pass for the one before it.
  writeWholeFile(STAMP_PATH, '');
  const assemble = (name: string): Image => assembleFile(join(MICROCODE_FOLDER, `${name}.mc`));
  const standard = assemble(DEFAULT_IMAGE);
  const stored = lastStamp.startsWith(romHash) ? storedRom() : undefined;
  const rom = stored && suits(stored, standard) ? stored : makeRom(standard);
  saveRom(DEFAULT_ROM_PATH, rom);
  for (const name of names) {
    const image = name === DEFAULT_IMAGE ? standard : assemble(name);
    saveImage(shippedImagePath(name), withRom(image, suits(rom, image) ? rom : makeRom(image)));
  }
  writeWholeFile(STAMP_PATH, stamp);
}

try {
  buildImages();
} catch (error) {
  const { message, exitCode } = failureOf(error);
  console.error(message);
  process.exitCode = exitCode;
}
