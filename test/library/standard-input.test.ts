/** Standard input, through a session and through the command. */

import { expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { readJson, start, writeFile } from '../cli/silent.js';
import { tight } from '../host/images.js';

it('ends after what was given, unless more may come', () => {
  const session = new Session(tight);
  session.giveInput({ text: '(a\n😀) b\n' });
  const form = '(list (read) (read-line) (read-line () () :end))';
  expect(session.evaluate(form).value).toBe('((a 😀) "b" :end)');
});

it('lets other processes run while one waits for it', () => {
  const session = new Session(tight, { maxCycles: 1e8 });
  session.ports.streams.console.isOpen = true;
  expect(session.evaluate('(list (listen) (read-char-no-hang))').value).toBe('(() ())');
  const source = `
    (defvar *ticks* 0)
    (task (make-process 5) (make-chore (op* () (dotimes 3 (sleep-ms 1) (incf *ticks*))) ()))
    (list (read) *ticks*)`;
  session.submit({ kind: 'evaluate', name: 'form', source });
  while (session.advance() === 'working');
  expect(session.awaitsInput).toBe(true);
  session.giveInput({ text: '(x)' });
  while (session.advance() === 'working');
  expect(session.result.value).toBe('((x) 3)');
});

it('comes from a pipe, where a line that is not text is an error', async () => {
  const form = '(list (read) (ignore-errors (read-line)) (read-line) (read-line () () :end))';
  const { child, ended } = start('run', '-e', '(princ "?")', '-e', form);
  child.stdout.once('data', () => child.stdin.end(Buffer.from('1\r\n\xff\nlast', 'latin1')));
  expect(await ended).toMatchObject({ code: 0, stdout: '?\n"?"\n(1 () "last" :end)\n' });
});

it('does not keep the command from ending, which writes the files left open', async () => {
  writeFile(
    'reader.lisp',
    `(task (make-process 30) (make-chore #'read ()))
     (princ "[1]" (open "left.json" :direction :output))
     (sleep-ms 30)`,
  );
  const { ended } = start('run', 'reader.lisp', '--writable', '.');
  expect(await ended).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(readJson('left.json')).toEqual([1]);
});
