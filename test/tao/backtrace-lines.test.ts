import { expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Transcript } from '../../src/host/terminal.js';
import { tight } from '../host/images.js';

const SOURCE = `(defmacro head (x) \`(car ,x))
(defun inner (x)
  (list 1
        (head x)))
(progn (defvar *late* 1)
       (defun outer (x)
         (list (inner x))))
(defun unbound () (list 1
  nowhere))`;

function loaded(name) {
  const terminal = new Transcript();
  const session = new Session(tight, { maxCycles: 1e8, cells: 32 * 1024 }, terminal);
  session.load(SOURCE, name);
  return { session, terminal };
}

it("gives the line of the user's form, and only names to a program", () => {
  const { session } = loaded('a.tao');
  expect(() => session.evaluate('(outer 5)')).toThrow('in inner at a.tao:4\n  in outer at a.tao:7');
  expect(() => session.evaluate('(unbound)')).toThrow('in unbound at a.tao:9');
  const values = session.evaluate(`(values
    (handler-case (outer 5) (error (condition) (condition-backtrace condition)))
    (%guarded (outer 5) (lambda (message backtrace) backtrace))
    (with-output-to-string (*error-output*) (%guarded (inner 5) #'%report-error)))`).values;
  expect(values.slice(0, 2)).toEqual(['(inner outer)', '(inner outer)']);
  expect(values[2]).toContain('in inner at a.tao:4');
});

it("reports a line without the file's name ever being in the machine", () => {
  const hashes = ['a.tao', '長い/名前.tao'].map((name) => {
    const { session, terminal } = loaded(name);
    session.evaluate("(progn (task (make-process) (make-chore #'outer '(5))) (sleep-ms 5))");
    expect(terminal.diagnostics).toContain(`in inner at ${name}:4\n`);
    return session.machine.state.hash();
  });
  expect(hashes[0]).toBe(hashes[1]);
});
