/** What the language promises beside the collector and other processes. */

import { expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';

const session = new Session(tight, { cells: 64 * 1024, audit: true });
const evaluate = (source) => session.evaluate(source).value;

it('drops an interned symbol that means nothing, and keeps the others', () => {
  evaluate(`(intern "IDLE") (set (intern "VALUED") 1) (!(get (intern "LISTED") 'key) 1)
            (defvar *held* (intern "HELD"))`);
  evaluate('(gc) (gc)');
  const found = `(mapcar #'find-symbol '("IDLE" "VALUED" "LISTED" "HELD"))`;
  expect(evaluate(found)).toBe('(() valued listed held)');
});

it('binds a dynamic variable in one process only', () => {
  const form = `(defvar *who* 'global)
    (let (((out in) ..(make-mailbox)) (*who* 'top))
      (task (make-process)
            (make-chore (op* ()
                          (send-mail out *who*)
                          (let ((*who* 'other)) (yield) (send-mail out *who*)))
                        ()))
      (list (receive-mail in) *who* (receive-mail in)))`;
  expect(evaluate(form)).toBe('(global top other)');
});

it('lets processes compile and intern at the same time, while the collector runs', () => {
  const form = `
    (defun work (port)
      (let ((names ()))
        (cl:dotimes (n 150)
          (let ((text (format () "(let ((x 'name-~d)) (dotimes 1) x)" n)))
            (push (eval (read-from-string text)) names)))
        (send-mail port names)))
    (let (((out in) ..(make-mailbox)))
      (dotimes 3 (task (make-process) (make-chore #'work (list out))))
      (let ((names (receive-mail in)))
        (list (car names) (equal names (receive-mail in)) (equal names (receive-mail in)))))`;
  const before = session.view.collectionsFinished;
  expect(evaluate(form)).toBe('(name-149 #t #t)');
  expect(session.view.collectionsFinished).toBeGreaterThan(before);
});

it('reports a full heap as an error that can be caught', () => {
  const fill = '(let ((all ())) (loop (push 0 all)))';
  expect(evaluate(`(handler-case ${fill} (error (e) (condition-message e)))`)).toContain(
    'out of memory',
  );
  expect(evaluate('(length (make-list 1000))')).toBe('1000');
});
