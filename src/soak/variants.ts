/** The shipped images, assembled again with other options. */

import { join } from 'node:path';
import { assembleFile } from '../assembler/assemble.js';
import type { Image } from '../image/image.js';
import { loadImage } from '../image/image-file.js';
import { withRom } from '../image/rom-file.js';
import { MICROCODE_FOLDER } from '../image/shipped.js';

export type Options = Readonly<Record<string, number>>;

/** Options that the image does not have are left out. `folder` may hold a changed copy. */
export function variantOf(name: string, options: Options, folder = MICROCODE_FOLDER): Image {
  const shipped = loadImage(name);
  const known = Object.entries(options).filter(([option]) => option in shipped.symbols.constants);
  if (known.length === 0 && folder === MICROCODE_FOLDER) return shipped;
  const image = assembleFile(join(folder, `${name}.mc`), { defines: Object.fromEntries(known) });
  return shipped.rom ? withRom(image, shipped.rom) : image;
}
