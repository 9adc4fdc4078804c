import { expect, it } from 'vitest';
import { encodeImage } from '../../src/image/image-file.js';
import { readJson, silent, writeFile } from '../cli/silent.js';
import { countdown, cycling } from './programs.js';

it('prints the path with its source lines, and writes the JSON', async () => {
  writeFile('limited.img', encodeImage(cycling(countdown(9, '(limit 9)\n'))));
  const { code, stdout } = await silent('bound', 'limited.img', '--json', 'limited.json');
  expect(code).toBe(0);
  expect(stdout).toContain('longest section  25 cycles (0.75 µs)');
  expect(stdout).toMatch(/18 {2}source.mc:4 .*\(until \(= x 0\)\)\) {2}; 9 times/);
  expect(stdout).toContain('No bound: the microcode has no interrupt handler.');
  expect(readJson('limited.json')).toMatchObject({ format: 1, longestSection: 25, wakeUp: null });
});

it('exits 1 for a loop with no limit', async () => {
  writeFile('endless.img', encodeImage(cycling(countdown(9))));
  const { code, stdout } = await silent('bound', 'endless.img', '--json', 'endless.json');
  expect(code).toBe(1);
  expect(stdout).toMatch(/no \(limit n\):\n +source.mc:3/);
  expect(readJson('endless.json').longestSection).toBeNull();
});

it('exits 2 for a missing image', async () => {
  const { code, stderr } = await silent('bound', 'nowhere.img');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/nowhere.img: no such file/)]);
});
