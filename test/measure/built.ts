/**
 * The modules as the build left them. These tests step the reference engine a great deal, which
 * is several times slower when the test runner has transformed its source.
 */

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../../src/image/shipped.js';

const load = createRequire(import.meta.url);

export function built(module) {
  return load(join(PACKAGE_FOLDER, 'dist', `${module}.js`));
}

export const { loadImage } = built('image/image-file');
export const { Bench } = built('measure/paper/bench');
export const tight = loadImage('tight');

export function sessionWith(example, settings = {}, image = tight) {
  return new Bench(image).boot(example, settings);
}
