/** Images and sessions for the tests. The shipped image and ROM come from the build. */

import { join } from 'node:path';
import { assembleFile } from '../../src/assembler/assemble.js';
import { Session } from '../../src/host/session.js';
import { loadImage } from '../../src/image/image-file.js';
import { withRom } from '../../src/image/rom-file.js';
import { MICROCODE_FOLDER, PACKAGE_FOLDER } from '../../src/image/shipped.js';

export const tight = loadImage('tight');

/** `tight`, assembled with other values for its options. */
export function variant(defines) {
  return withRom(assembleFile(join(MICROCODE_FOLDER, 'tight.mc'), { defines }), tight.rom);
}

export function examplePath(name) {
  return join(PACKAGE_FOLDER, 'examples', `${name}.tao`);
}

export function sessionWith(example, settings = {}, image = tight) {
  const session = new Session(image, settings);
  session.loadFile(examplePath(example));
  return session;
}
