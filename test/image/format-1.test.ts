/**
 * Files of format 1, which every release must open and run. They are never made again: if a test
 * here fails, a change to the hardware, the host's ports or a loader has broken people's files.
 */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { loadSnapshot } from '../../src/host/snapshots.js';
import { measure } from '../../src/index.js';
import { Measurement } from '../../src/measure/measurement.js';
import { folder, writeFile } from '../cli/silent.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

// `tight` with its whole boot ROM, and without the text of its sources.
it('runs an image, with its console, files, events and collector, in the same cycles', () => {
  writeFile('old.img', brotliDecompressSync(readFileSync(fixture('tight-1.img.br'))));
  writeFile('greet.tao', '(defun greet () (princ "今日は") (expt 2 70))');
  let printed = '';
  const { forms, latency, gc, cycles } = measure({
    microcode: join(folder, 'old.img'),
    forms: ['(block (load "greet.tao") (gc) (greet))'],
    readable: folder,
    cells: 16 * 1024,
    period: 5000,
    audit: true,
    onOutput: (text) => {
      printed += text;
    },
  });
  expect([printed, forms[0].value]).toEqual(['今日は', String(2n ** 70n)]);
  expect([gc.audits, latency.samples, latency.max, cycles]).toEqual([1, 72, 103, 453708]);
});

// A microprogram that answers each job with its source, part way through one and with one to come.
it('goes on from a snapshot', () => {
  const session = loadSnapshot(fixture('echo-1.snap'));
  const { forms, cycles } = new Measurement(session, { forms: ['new'] }).complete();
  const values = forms.map(({ value }) => value);
  expect(values).toEqual(['abcdefghijklmnopqrstuvwxyz 日本語', 'next', 'new']);
  expect(cycles).toEqual(153);
});
