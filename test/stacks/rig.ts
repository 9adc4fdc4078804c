import { fileURLToPath } from 'node:url';
import { loadImage } from '../../src/image/image-file.js';
import { auditedSession, K } from '../collectors/sessions.js';

/** A machine with 256 stack blocks, and crowds.tao loaded. */
export function crowdedSession(name, settings) {
  const all = { cells: 128 * K, stackWords: 128 * K, maxCycles: 4e8, ...settings };
  const session = auditedSession(loadImage(name), all);
  session.loadFile(fileURLToPath(new URL('crowds.tao', import.meta.url)));
  return session;
}

export const valueIn = (session) => (source) => session.evaluate(source).value;
