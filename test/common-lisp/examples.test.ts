/** Each file of printed/ is what `sbcl --script` prints for the example of that name. */

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Transcript } from '../../src/host/terminal.js';
import { Measurement } from '../../src/measure/measurement.js';
import { tight } from '../host/images.js';

const PRINTED = new URL('printed/', import.meta.url);
const EXAMPLES = new URL('../../examples/', import.meta.url);

describe.each(readdirSync(PRINTED).map((file) => file.replace('.txt', '')))('%s', (example) => {
  it('prints what SBCL prints, audited in a small heap, and delays no wake-up', () => {
    const name = `${example}.lisp`;
    // Events come only while a form runs, so the last line of the file is run as one.
    const source = readFileSync(new URL(name, EXAMPLES), 'utf8').replace(/^\(demo\)$/m, '');
    const transcript = new Transcript();
    const settings = { cells: 16 * 1024, audit: true, period: 5000, maxCycles: 1e9 };
    const session = new Session(tight, settings, transcript);
    const workload = { files: [{ name, source }], forms: ['(demo)'], watchEvents: true };
    const { gc, latency } = new Measurement(session, workload).complete();

    expect(transcript.output).toBe(readFileSync(new URL(`${example}.txt`, PRINTED), 'utf8'));
    expect(gc.audits).toBeGreaterThan(0);
    expect(latency.samples).toBeGreaterThan(100);
    expect(latency.max).toBeLessThanOrEqual(1500);
  });
});
