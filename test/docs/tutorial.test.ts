/** Follows docs/tutorial.md in an empty folder: saves the files that it shows and runs its commands. */

import { execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PACKAGE_FOLDER } from '../../src/image/shipped.js';

const page = readFileSync(join(PACKAGE_FOLDER, 'docs', 'tutorial.md'), 'utf8');
const silent = `"${process.execPath}" "${join(PACKAGE_FOLDER, 'dist', 'cli', 'main.js')}"`;

it('adds a byte code outside the checkout, and saves cycles', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'tutorial-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [, name, text] of page.matchAll(/this as `([\w.]+)`.*?```lisp\n(.*?)```/gs)) {
    writeFileSync(join(cwd, name), text);
  }
  const outputs = page
    .match(/^silent .*$/gm)
    .map((command) => execSync(command.replace('silent', silent), { cwd, encoding: 'utf8' }));
  const [slow, , bound, fast] = outputs;
  const cyclesIn = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8')).forms[0].cycles;

  expect([slow, fast]).toEqual(['64608\n', '64608\n']);
  expect(bound).toMatch(/longest section +[1-3]\d\d cycles/);
  expect(bound).not.toContain('count-bits');
  expect(cyclesIn('fast.json')).toBeLessThan(cyclesIn('slow.json') / 3);
});
