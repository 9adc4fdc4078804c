/** Stored files that are damaged behind a sound checksum, as a faulty writer would leave them. */

import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { assembleText } from '../../assembler/assemble.js';
import { Session } from '../../host/session.js';
import { resumeSnapshot, snapshotOf } from '../../host/snapshots.js';
import { type Kind, seal, unseal } from '../../image/container.js';
import { decodeImage, encodeImage } from '../../image/image-file.js';
import { jsonSection } from '../../image/shapes.js';
import type { Dice } from '../dice.js';
import { finish, SAMPLE, SMALL, useBareImage } from './machines.js';
import { mutateBytes, mutateJson } from './mutations.js';

const IMAGE = assembleText(SAMPLE);

function mutateSection(dice: Dice, section: Buffer): Uint8Array {
  const ways = [
    () => jsonSection(mutateJson(dice, JSON.parse(section.toString()))),
    () => deflateRawSync(mutateBytes(dice, inflateRawSync(section))),
  ];
  for (const way of dice.chance(0.9) ? ways : []) {
    try {
      return way();
    } catch {
      // The section is not of that kind.
    }
  }
  return mutateBytes(dice, section);
}

function damage(dice: Dice, kind: Kind, file: Uint8Array): Uint8Array {
  if (dice.chance(0.1)) return mutateBytes(dice, file);
  const sections: Uint8Array[] = unseal(kind, file, 'sound', (all) => all);
  const index = dice.below(sections.length);
  return seal(kind, sections.with(index, mutateSection(dice, Buffer.from(sections[index]))));
}

export function loadDamagedImage(dice: Dice): void {
  useBareImage(decodeImage(damage(dice, 'image', encodeImage(IMAGE)), 'fuzz.img'));
}

export function loadDamagedSnapshot(dice: Dice): void {
  const session = new Session(IMAGE, { memory: 4096, stackWords: 128 * 1024, period: 50 });
  session.advance(1 + dice.below(60));
  finish(resumeSnapshot(damage(dice, 'snapshot', snapshotOf(session)), 'fuzz.snap', SMALL));
}
