/** The code that the compiler makes: its shape, its cost, and its limits. */

import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';

const session = new Session(tight);
const evaluate = (source) => session.evaluate(source).value;
const range = (count) => Array.from({ length: count }, (_, index) => index);
const spell = (count, form) => range(count).map(form).join(' ');

const OPCODE_NAMES = new Map(
  Object.entries(tight.symbols.constants)
    .filter(([name]) => name.startsWith('op.'))
    .map(([name, opcode]) => [opcode, name.slice('op.'.length)]),
);

/** The opcodes of a function, after its check of the argument count. */
function opcodesOf(definition) {
  const { view } = session;
  const code = Number(evaluate(`(%retag (symbol-function ${definition}) type.fixnum)`));
  const end = 2 * (code + view.data(code));
  const names = [];
  for (let pc = view.slotData(code, 'code.entry') + 1; pc < end; pc++) {
    names.push(OPCODE_NAMES.get((view.data(pc >> 1) >>> (pc & 1 ? 24 : 8)) & 0xff));
  }
  return names.filter((name) => name !== 'illegal').join(' ');
}

const FIB = '(defun fib (n) (if (<= n 1) 1 (+ (fib (1- n)) (fib (- n 2)))))';

describe('the instructions', () => {
  it.each([
    [
      FIB,
      'local test-<=-small jump-if-nil small return ' +
        'local subtract-small call-1 push-local subtract-small call-1 add return',
    ],
    ['(defun f (x) (list (cadr x) 1))', 'local-cdr car push-small list1 cons return'],
    [
      '(defun f (x n) (if (null x) n (f (cdr x) n)))',
      'local jump-unless-nil local return local-cdr set-local jump-back',
    ],
    ['(defun f (x) (let ((y (car x))) (g y)))', 'local-car push push-function tail-call'],
    [
      '(defun f (x) (and (consp x) (car x)))',
      'local test-type jump-if-nil local-car return return',
    ],
    [
      '(defun f (x) (g (cdr x) (car x) (cadddr x)))',
      'local-cdr push-local-car push-local-cdr cddr car push-function tail-call',
    ],
    ['(defun f (x) (lambda () x))', 'constant push-local push make-closure return'],
  ])('of %s', (definition, opcodes) => {
    expect(opcodesOf(definition)).toBe(opcodes);
  });
});

describe('the cost', () => {
  it('of (fib 22) is under 1.3 million cycles', () => {
    const { value, cycles } = session.evaluate(`${FIB} (fib 22)`);
    expect(value).toBe('28657');
    expect(cycles).toBeLessThan(1_300_000);
  });

  it('of loading 500 lines is under 50 million cycles', () => {
    const definition = (index) => `
      (defun tally-${index} (items limit &optional (total 0))
        (dolist (item items (list 'total total))
          (cond ((consp item) (incf total (length item)))
                ((> item limit) (return (format () "~d is too large" item))))))`;
    const before = session.machine.state.cycles;
    session.load(range(125).map(definition).join(''));
    expect(session.machine.state.cycles - before).toBeLessThan(50_000_000);
    expect(evaluate("(tally-124 '((a b) 1 (c)) 5)")).toBe('(total 3)');
  });

  it('of booting and evaluating a constant is under 50,000 cycles', () => {
    const fresh = new Session(tight);
    fresh.evaluate('1');
    expect(fresh.machine.state.cycles).toBeLessThan(50_000);
  });
});

describe('a big function', () => {
  const additions = spell(300, (index) => `(incf sum ${1000 + index})`);
  const total = 300 * 1000 + (299 * 300) / 2;

  it('jumps far, forwards and back, and has many literals', () => {
    evaluate(`(defun big (n skip)
                (let ((sum 0))
                  (dotimes n (unless skip ${additions}) (when (< sum 0) ${additions}))
                  (catch 'out (when skip (throw 'out (list sum))) ${additions})))`);
    expect(evaluate('(list (big 2 ()) (big 2 #t))')).toBe(`(${3 * total} (0))`);
  });

  it('has many variables and arguments', () => {
    const names = spell(300, (index) => `v${index}`);
    evaluate(`(defun wide (${names}) (!v0 (- v0 5)) (list v0 v1 v299))`);
    const bindings = spell(300, (index) => `(v${index} ${index})`);
    expect(evaluate(`(let (${bindings}) (wide ${names}))`)).toBe('(-5 1 299)');
  });

  it.each([30, 31, 32, 70])('captures %d variables', (count) => {
    const bindings = spell(count, (index) => `(v${index} ${index})`);
    const names = spell(count, (index) => `v${index}`);
    const form = `(let (${bindings}) (funcall (lambda () (decf v0) (list ${names}))))`;
    expect(evaluate(form)).toBe(`(${spell(count, (index) => index || -1)})`);
  });

  it('is refused when a jump would not fit', () => {
    const body = "(make-list 10000 :initial-element '(f x x x x x x))";
    expect(() => evaluate(`(eval \`(defun huge (x) (when x ,@${body})))`)).toThrow(
      'the function huge is too large to compile',
    );
  });
});
