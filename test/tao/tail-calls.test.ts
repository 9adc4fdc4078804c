/** Tail calls under dynamic bindings. */

import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';

const session = new Session(tight, { maxCycles: 5e9 });
const evaluate = (source) => session.evaluate(source).value;

session.load(`
  (defvar *a* 'global-a) (defvar *b* 'global-b)
  (defun ping (*a*) (if (= *a* 0) (list *a* *b*) (pong (1- *a*))))
  (defun pong (*b*) (ping (1- *b*)))
  (defun in-process (function)
    (let (((send receive) ..(make-mailbox)) (process (make-process)))
      (task process
            (make-chore (op* () (send-mail send (list (funcall function)
                                                      (process-stackometer process))))
                        ()))
      (receive-mail receive)))`);

describe('tail calls that rebind dynamic variables', () => {
  it('run ten million deep in one stack block', () => {
    expect(evaluate('(in-process (op* () (ping 10000000)))')).toBe('((0 1) 1)');
  });

  it.each([
    ['apply', "(let ((*a* n)) (if (= n 0) *a* (apply #'spin (list (1- n)))))"],
    ['a computed function', "(let ((*a* n)) (if (= n 0) *a* (funcall (car '(spin)) (1- n))))"],
    ['two bindings', '(let* ((*a* n) (m (1- n)) (*b* m)) (if (= n 0) *a* (spin m)))'],
    ['return-from', '(let ((*a* n)) (when (> n 0) (return-from spin (spin (1- n)))) *a*)'],
  ])('take no stack through %s', (_, body) => {
    evaluate(`(defun spin (n &optional _ &rest _) ${body})`);
    expect(evaluate('(in-process (op* () (spin 5000)))')).toBe('(0 1)');
    expect(evaluate('(list (spin 9) *a* *b*)')).toBe('(0 global-a global-b)');
  });

  it('leave the bindings of a caller that goes on', () => {
    expect(evaluate("(let ((*a* 'mine)) (list (ping 6) *a* *b*))")).toBe('((0 1) mine global-b)');
    evaluate('(defun nest (*a*) (if (= *a* 0) () (cons (pong 3) (cons *a* (nest (1- *a*))))))');
    expect(evaluate('(nest 2)')).toBe('((0 1) 2 (0 1) 1)');
  });

  it('give every value, and are undone by a throw', () => {
    evaluate('(defun down (*a* end) (if (= *a* 0) (funcall end) (down (1- *a*) end)))');
    expect(evaluate('(multiple-value-list (down 5 (op* () (values *a* 2))))')).toBe('(0 2)');
    expect(evaluate("(list (catch 'out (down 5 (op* () (throw 'out *a*)))) *a*)")).toBe(
      '(0 global-a)',
    );
  });

  it('keep their levels apart in processes that take turns', () => {
    evaluate(`(defun turns (*a* *b*) (yield) (if (= *a* 0) *b* (turns (1- *a*) (+ *b* 2))))
              (defun deeper (n) (if (= n 0) (turns 300 1) (+ 0 (deeper (1- n)))))`);
    const form = `(let (((send receive) ..(make-mailbox)))
                    (task (make-process) (make-chore (op* () (send-mail send (deeper 20))) ()))
                    (list (in-process (op* () (turns 300 0))) (receive-mail receive) *a*))`;
    expect(evaluate(form)).toBe('((600 1) 601 global-a)');
  });
});
