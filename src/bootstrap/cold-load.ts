/** The cold load: from the ROM's sources and the microcode's constants to a boot ROM. */

import { relative } from 'node:path';
import type { Rom } from '../image/image.js';
import { readSourceFile } from '../sexp/source-text.js';
import { Compilation } from './compilation.js';
import type { Constants } from './layout.js';
import { Linker } from './linker.js';
import { readManifest } from './manifest.js';
import { World } from './world.js';

interface ColdLoad {
  readonly rom: Rom;
  /** The names that the ROM calls but does not define. */
  readonly undefinedFunctions: readonly string[];
}

export function loadWorld(constants: Constants, files: readonly string[] = readManifest()): World {
  const world = new World(constants);
  for (const file of files) world.load(readSourceFile(file), relative('.', file));
  return world;
}

/** A world can be linked only once. */
export function linkWorld(world: World): ColdLoad {
  const compilation = new Compilation(world);
  const rom = new Linker(world, compilation).link();
  return { rom, undefinedFunctions: [...compilation.undefinedFunctions].sort() };
}

export function coldLoad(constants: Constants): ColdLoad {
  return linkWorld(loadWorld(constants));
}
