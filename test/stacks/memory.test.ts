/** Swap buffers and the slots of dynamic variables come back. */

import { describe, expect, it } from 'vitest';
import { K } from '../collectors/sessions.js';
import { SHIPPED_IMAGES } from '../support/images.js';
import { crowdedSession, valueIn } from './rig.js';

describe.each(SHIPPED_IMAGES)('the swap buffers of %s', (name) => {
  const session = crowdedSession(name, { cells: 64 * K, memory: 1024 * K });
  const value = valueIn(session);
  const credit = () => session.view.variable('buffer-credit');
  const LARGE = '(length (make-vector 1000000))';

  it('go back to main memory when it is wanted', () => {
    expect(value(`(list (dismiss (start-waiters 2000 30 0)) ${LARGE})`)).toBe('(2000 1000000)');
  });

  it('are moved, so that scattered survivors hold on to nothing', () => {
    const moved = session.meter.tally('buffer-moved');
    value(`(defvar *survivors* ())
           (defun burst ()
             (let ((crowd ()))
               (cl:dotimes (round 30 (dismiss crowd))
                 (!crowd (nconc (start-waiters 50 30 0) crowd))
                 (push (start-waiter 30 (if (= round 25) 2000 150)) *survivors*))))`);
    expect(value(`(list (gc) (burst) ${LARGE})`)).toBe('(() 1500 1000000)');
    expect(moved()).toBeGreaterThan(40);
    expect(credit()).toBeLessThanOrEqual(128);
    expect(value('(gc) (dismiss *survivors*)')).toBe('30');
  });

  it('go back while the machine idles', () => {
    value('(progn (dismiss (start-waiters 600 30 0)) (sleep-ms 10))');
    expect(credit()).toBeLessThanOrEqual(128);
  });
});

describe.each(SHIPPED_IMAGES)('the slots of dynamic variables on %s', (name) => {
  const session = crowdedSession(name, { cells: 1024 * K, audit: false });
  const value = valueIn(session);
  value(`(defun flood (count) (dotimes count (progv (list (gensym)) '(1) ())))
         (defun table-for (symbol)
           (spawn 30 (progv (list symbol) '(1) (note (length (%bindings)))))
           (car (notes)))`);

  it('are used again, lowest first', () => {
    expect(Number(value('(flood 500) (gc) (table-for (gensym))'))).toBeLessThan(60);
  });

  it('stay low for a variable that is declared during a flood', () => {
    expect(Number(value("(defvar *late* 0) (flood 500) (table-for '*late*)"))).toBeLessThan(200);
  });

  it('are kept while only a binding holds the symbol', () => {
    value(`(defun bound-and-lost (function)
             (%bind (gensym) 'lost (funcall function)))
           (defun fresh-values ()
             (gc) (gc)
             (let ((symbols (mapcar #'gensym (make-list 10 :initial-element 1))))
               (spawn 30 (progv symbols symbols ()))
               (remove-if-not #'boundp symbols)))`);
    expect(value("(gc) (bound-and-lost #'fresh-values)")).toBe('()');
  });

  it.runIf(name === 'tight')('do not run away when nothing else starts a collection', () => {
    expect(Number(value('(flood 16000) (length (%bindings))'))).toBeLessThan(100_000);
  });
});
