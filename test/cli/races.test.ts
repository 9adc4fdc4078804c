import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { COMMAND, folder, readJson, silent, writeFile } from './silent.js';

const LOST = ['lost-update', '-e', '(deposit 10)', '--handler', 'pay-interest'];
const BALANCE = ['--check', '*balance*'];

/** Runs the command that is printed for the last outcome. */
function debugLast(report, script) {
  const command = report.match(/(?<=^ +silent )debug .*/gm).at(-1);
  const options = { cwd: folder, input: script, encoding: 'utf8' } as const;
  return execSync(`"${process.execPath}" "${COMMAND}" ${command} 2>&1`, options);
}

it('finds the lost update of its page, and the debugger shows it as the page does', async () => {
  const page = readFileSync(new URL('../../docs/races.md', import.meta.url), 'utf8');
  const [report, session] = [...page.matchAll(/```text\n(.*?)```/gs)].map(([, text]) => text);
  const pattern = (text) =>
    new RegExp(text.replace(/[*+?()]/g, '\\$&').replace(/\n?\.\.\.\n?/g, '.*'), 's');
  const { code, stdout } = await silent('races', ...LOST, ...BALANCE, '--json', 'lost.json');
  expect([code, stdout]).toEqual([1, expect.stringMatching(pattern(report))]);
  const { trials, outcomes } = readJson('lost.json');
  expect(outcomes).toEqual([
    { value: '111', error: null, count: trials - 4, firstAt: expect.any(Number) },
    { value: '110', error: null, count: 4, firstAt: expect.any(Number) },
  ]);
  const script = [...session.match(/(?<=^\(silent\) ).*/gm), 'delete', 'continue'].join('\n');
  const seen = debugLast(stdout, script);
  expect(seen).toContain(`An event is raised at cycle ${outcomes[1].firstAt}.`);
  expect(seen).toMatch(pattern(session.replace(/^\(silent\) .*\n/gm, '')));
  expect(seen).toMatch(/^110$/m);
});

it('stops the debugger at an event that a waiting form fails on, in Common Lisp', async () => {
  writeFile(
    'wait.lisp',
    `(defvar *ports* (multiple-value-list (make-mailbox)))
     (defvar *mail* nil)
     (defun post () (send-mail (first *ports*) *mail*))`,
  );
  const form = `(progn (sleep-ms 1) (setq *mail* 'late) (car (receive-mail (second *ports*))))`;
  const flags = ['--handler', 'post', '--microcode', 'snapshot', '--cells', '32K', '--audit'];
  const { code, stdout } = await silent('races', 'wait.lisp', '-e', form, ...flags);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/value NIL.*error: LATE is not a/s)]);
  expect(debugLast(stdout, 'continue')).toContain('error: LATE is not a list\nStopped');
});

it('gives the same sample on any number of threads, and another for another seed', async () => {
  const words = [...LOST, '-e', '(dotimes 99 (deposit 1))', ...BALANCE, '--max-trials', '450'];
  const sample = async (...flags) => (await silent('races', ...words, ...flags)).stdout;
  const first = await sample('--threads', '1');
  expect(first).toContain('450 trials, at only some of the points, had 2 outcomes.');
  expect(await sample('--threads', '2')).toBe(first);
  expect(await sample('--seed', '2')).not.toBe(first);
});

it.each([
  [0, 'had 1 outcome.', 'lost-update', '-e', '(+ 1 2)', '--handler', 'pay-interest'],
  [1, 'did not end', '-e', '1', '--handler', '(lambda () (loop))', '--max-cycles', '50K'],
  [3, 'the form must end or wait', '-e', '(loop)', '--handler', 'list', '--max-cycles', '50K'],
  [2, 'give one with -e', '--handler', 'list'],
  [2, '--handler', '-e', '1'],
  [2, 'no --period', ...LOST, '--period', '1ms'],
])('exits with %i and says "%s"', async (exitCode, text, ...words) => {
  const { code, stdout, stderr } = await silent('races', ...words);
  expect([code, stdout + stderr]).toEqual([exitCode, expect.stringContaining(text)]);
});
