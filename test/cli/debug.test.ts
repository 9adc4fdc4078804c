import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PACKAGE_FOLDER } from '../../src/image/shipped.js';
import { examplePath } from '../host/images.js';
import { readJson, silent, start, writeFile } from './silent.js';

const FIBONACCI = [examplePath('fibonacci'), '-e', '(fibonacci 15)'];

it('saves a snapshot that silent run takes to the same end', async () => {
  writeFile(
    'save.txt',
    '\ufeff# Halfway\r\nbreak fibonacci if index == 9\r\nc\r\nsave half.snap\r\nd\r\nc\r\nhash',
  );
  const debugged = await silent('debug', ...FIBONACCI, '--script', 'save.txt');
  const [, cycle, hash] = /\ncycle (\d+) hash (\w+)\n$/.exec(debugged.stdout);
  expect(debugged).toMatchObject({ code: 0, stderr: '' });
  const resumed = await silent('run', '--restore', 'half.snap', '--json', 'end.json');
  expect(resumed).toEqual({ code: 0, stdout: '987\n', stderr: '' });
  expect(readJson('end.json')).toMatchObject({ cycles: Number(cycle), stateHash: hash });
});

it('ends a script at its first mistake, with the line', async () => {
  writeFile('wrong.txt', 'step\n\nstpe\nhash\n');
  const { code, stdout, stderr } = await silent('debug', '--from-reset', '--script', 'wrong.txt');
  expect([code, stderr]).toEqual([
    2,
    'silent: wrong.txt, line 3: unknown command "stpe"; help lists them\n',
  ]);
  expect(stdout).toMatch(/^At cycle 0,/);
  expect(stdout).not.toContain('hash');
});

it('stops a run at Ctrl-C, and goes on with standard input', async () => {
  const { child, ended } = start('debug', '-e', '(block (princ "going") (loop))', '--script', '-');
  child.stdout.on('data', (text) => {
    if (text.startsWith('going') || text.endsWith('\ngoing')) child.kill('SIGINT');
  });
  child.stdin.write('continue\nbacktrace\nquit\n');
  const { code, stdout } = await ended;
  expect(code).toBe(0);
  expect(stdout).toMatch(/going\nInterrupted\.\n.*#0 {2}a form/s);
});

/** Numbers change with the microcode and the ROM; a line of dots stands for any lines. */
function patternOf(transcript) {
  const lines = transcript.split('\n').filter((line) => !line.startsWith('(silent) '));
  const quoted = (line) => line.replace(/[^\w\s]/g, '\\$&').replace(/\d+/g, '\\d+');
  return new RegExp(lines.map((line) => (line === '...' ? '[^]*?' : `${quoted(line)}\n`)).join(''));
}

/** Runs the shell commands of a section, the last with its transcript as a script. */
async function follow(page, heading) {
  const text = readFileSync(join(PACKAGE_FOLDER, page), 'utf8');
  const section = text.split('\n## ').find((each) => each.startsWith(heading));
  const [shell, ...transcripts] = [...section.matchAll(/```\w*\n(.*?)\n```/gs)].map(
    ([, block]) => block,
  );
  const commands = shell.split('\n').map((line) =>
    line
      .match(/'[^']*'|"[^"]*"|\S+/g)
      .slice(1)
      .map((word) => word.replace(/^microcode\//, `${PACKAGE_FOLDER}/$&`))
      .map((word) => word.replace(/^(['"])(.*)\1$/, '$2')),
  );
  const transcript = transcripts.join('\n');
  writeFile('hunt.txt', transcript.match(/(?<=^\(silent\) ).*/gm).join('\n'));
  for (const words of commands.slice(0, -1)) expect((await silent(...words)).code).toBe(0);
  const { code, stdout, stderr } = await silent(...commands.at(-1), '--script', 'hunt.txt');
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(patternOf(transcript));
  return stdout;
}

it('finds the missing write barrier as docs/debugger.md shows', async () => {
  const text = await follow('docs/debugger.md', 'Finding a missing');
  expect(text).toMatch(/board\.car\.flag = 1\n.*acc\.car\.flag = 0\n/s);
});

it('finds the two bugs as docs/debugging-lisp.md shows', async () => {
  expect(await follow('docs/debugging-lisp.md', 'A wrong answer')).toMatch(
    /streak.tao:16: .*\nbest = 2\nstreak = 3\n.*\(max best streak\) = 3\n/s,
  );
  expect(await follow('docs/debugging-lisp.md', 'Backwards')).toMatch(
    /stock.lisp:22: .*stock.lisp:16: .*:COUNT 3 .*\nleft = 0\n.*stock.lisp:26: /s,
  );
});
