/** What the system keeps for everyone, with an event at every point of a change to it. */

import { describe, expect, it } from 'vitest';
import { runRace } from '../../src/measure/races/plan.js';
import { SHIPPED_IMAGES } from '../support/images.js';
import { racerOn } from './rig.js';

const onTight = racerOn('tight');

/** The distinct values of the check; an error stands for itself. */
function outcomes(form, handler, check, racer = onTight) {
  const race = runRace(racer, { forms: [form], handler: `(lambda () ${handler})`, check }, 300);
  return race.outcomes.map(({ value, error }) => error ?? value).sort();
}

const PLAN = "(!(get 'robot 'plan) 5)";

describe.each(SHIPPED_IMAGES)('on %s', (name) => {
  it('changes to different properties do not undo each other', () => {
    const form = `(progn ${PLAN} (remprop 'robot 'c))`;
    const handler = "(!(get 'robot 'sensor) 6) (remprop 'robot 'b) (!(get 'robot 'a) 7)";
    const check = "(list (keys 'robot) (get 'robot 'a))";
    expect(outcomes(form, handler, check, racerOn(name))).toEqual(['((a d plan sensor) 7)']);
  });
});

it.each([
  ['one property added twice', PLAN, PLAN, "(keys 'robot)", '(a b c d plan)'],
  ['the first property removed', "(remprop 'robot 'a)", PLAN, "(keys 'robot)", '(b c d plan)'],
  [
    'one property removed twice',
    "(!*mine* (remprop 'robot 'c))",
    "(!*theirs* (remprop 'robot 'c))",
    "(list (eq *mine* *theirs*) (keys 'robot))",
    '(() (a b d))',
  ],
  [
    'getf and remf on the list',
    "(progn (!(getf (symbol-plist 'robot) 'plan) 5) (remf (symbol-plist 'robot) 'c))",
    "(!(get 'robot 'sensor) 6) (remprop 'robot 'd)",
    "(keys 'robot)",
    '(a b plan sensor)',
  ],
  [
    'notes',
    `(!(documentation 'robot 'function) "f")`,
    `(%declare-variable 'robot :special "v")`,
    "(list (documentation 'robot 'function) (documentation 'robot 'variable))",
    '("f" "v")',
  ],
  [
    'interning',
    '(!*mine* (intern "FRESH"))',
    '(!*theirs* (intern "FRESH"))',
    '(eq *mine* *theirs*)',
    '#t',
  ],
  [
    'gensym and gentemp',
    '(!*mine* (list (gensym) (gentemp)))',
    '(!*theirs* (list (gensym) (gentemp)))',
    "(intersection *mine* *theirs* :test #'string=)",
    '()',
  ],
  [
    'a macro being defined again',
    "(%define-macro 'old-macro #'new-expander)",
    "(!*theirs* (macroexpand '(old-macro)))",
    '(car *theirs*)',
    'quote',
  ],
  [
    'a definition that is cut short',
    "(abortably (%define-function 'old-macro #'old-function))",
    '(cut-short)',
    "(eval '(old-macro))",
    'old',
  ],
  [
    'a function and a macro of one name',
    "(%define-function 'both #'old-function)",
    "(%define-macro 'both #'new-expander)",
    "(eq (not (macro-function 'both)) (functionp (%slot 'both symbol.function)))",
    '#t',
  ],
  [
    'a setf function',
    "(%define-function '(setf thing) #'old-function)",
    "(!*theirs* (system:function-symbol '(setf thing)))",
    '(funcall *theirs*)',
    'old',
  ],
  [
    'an object made while its class changes',
    "(!*mine* (make-object 'heir))",
    '(wider-base)',
    '(heir-is-sound? *mine*)',
    '#t',
  ],
  [
    'a class changed while an object is made',
    '(wider-base)',
    "(!*theirs* (make-object 'heir))",
    '(heir-is-sound? *theirs*)',
    '#t',
  ],
  [
    'two heirs of one class',
    "(%define-class 'one '(base) ())",
    "(%define-class 'two '(base) ())",
    "(progn (wider-base) (list [(make-object 'one) w] [(make-object 'two) w]))",
    '(0 0)',
  ],
  [
    'a class whose change is cut short',
    '(abortably (wider-base))',
    '(cut-short)',
    "(eq (understands? (make-object 'base) 'w) (understands? (make-object 'heir) 'w))",
    '#t',
  ],
  [
    'methods',
    "(%define-method 'base 'one #'list)",
    "(%define-method 'base 'two #'list)",
    "(mapcar (op* (message) (understands? (make-object 'base) message)) '(one two))",
    '(#t #t)',
  ],
  [
    'packages and modules',
    "(progn (defpackage one) (defpackage both) (provide 'one))",
    "(defpackage two) (defpackage both) (provide 'two)",
    '(list (length (list-all-packages)) (length *modules*))',
    '(8 2)',
  ],
  [
    'a readtable',
    "(set-dispatch-macro-character #\\# #\\! 'one *readtable-copy*)",
    "(set-dispatch-macro-character #\\# #\\? 'two *readtable-copy*)",
    '(map \'list (op* (next) (get-dispatch-macro-character #\\# next *readtable-copy*)) "!?")',
    '(one two)',
  ],
  [
    'tracing',
    '(trace old-function)',
    "(trace other-function) (%define-function 'old-function #'new-expander)",
    "(list (and (member 'other-function (trace)) (untrace)) (old-function))",
    '(#t (quote new))',
  ],
  [
    'random numbers',
    '(!*mine* (draws 2 *state*))',
    '(!*theirs* (draws 2 *state*))',
    '(list (same-set? (append *mine* *theirs*) (draws 4 *twin*)) (= (draw *state*) (draw *twin*)))',
    '(#t #t)',
  ],
  [
    'the copy of a random state',
    '(!*mine* (make-random-state *state*))',
    '(draws 3 *state*)',
    '(and (search (draws 5 *mine*) (draws 8 *twin*)) #t)',
    '#t',
  ],
  [
    'a symtab whose store is cut short',
    "(abortably (symtab-put *table* 'key 1))",
    '(cut-short)',
    "(= (symtab-count *table*) (symtab-get *table* 'key 0))",
    '#t',
  ],
  [
    'two compilations',
    "(!*mine* (eval '(let ((a 1)) (cl:loop for b below 3 collect (+ a b)))))",
    "(!*theirs* (eval '(flet ((f (x) (list x 'y))) (f 2))))",
    '(list *mine* *theirs*)',
    '((1 2 3) (2 y))',
  ],
])('keeps %s right', (_, form, handler, check, value) => {
  expect(outcomes(form, handler, check)).toEqual([value]);
});

it('keeps the column of the console', () => {
  const check = '(%slot *standard-output* stream.column)';
  expect(outcomes('(write-string "ab")', '(write-string "cd")', check)).toEqual(['4']);
});
