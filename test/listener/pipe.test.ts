import { describe, expect, it } from 'vitest';
import { start, writeFile } from '../cli/silent.js';

function listen(input, ...words) {
  const { child, ended } = start(...words, '--max-cycles', '1000000000');
  child.stdin.end(input);
  return ended;
}

describe('the listener on a pipe', () => {
  it('prints each value on a line, with no prompts, and shares its input with the program', async () => {
    writeFile('twice.lisp', '(defun twice (x) (* 2 x))');
    const input = `; a comment
      (twice
        21) (floor * 5)
      (values) (princ 'hi)
      (read-line)\nsome text\n'last`;
    expect(await listen(input, 'twice.lisp')).toEqual({
      code: 0,
      stdout: '42\n8\n2\nHI\nHI\n"some text"\nNIL\nLAST\n',
      stderr: '',
    });
  });

  it('reports every kind of error, loses nothing, and exits with 1', async () => {
    writeFile('half.tao', '(defvar kept 5) (car kept)');
    const input = `(defun inner (x) (+ x 1)) (defun outer (x) (list (inner x)))
      (outer 'a)
      ) (print 'dropped)
      (receive-mail (nth-value 1 (make-mailbox)))
      (defun deep (n) (1+ (deep n))) (deep 1)
      (outer kept)
      (outer`;
    const { code, stdout, stderr } = await listen(input, 'repl', 'half.tao');
    expect([code, stdout]).toEqual([1, 'inner\nouter\ndeep\n(6)\n']);
    expect(stderr.match(/^error: .*/gm)).toEqual([
      'error: 5 is not a list',
      'error: a is not a number',
      'error: standard input:3:7: this ) closes nothing',
      expect.stringMatching(/^error: deadlock: the top level waits for mail on #<[^>]*>$/),
      'error: stack overflow',
      'error: standard input:7:7: this form has no closing )',
    ]);
    expect(stderr).toContain('a is not a number\n  in inner\n  in outer\n');
  });

  it.each(['tao', 'cl'])(
    'answers help and exit in %s, unless they are defined',
    async (dialect) => {
      const input = 'help (help) (defvar help 1) (defun help () 2) help (help) exit 3';
      const { code, stdout, stderr } = await listen(input, '--dialect', dialect);
      expect([code, stderr, stdout.match(/\(apropos "text"\)/g).length]).toEqual([0, '', 2]);
      expect(stdout).toMatch(/\n1\n2\n$/);
      expect(await listen('1 (exit) 2', '--dialect', dialect)).toMatchObject({ stdout: '1\n' });
    },
  );

  it('leaves with the code that `quit` is given', async () => {
    expect(await listen('1 (quit :code 7) 2')).toMatchObject({ code: 7, stdout: '1\n' });
  });
});
