/** Microcode as the user names it: an image, or a source, which is assembled. */

import { assembleFile } from '../assembler/assemble.js';
import type { Image } from '../image/image.js';
import { loadImage } from '../image/image-file.js';
import { loadRom, withRom } from '../image/rom-file.js';
import { DEFAULT_ROM_PATH, findSource, isMicrocodeSource } from '../image/shipped.js';

/** A source gets the shipped boot ROM if it is one that halts without a ROM. */
export function loadMicrocode(nameOrFile: string, encoding?: string): Image {
  if (!isMicrocodeSource(nameOrFile)) return loadImage(nameOrFile);
  const image = assembleFile(findSource(nameOrFile, 'microcode').path, { encoding });
  const needsRom = 'halt.no-rom' in image.symbols.constants;
  return needsRom ? withRom(image, loadRom(DEFAULT_ROM_PATH)) : image;
}
