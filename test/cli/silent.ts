/** Runs the built command, in a folder of its own. */

import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { PACKAGE_FOLDER } from '../../src/image/shipped.js';

export const manifest = JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'package.json'), 'utf8'));
export const COMMAND = join(PACKAGE_FOLDER, manifest.bin.silent);

export const folder = mkdtempSync(join(tmpdir(), 'silent-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function writeFile(name, contents) {
  writeFileSync(join(folder, name), contents);
}

export function readText(name) {
  return readFileSync(join(folder, name), 'utf8');
}

export function readJson(name) {
  return JSON.parse(readText(name));
}

/** Gives the child process, and a promise of its exit code and output. */
export function start(...words) {
  const child = spawn(process.execPath, [COMMAND, ...words], { cwd: folder });
  const text = { stdout: '', stderr: '' };
  for (const name of Object.keys(text)) {
    child[name].setEncoding('utf8').on('data', (chunk) => {
      text[name] += chunk;
    });
  }
  const ended = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...text })));
  return { child, ended };
}

export function silent(...words) {
  return start(...words).ended;
}
