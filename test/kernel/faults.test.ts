import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Transcript } from '../../src/host/terminal.js';
import { loadImage } from '../../src/image/image-file.js';

const tight = loadImage('tight');

describe('an uncaught error in a process', () => {
  it('ends only its chore, is reported, and frees what the process held', () => {
    const terminal = new Transcript();
    const session = new Session(tight, {}, terminal);
    session.load('(defun careless (lock) (P lock) (sleep-ms 1) (1+ (car 5)))');
    const { value } = session.evaluate(`
      (let ((lock (make-semaphore)) (process (make-process 30)) ((out in) ..(make-mailbox)))
        (task process (make-chore #'careless (list lock)))
        (task process (make-chore #'send-mail (list out 'next)))
        (P lock)
        (list (semaphore-abandoned? lock) (receive-mail in)))`);
    expect(value).toBe('(#t next)');
    expect(terminal.diagnostics).toBe(
      'error: 5 is not a list\n  in careless at source:1\n  in process 2\n',
    );
  });
});

describe('the process table', () => {
  it('holds 65,534 processes, refuses one more, and is used again', () => {
    const session = new Session(tight);
    const { value } = session.evaluate(`
      (let ((count 1) (chore (make-chore #'list ())))
        (list (handler-case (loop (task (make-process 1) chore) (incf count))
                (storage-condition (condition) (condition-message condition)))
              count
              (block (sleep-ms 2000) (process-state (task (make-process 1) chore)))))`);
    expect(value).toBe(
      '("out of memory: the process table is full, with 65534 processes" 65534 :ready)',
    );
  });
});

describe('external events', () => {
  it('wake the most urgent waiter', () => {
    const session = new Session(tight, { period: 50_000 });
    const { value } = session.evaluate(`
      (let (((out in) ..(make-mailbox)))
        (dolist (level '(30 55 25 63 40))
          (task (make-process level)
                (make-chore (op* (level) (wait-interrupt) (send-mail out level)) (list level))))
        (mapcar (op* (_) (receive-mail in)) '(1 2 3 4 5)))`);
    expect(value).toBe('(63 55 40 30 25)');
  });

  it('reach an eventbox with their stamps', () => {
    const session = new Session(tight, { period: 50_000 });
    const { value } = session.evaluate(`
      (let ((delays ()))
        (eventbox-alert (make-eventbox :external) (op* (stamp) (push (cycles-since stamp) delays))
          (loop (:until (= (length delays) 20) (every (op* (delay) (< 0 delay 3000)) delays)))))`);
    expect(value).toBe('#t');
  });
});
