/** The values in language/ are SBCL's, printed with `*print-pretty*` off. */

import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Measurement } from '../../src/measure/measurement.js';
import { tight } from '../host/images.js';
import { testFolderOfCases } from '../support/cases.js';

testFolderOfCases(new URL('language/', import.meta.url), (session) => {
  session.load('(setq *print-pretty* nil)', 'setup.lisp');
});

const session = new Session(tight, { maxCycles: 2e9 });
session.load('(setq *print-pretty* nil)', 'setup.lisp');

describe('the dialect of a form', () => {
  const tao = { name: 'a.tao', source: '(defun Twice (x) (list x x)) (defun in-tao () #t)' };
  const lisp = { name: 'B.LSP', source: '(defun in-lisp () (|Twice| (IN-TAO)))' };

  it.each([
    ['is TAO with no file', [], undefined, "'(Ab nil)", '(Ab ())'],
    ["is the last file's", [tao, lisp], undefined, '(In-Lisp)', '(T T)'],
    ['goes back to TAO', [lisp, tao], undefined, '(in-lisp)', '(#t #t)'],
    ['can be chosen', [tao, lisp], 'tao', '(in-lisp)', '(#t #t)'],
    ['can be Common Lisp with no file', [], 'cl', "'(Ab nil)", '(AB NIL)'],
  ])('%s', (_, files, dialect, form, value) => {
    const workload = { files, forms: [form], dialect };
    expect(new Measurement(new Session(tight), workload).complete().forms[0].value).toBe(value);
  });
});

describe('a Common Lisp program', () => {
  it("may give TAO's names its own meanings, even after using them", () => {
    session.load(`(defun leave (x) (list (exit x) (task x x)))
                  (defun exit (x) (- x))
                  (defun task (x y) (+ x y))
                  (defstruct process priority)`);
    expect(session.evaluate('(leave 2)').value).toBe('(-2 4)');
    expect(session.evaluate('(incf (process-priority (make-process :priority 1)))').value).toBe(
      '2',
    );
  });

  it.each([
    ['(defclass a () ())', 'DEFCLASS'],
    ['(loop for x)', 'a loop ends in the middle of a clause'],
    ['(loop for x in y colect x)', 'a loop has COLECT where it needs the keyword of a clause'],
    ['(defstruct (s (:nonsense)))', '(:NONSENSE) is not an option of defstruct'],
    ['(defstruct a x) (defstruct (b (:include a))) (defstruct a x y) (a-y (make-b))', 'again'],
    ["(typep 1 'nonsense)", 'NONSENSE is not a known type'],
    ['(setf (nonsense 1) 2)', '(SETF NONSENSE)'],
    ["'nonsense:x", 'there is no package named'],
  ])('is told what is wrong with %s', (form, message) => {
    expect(() => session.evaluate(form)).toThrow(message);
  });

  it('of 500 lines compiles in under 100 million cycles', () => {
    const part = (n) => `(defstruct (item-${n} (:conc-name i${n}-)) name (weight 0) parts)
      (defun weigh-${n} (item &key (scale 1) verbose)
        (when verbose (format t "~&Weighing ~a~%" (i${n}-name item)))
        (loop for part in (i${n}-parts item)
              when (item-${n}-p part) sum (weigh-${n} part :scale scale) into total
              finally (return (+ total (* scale (i${n}-weight item))))))
      (defun tally-${n} (items &optional (limit 10))
        (do ((rest items (cdr rest)) (found '())) ((null rest) (nreverse found))
          (cond ((> (weigh-${n} (car rest)) limit) (push \`(heavy ,(car rest)) found))
                (t (incf (i${n}-weight (car rest)))))))\n`;
    const source = Array.from({ length: 50 }, (_, n) => part(n)).join('');
    expect(source.split('\n')).toHaveLength(501);
    const before = session.machine.state.cycles;
    session.load(source, 'long.lisp');
    expect(session.machine.state.cycles - before).toBeLessThan(100_000_000);
    expect(session.evaluate('(weigh-49 (make-item-49 :weight 2) :scale 3)').value).toBe('6');
  });
});
