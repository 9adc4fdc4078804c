import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadImage } from '../../src/image/image-file.js';
import { Racer } from '../../src/measure/races/racer.js';
import { auditedSession, K } from '../collectors/sessions.js';

/** A machine with 256 stack blocks, and crowds.tao loaded. */
export function crowdedSession(name, settings) {
  const all = { cells: 128 * K, stackWords: 128 * K, maxCycles: 4e8, ...settings };
  const session = auditedSession(loadImage(name), all);
  session.loadFile(fileURLToPath(new URL('crowds.tao', import.meta.url)));
  return session;
}

export const valueIn = (session) => (source) => session.evaluate(source).value;

/** A machine for races, with shared-state.tao loaded. */
export function racerOn(name, settings) {
  const files = ['../kernel/helpers.tao', 'shared-state.tao'].map((file) => ({
    name: file,
    source: readFileSync(new URL(file, import.meta.url), 'utf8'),
  }));
  return new Racer(loadImage(name), { files }, { cells: 64 * K, ...settings });
}
