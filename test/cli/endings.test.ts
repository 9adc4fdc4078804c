/** A closed pipe and Ctrl-C end every command quietly, with the code that a shell would give. */

import { once } from 'node:events';
import { expect, it } from 'vitest';
import { start, writeFile } from './silent.js';

const CHATTER = '(loop (print 1))';
writeFile('continue.txt', 'continue');

it.each([
  [['--help']],
  [['disasm', 'tight']],
  [['run', '-e', CHATTER]],
  [['repl', '-e', CHATTER]],
  [['debug', '-e', CHATTER, '--script', 'continue.txt']],
])('a closed pipe ends %s', async (words) => {
  const { child, ended } = start(...words);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 141, stderr: '' });
});

it.each([['run'], ['repl']])('Ctrl-C ends %s', async (command) => {
  const { child, ended } = start(command, '-e', '(block (print 1) (loop))');
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  const { code, stderr } = await ended;
  expect(child.signalCode ?? code).toBeOneOf(['SIGINT', 130]);
  expect(stderr).toMatch(/^(silent: interrupted at cycle \d+\n)?$/);
});
