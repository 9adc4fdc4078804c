/** The forms that random programs are made of. Each is TAO text together with its meaning. */

import type { Value } from './graphs.js';
import type { Steps, Worker } from './teams.js';

/** The lexical variables, by depth of binding. */
type Locals = Value[];

export interface Form {
  readonly text: string;
  run(worker: Worker, locals: Locals): Steps<Value>;
}

/** Calls a function with the values of some forms, and then some numbers. */
export function call(
  name: string,
  forms: readonly Form[],
  numbers: readonly number[],
  meaning: (worker: Worker, ...values: Value[]) => Value,
): Form {
  return {
    text: `(${[name, ...forms.map((form) => form.text), ...numbers].join(' ')})`,
    *run(worker, locals) {
      const values: Value[] = [];
      for (const form of forms) values.push(yield* form.run(worker, locals));
      return meaning(worker, ...values);
    },
  };
}

function atom(text: string, meaning: (worker: Worker, locals: Locals) => Value): Form {
  return {
    text,
    // biome-ignore lint/correctness/useYield: it takes no turn
    *run(worker, locals) {
      return meaning(worker, locals);
    },
  };
}

export const literal = (number: number): Form => atom(String(number), () => number);
export const local = (depth: number): Form => atom(`v${depth}`, (_, locals) => locals[depth]);
export const HELD: Form = atom('*held*', (worker) => worker.held);

export function roll(sides: number): Form {
  return call('roll', [], [sides], (worker) => worker.roll(sides));
}

/** Other text that means the same. */
export function disguised(form: Form, text: string): Form {
  return { text, run: form.run };
}

export function sequence(first: Form, second: Form): Form {
  return call('block', [first, second], [], (_, __, value) => value);
}

/** Runs the clean-up after the body, and gives the body's value. */
export function protect(body: Form, cleanUp: Form): Form {
  return call('unwind-protect', [body, cleanUp], [], (_, value) => value);
}

export function assignHeld(value: Form): Form {
  return call('setq *held*', [value], [], (worker, held) => {
    worker.held = held;
    return held;
  });
}

export function assignLocal(depth: number, value: Form): Form {
  return {
    text: `(!v${depth} ${value.text})`,
    *run(worker, locals) {
      locals[depth] = yield* value.run(worker, locals);
      return locals[depth];
    },
  };
}

export function bindLocal(depth: number, value: Form, body: Form): Form {
  return {
    text: `(let ((v${depth} ${value.text})) ${body.text})`,
    *run(worker, locals) {
      locals[depth] = yield* value.run(worker, locals);
      return yield* body.run(worker, locals);
    },
  };
}

export function bindHeld(value: Form, body: Form): Form {
  return {
    text: `(let ((*held* ${value.text})) ${body.text})`,
    *run(worker, locals) {
      const inner = yield* value.run(worker, locals);
      const outer = worker.held;
      worker.held = inner;
      const result = yield* body.run(worker, locals);
      worker.held = outer;
      return result;
    },
  };
}

/** Takes the first way once in so many times. */
export function sometimes(sides: number, rare: Form, usual: Form): Form {
  return {
    text: `(if (= (roll ${sides}) 0) ${rare.text} ${usual.text})`,
    *run(worker, locals) {
      return yield* (worker.roll(sides) === 0 ? rare : usual).run(worker, locals);
    },
  };
}

export function repeated(times: number, body: Form): Form {
  return {
    text: `(block (dotimes ${times} ${body.text}) 0)`,
    *run(worker, locals) {
      for (let time = 0; time < times; time++) yield* body.run(worker, locals);
      return 0;
    },
  };
}

export function locked(body: Form): Form {
  return {
    text: `(locked ${body.text})`,
    *run(worker, locals) {
      yield* worker.team.takeTurn();
      return yield* body.run(worker, locals);
    },
  };
}
