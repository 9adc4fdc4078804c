import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { EXAMPLES_FOLDER, findSource, MICROCODE_FOLDER } from '../../src/image/shipped.js';
import { folder, silent, writeFile } from './silent.js';

const FIBONACCI = join(EXAMPLES_FOLDER, 'fibonacci.tao');

it('lists every example with a sentence, and prints one', async () => {
  const lines = (await silent('examples')).stdout.trimEnd().split('\n');
  const named = lines.map((line) => /^(\S+) +[A-Z][^()]+\.$/.exec(line)?.[1]);
  expect(named).toEqual(readdirSync(EXAMPLES_FOLDER).sort());
  expect((await silent('examples', 'fibonacci')).stdout).toBe(readFileSync(FIBONACCI, 'utf8'));
});

it('copies examples, but never over a changed one', async () => {
  expect((await silent('examples', 'fibonacci', '--copy', 'a/b')).code).toBe(0);
  expect(readFileSync(join(folder, 'a/b/fibonacci.tao'))).toEqual(readFileSync(FIBONACCI));
  writeFile('a/b/fibonacci.tao', 'mine');
  const { code, stderr } = await silent('examples', '--copy', 'a/b');
  expect([code, stderr]).toEqual([2, expect.stringContaining('fibonacci.tao: differs')]);
  expect(readFileSync(join(folder, 'a/b/fibonacci.tao'), 'utf8')).toBe('mine');
  expect(existsSync(join(folder, 'a/b/bare.mc'))).toBe(false);
});

it('runs a shipped example from any folder, unless a file has its name', async () => {
  writeFile('fibonacci', '(defun mine () 1)');
  const words = ['examples/fibonacci.tao', 'fibonacci', '-e', '(+ (mine) (fibonacci 7))'];
  expect((await silent('run', ...words)).stdout).toBe('22\n');
});

it('finds a shipped source by its bare name or with its folder, and by nothing else', () => {
  expect(findSource('fibonacci', 'examples')).toEqual({
    name: 'examples/fibonacci.tao',
    path: FIBONACCI,
  });
  expect(findSource('snapshot', 'microcode').path).toBe(join(MICROCODE_FOLDER, 'snapshot.mc'));
  for (const name of ['fibonacci.tao', 'tight', 'examples/../absent']) {
    expect(findSource(name, 'examples').path).toBe(name);
  }
});
