/** Files as a program sees them, and the sandbox that keeps it from the others. */

import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { replay } from '../../src/host/replay.js';
import { Session } from '../../src/host/session.js';
import { resumeSnapshot, snapshotOf } from '../../src/host/snapshots.js';
import { tight } from '../host/images.js';

const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'silent-files-')));
afterAll(() => fs.rmSync(root, { recursive: true }));

const at = (name) => join(root, name);
const put = (name, contents) => fs.writeFileSync(at(name), contents);
const get = (name) => fs.readFileSync(at(name), 'utf8');

for (const name of ['here/deep', 'here-not', 'sources/deep', 'out/deep', 'secret']) {
  fs.mkdirSync(at(name), { recursive: true });
  put(`${name}/a.txt`, `${name}\n`);
}
put('sources/beside.txt', 'beside');
fs.symlinkSync(at('secret'), at('here/door'));
fs.symlinkSync(at('secret/a.txt'), at('here/leak'));
fs.symlinkSync('deep/a.txt', at('here/fair'));
fs.symlinkSync('round', at('here/round'));
fs.symlinkSync(at('secret'), at('out/door'));
fs.symlinkSync(at('secret/a.txt'), at('out/leak'));
fs.symlinkSync(at('secret/new.txt'), at('out/dangling'));

const HELPERS = `
  (set-dialect :cl)
  (defun lines (name)
    (with-open-file (in name) (loop for line = (read-line in nil) while line collect line)))
  (defun save (name text &optional (if-exists :supersede))
    (with-open-file (out name :direction :output :if-exists if-exists)
      (and out (write-string text out))))`;

function sessionWith(files) {
  const made = new Session(tight, { files, maxCycles: 1e9 });
  made.load(HELPERS);
  return made;
}

const access = { folder: at('here'), sources: [at('sources/main.lisp')], writable: at('out') };
const session = sessionWith(access);
const answer = (form) => session.evaluate(form).value;

describe('reading', () => {
  it.each([
    ['deep/a.txt', 'here/deep'],
    ['fair', 'here/deep'],
    ['../sources/beside.txt', 'beside'],
    ['beside.txt', 'beside'],
    ['../out/deep/a.txt', 'out/deep'],
  ])('is allowed of %s', (name, line) => {
    expect(answer(`(lines "${name}")`)).toBe(`("${line}")`);
  });

  it.each([
    '../secret/a.txt',
    '../secret/absent',
    '../here-not/a.txt',
    '../sources/deep/a.txt',
    'leak',
    'door/a.txt',
    'door/../secret/a.txt',
    'absent/../door/a.txt',
  ])('is refused of %s, in every way', (name) => {
    for (const operator of ['open', 'load', 'probe-file']) {
      expect(() => answer(`(${operator} "${name}")`)).toThrow(`${name}: cannot be read: it is not`);
    }
  });

  it.each([
    ['absent', 'absent: no such file or folder'],
    ['deep', 'deep: it is a folder'],
    ['round', 'its links go round in a circle'],
    ['', '"": is not the name of a file'],
  ])('says what is wrong with "%s"', (name, message) => {
    expect(
      answer(`(handler-case (open "${name}") (file-error (e) (princ-to-string e)))`),
    ).toContain(message.replaceAll('"', '\\"'));
  });

  it('can take a missing file as nil', () => {
    const forms =
      '(probe-file "no") (open "no" :if-does-not-exist nil) (open "no" :direction :probe)';
    expect(answer(`(list ${forms} (load "no" :if-does-not-exist nil))`)).toBe('(NIL NIL NIL NIL)');
  });

  it('decodes text, and leaves data as it is', () => {
    put('here/wide.txt', Buffer.from('\ufeff#!λ\r\na\u00a0😀', 'utf16le'));
    expect(answer('(lines "wide.txt")')).toBe('("#!λ" "a\u00a0😀")');
    put('here/latin.txt', Buffer.from('a\nb\xe9', 'latin1'));
    expect(() => answer('(lines "latin.txt")')).toThrow('latin.txt:2:2: this is not valid UTF-8');
  });

  it('loads each file in its own dialect', () => {
    put('here/one.tao', '(defun one () (let ((x 0)) (!x 1) x))');
    put('here/two.lisp', '#!/bin/silent\n(load "one") (DEFUN two () (+ (one) 1))');
    expect(answer('(list (load "two.lisp") (two))')).toBe('(T 2)');
  });

  it('names the form at which a load fails', () => {
    put('here/bad.lisp', '(list 1)\n  (car 5)');
    expect(() => answer('(load "bad.lisp")')).toThrow('bad.lisp:2:3');
  });
});

describe('writing', () => {
  it('does as :if-exists says', () => {
    const steps = [
      ['"aλc" :error', 'aλc'],
      ['"d" :append', 'aλcd'],
      ['"X" :overwrite', 'Xλcd'],
      ['"Y" nil', 'Xλcd'],
      ['"new" :supersede', 'new'],
    ];
    for (const [step, contents] of steps) {
      answer(`(save "../out/b.txt" ${step})`);
      expect(get('out/b.txt')).toBe(contents);
    }
    expect(() => answer('(save "../out/b.txt" "" :error)')).toThrow('the file exists');
    expect(answer('(list (delete-file "../out/b.txt") (probe-file "../out/b.txt"))')).toBe(
      '(T NIL)',
    );
    expect(() => answer('(save "../out/b.txt" "" :append)')).toThrow('no such file');
    expect(() => answer('(save "../out/no/b.txt" "")')).toThrow('no such file or folder');
  });

  it.each(['deep/a.txt', '../out/../new', '../out/leak', '../out/door/a.txt', '../out/dangling'])(
    'is refused of %s',
    (name) => {
      for (const form of [`(save "${name}" "x")`, `(delete-file "${name}")`]) {
        expect(() => answer(form)).toThrow('cannot be written: it is not under');
      }
      expect(fs.readdirSync(at('secret'))).toEqual(['a.txt']);
      expect(get('secret/a.txt')).toBe('secret\n');
    },
  );

  it('keeps the old file if the program fails, and its mode if not', () => {
    fs.writeFileSync(at('out/kept'), 'old', { mode: 0o600 });
    const options = ':direction :output :if-exists :supersede';
    const form = `(with-open-file (out "../out/kept" ${options}) (print 1 out) (error "stop"))`;
    expect(() => answer(form)).toThrow('stop');
    expect(get('out/kept')).toBe('old');
    answer('(save "../out/kept" "new")');
    expect(fs.statSync(at('out/kept')).mode & 0o777).toBe(0o600);
  });

  it('keeps the old file if the write fails', () => {
    const name = 'x'.repeat(250);
    put(`out/${name}`, 'old');
    expect(() => answer(`(save "../out/${name}" "new")`)).toThrow('cannot be written');
    expect(get(`out/${name}`)).toBe('old');
  });

  it('checks the path again when the file is closed', () => {
    answer('(defvar *late* (open "../out/late" :direction :output))');
    fs.symlinkSync(at('secret/a.txt'), at('out/late'));
    expect(() => answer('(close *late*)')).toThrow('cannot be written');
    expect(get('secret/a.txt')).toBe('secret\n');
  });

  it('keeps the files of several processes apart', () => {
    answer(`
      (defun copy (name) (save name (make-string 9000 :initial-element (char name 7))))
      (task (make-process) (make-chore #'copy '("../out/p")))
      (copy "../out/q")
      (sleep-ms 50)`);
    expect([get('out/p'), get('out/q')]).toEqual(['p'.repeat(9000), 'q'.repeat(9000)]);
  });
});

it('gives a session no files unless it is told to', () => {
  const bare = sessionWith(undefined);
  expect(() => bare.evaluate('(open "package.json")')).toThrow('cannot be read');
  expect(() => bare.evaluate(`(save "${at('out/c')}" "")`)).toThrow('no folder was given');
  expect(() => sessionWith({ writable: at('absent') })).toThrow('it is not a folder');
});

it('replays what was read, and writes nothing again', () => {
  const first = sessionWith(access);
  put('out/log', 'a');
  first.evaluate('(save "../out/log" (car (lines "../out/log")) :append)');
  const copy = replay(first, first.machine.state.cycles);
  expect(copy.machine.state.hash()).toBe(first.machine.state.hash());
  expect(get('out/log')).toBe('aa');
});

it('keeps a file open through a snapshot, but not the right to write it', () => {
  answer('(defvar *early* (open "../out/early" :direction :output)) (princ "a" *early*)');
  const snapshot = snapshotOf(session);
  const readOnly = resumeSnapshot(snapshot, 'snapshot', { files: { folder: access.folder } });
  expect(() => readOnly.evaluate('(close *early*)')).toThrow('--writable');
  const resumed = resumeSnapshot(snapshot, 'snapshot', { files: access });
  resumed.evaluate('(princ "b" *early*) (close *early*)');
  expect(get('out/early')).toBe('ab');
});
