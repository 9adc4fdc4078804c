/** Audited machines with workloads.tao loaded. */

import { fileURLToPath } from 'node:url';
import { Session } from '../../src/host/session.js';

export const K = 1024;

/** Or an error in a background process would go unseen. */
const NOTHING_PRINTED = {
  write(_, text) {
    throw new Error(`the machine printed: ${text}`);
  },
};

export function auditedSession(image, settings) {
  const all = { memory: 8 * K * K, audit: true, maxCycles: 2e9, ...settings };
  const session = new Session(image, all, NOTHING_PRINTED);
  for (const file of ['../kernel/helpers.tao', 'workloads.tao']) {
    session.loadFile(fileURLToPath(new URL(file, import.meta.url)));
  }
  return session;
}

/** Gives a function that runs a form, and says how often it passed each of the probes. */
export function probeCounter(session, probes) {
  const tallies = probes.map((probe) => session.meter.tally(probe));
  return (form) => {
    const before = tallies.map((tally) => tally());
    session.evaluate(form);
    return Object.fromEntries(probes.map((probe, at) => [probe, tallies[at]() - before[at]]));
  };
}
