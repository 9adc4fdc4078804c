/** However a use of a file is cut short, the host is left with nothing open. */

import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { planRace } from '../../src/measure/races/plan.js';
import { racerOn } from './rig.js';

const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'silent-')));
afterAll(() => fs.rmSync(folder, { recursive: true }));
fs.writeFileSync(join(folder, 'in.tao'), '1');
fs.writeFileSync(join(folder, 'out'), 'old');

const racer = racerOn('tight', { files: { folder, writable: folder } });
const OUTPUT = '"out" :direction :output :if-exists :supersede';

/** Cuts the form short at one point after another, and gives the ports left open by each. */
function portsLeft(form, afterEach = () => {}) {
  racer.prepare({ forms: [`(abortably ${form})`], handler: 'cut-short' });
  const counts = planRace(racer, 400).cycles.map((cycle) => {
    expect(racer.tryAt(cycle, 1e7).error).toBeNull();
    afterEach();
    return Object.keys(racer.session.ports.streams.files.state?.conversations ?? {}).length;
  });
  return [...new Set(counts)];
}

it.each([
  '(with-open-file (in "in.tao") (read in))',
  '(load "in")',
  '(probe-file "in.tao")',
  `(with-open-stream (out (open ${OUTPUT})) (write-char #\\a out))`,
])('%s', (form) => {
  expect(portsLeft(form)).toEqual([0]);
});

it('with-open-file writes all or nothing', () => {
  const path = join(folder, 'out');
  const contents = new Set();
  const take = () => {
    contents.add(fs.readFileSync(path, 'utf8'));
    fs.writeFileSync(path, 'old');
  };
  const form = `(with-open-file (out ${OUTPUT}) (write-string "ab" out))`;
  expect(portsLeft(form, take)).toEqual([0]);
  expect(contents).toEqual(new Set(['old', 'ab']));
});
