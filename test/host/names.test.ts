/** Cycles and hashes depend on a file's name or place only if the program asks for it. */

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { resumeSnapshot, snapshotOf } from '../../src/host/snapshots.js';
import { boot, measure } from '../../src/index.js';
import { folder, readJson, silent, writeFile } from '../cli/silent.js';
import { tight } from './images.js';

const PROGRAM = `
(set-macro-character #\\$ (lambda (stream _) (read stream)))
(defun work ()
  (load "helper")
  (open "helper.tao" :direction :probe)
  (with-open-file (out "log.txt" :direction :output :if-exists :supersede) (print $1 out))
  (ignore-errors (open "../outside" :direction :output))
  (help))`;

const PLACES = ['a', 'a-folder-with-a-longer-name'];
for (const place of PLACES) {
  mkdirSync(join(folder, place));
  for (const name of ['w.tao', 'LONGER-NAME.TAO', 'w']) writeFile(join(place, name), PROGRAM);
  writeFile(join(place, 'helper.tao'), '(defun help () (length (make-list 500)))');
  writeFile(join(place, 'log.txt'), '');
}

it('a program that loads, probes and writes files runs alike under any name, anywhere', () => {
  const resultsOf = (place, name) => {
    const home = join(folder, place);
    const access = { files: [`${home}/${name}`], readable: home, writable: home };
    return { ...measure({ ...access, forms: ['(work)'], period: 3000 }), hostSeconds: 0 };
  };
  const first = resultsOf('a', 'w.tao');
  expect(first.forms[0].value).toBe('500');
  expect(resultsOf(PLACES[1], './LONGER-NAME.TAO')).toEqual(first);
  expect(resultsOf(PLACES[1], 'w')).toEqual(first);
});

it('errors and streams still give the name', () => {
  const machine = boot({ engine: 'reference' });
  expect(() => machine.load('1\n (car 1)', 'dir/日本.tao')).toThrow('at dir/日本.tao:2:2');
  expect(() => machine.load('\n(a', 'b.lisp')).toThrow('b.lisp:2:1: ');
  expect(machine.evaluate("'a").value).toBe('A');
  expect(() => boot().load('('.repeat(100_000), 'c.tao')).toThrow('the form at c.tao:1:1');
  const keep = '(set-macro-character #\\$ (lambda (in _) (defparameter *in* in) 1)) $';
  machine.load(keep, 'first.tao');
  machine.load('2', 'second.tao');
  expect(machine.evaluate('(list (namestring *in*) *in*)').value).toBe(
    '("first.tao" #<stream first.tao>)',
  );
});

it('a snapshot in the middle of a file keeps its name', () => {
  const session = new Session(tight, { engine: 'reference' });
  session.submit({ kind: 'load', name: 'late.tao', source: '(sleep-ms 20)\n(car 1)' });
  session.advance(300_000);
  const resumed = resumeSnapshot(snapshotOf(session), 'snapshot');
  expect(() => resumed.advance(5_000_000)).toThrow('at late.tao:2:1');
});

it('shards from two folders merge, unless the dialect differs', async () => {
  writeFile('a/helper.lisp', '(defun help () (length (make-list 500)))');
  const shard = (number, file, output) =>
    silent(
      'compare',
      file,
      '-e',
      '(help)',
      '--vary',
      'seed=1,2',
      '--shard',
      `${number}/2`,
      ...output,
    );
  await shard(1, 'a/helper.tao', ['--json', '1.json', '--writable', 'a']);
  await shard(2, join(folder, PLACES[1], 'helper.tao'), ['--json', '2.json', '--writable', '.']);
  await shard(2, 'a/helper.lisp', ['--json', '3.json', '--writable', 'a']);
  expect((await silent('compare', '--merge', '1.json', '2.json', '--json', 'all.json')).code).toBe(
    0,
  );
  expect(readJson('all.json').rows.map(({ value }) => value)).toEqual(['500', '500']);
  expect((await silent('compare', '--merge', '1.json', '3.json')).stderr).toContain('differ');
});
