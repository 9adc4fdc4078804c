/** Random programs give the same values compiled on the machine as evaluated on the host. */

import { expect, it } from 'vitest';
import { loadWorld } from '../../src/bootstrap/cold-load.js';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';

const PROGRAM_COUNT = 120;
const DEPTH = 5;

const PRELUDE = `
  (defvar *special* 0)
  (defvar *log* ())
  (defun note (x) (push x *log*) (values x *special*))`;

/** The host has no `catch`, but a block does the same where the throw is lexically inside. */
const HOST_PRELUDE = `
  (defmacro catching (name form) \`(cl:block ,name ,form))
  (defmacro throwing (name form) \`(return-from ,name ,form))`;
const MACHINE_PRELUDE = `
  (defmacro catching (name form) \`(catch ',name ,form))
  (defmacro throwing (name form) \`(throw ',name ,form))`;

/** `?` is a subform, `V` a variable in scope and `N` a new name, the same throughout. */
const TEMPLATES = [
  ['(if ? ? ?)'],
  ['(when ? ?)'],
  ['(if (not ?) ? ?)'],
  ['(and ? ?)'],
  ['(or ? ?)'],
  ['(eq ? ?)'],
  ['(consp ?)'],
  ['(list ? ? ?)'],
  ['(progn ? ?)'],
  ['(setq V ?)'],
  ['(note ?)'],
  ['(values ? ?)'],
  ['(multiple-value-list ?)'],
  ['(multiple-value-prog1 ? ?)'],
  ['(dotimes 2 ?)'],
  ['(let ((*special* ?)) ?)'],
  ['(unwind-protect ? (note V))'],
  ['(funcall (lambda () ?))'],
  ['(apply (lambda (&rest N) !) ? (list ?))', 'variable'],
  ['(funcall (lambda (_ &optional (N ?)) !) ?)', 'variable'],
  ['(let ((N ?) (_ ?)) ! !)', 'variable'],
  ['(let (((_ N) ..?)) !)', 'variable'],
  ['(labels ((f (n N) (if (= n 0) ! (f (1- n) !)))) (f 2 ?))', 'variable'],
  ['(cl:block N ! !)', '(return-from N ?)'],
  ['(catching N !)', '(throwing N ?)'],
  ['(tagbody (progn !) (note 0) N (progn ?))', '(go N)'],
];

class Generator {
  state = 1;
  names = 0;

  pick(choices) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return choices[(this.state >>> 8) % choices.length];
  }

  /** In a template, `!` is a subform in the scope of the new variable or exit. */
  form(depth, variables, exits) {
    if (depth === 0) return this.pick(['()', '1', '300', "'a", ...variables, ...variables]);
    const [template, added] = this.pick([...TEMPLATES, ...exits.map((exit) => [exit])]);
    const name = `n${this.names++}`;
    const inner =
      added === 'variable'
        ? [[...variables, name], exits]
        : [variables, [...exits, added?.replace('N', name)]];
    return template.replace(/[?!VN]/g, (mark) => {
      if (mark === 'N') return name;
      if (mark === 'V') return this.pick(variables);
      const left = this.pick([0, depth - 1, depth - 1, depth - 1]);
      return mark === '!' ? this.form(left, ...inner) : this.form(left, variables, exits);
    });
  }
}

it(`agrees on ${PROGRAM_COUNT} programs`, () => {
  const world = loadWorld(tight.symbols.constants);
  const session = new Session(tight);
  world.load(PRELUDE + HOST_PRELUDE, 'prelude');
  session.load(PRELUDE + MACHINE_PRELUDE);
  const generator = new Generator();
  for (let count = 0; count < PROGRAM_COUNT; count++) {
    const body = generator.form(DEPTH, ['x', '*special*'], []);
    const program = `(let ((*log* ()) (*special* 7))
                       (list (multiple-value-list (funcall (lambda (x) ${body}) 2))
                             *special* *log*))`;
    const expected = world.heap.show(world.load(program, 'program')).replace(/\bt\b/g, '#t');
    expect(session.evaluate(program).value, body).toBe(expected);
  }
});
