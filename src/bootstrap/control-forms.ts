/** The evaluator's special forms that choose, jump and call. */

import type { Evaluator, SpecialForm } from './evaluator.js';
import {
  type Binding,
  type Code,
  type Destination,
  Jump,
  type Operand,
  type Scope,
} from './scope.js';
import { Cons, itemsOf, LispError, type Value } from './values.js';

/** Gives thrown jumps back as results, if the destination has any. */
function catching(code: Code, destination: Destination): Code {
  if (!destination.catches) return code;
  return (frame) => {
    try {
      return code(frame);
    } catch (thrown) {
      const arrived = thrown instanceof Jump && thrown.destination === destination;
      if (arrived && thrown.frame === frame) return thrown;
      throw thrown;
    }
  };
}

function jumpTo(binding: Binding, scope: Scope, value: Operand): Code {
  const destination = binding.destination as Destination;
  destination.isUsed = true;
  const levels = scope.level - binding.scope.level;
  const jump: Code = (frame) => new Jump(destination, frame.outer(levels), value(frame));
  if (scope.nesting === binding.scope.nesting) return jump;
  destination.catches = true;
  return (frame) => {
    throw jump(frame);
  };
}

export function block(evaluator: Evaluator, [name, ...body]: Value[], scope: Scope): Code {
  const destination: Destination = { catches: false };
  const inner = scope.with([{ namespace: 'block', name, index: 0, scope, destination }]);
  const code = catching(evaluator.sequence(body, inner), destination);
  if (!destination.isUsed) return code;
  return (frame) => {
    const result = code(frame);
    return result instanceof Jump && result.destination === destination ? result.value : result;
  };
}

function returnFrom(evaluator: Evaluator, [name, form = null]: Value[], scope: Scope): Code {
  const binding = scope.find('block', name);
  if (!binding) throw new LispError(`there is no block named ${evaluator.heap.show(name)}`);
  return jumpTo(binding, scope, evaluator.analyse(form, scope.nested()) as Operand);
}

function tagbody(evaluator: Evaluator, items: Value[], scope: Scope): Code {
  const destination: Destination = { catches: false };
  const forms: Value[] = [];
  const tags: Binding[] = [];
  for (const item of items) {
    if (item instanceof Cons) forms.push(item);
    else tags.push({ namespace: 'tag', name: item, index: forms.length, scope, destination });
  }
  const inner = scope.with(tags);
  const analysed = forms.map((form) => evaluator.analyse(form, inner));
  const statements = analysed.map((code) => catching(code, destination));
  return (frame) => {
    for (let next = 0; next < statements.length; ) {
      const result = statements[next++](frame);
      if (!(result instanceof Jump)) continue;
      if (result.destination !== destination) return result;
      next = result.value as number;
    }
    return null;
  };
}

/** The ROM's `while` is a macro for a `tagbody`, which would make a jump object on every pass. */
function whileLoop(evaluator: Evaluator, [form, ...forms]: Value[], scope: Scope): Code {
  const test = evaluator.operand(form, scope);
  const body = evaluator.sequence(forms, scope);
  return (frame) => {
    while (test(frame) !== null) {
      const result = body(frame);
      if (result instanceof Jump) return result;
    }
    return null;
  };
}

function go(evaluator: Evaluator, [tag]: Value[], scope: Scope): Code {
  const binding = scope.find('tag', tag);
  if (!binding) throw new LispError(`there is no tag ${evaluator.heap.show(tag)}`);
  return jumpTo(binding, scope, () => binding.index);
}

function unwindProtect(evaluator: Evaluator, [form, ...forms]: Value[], scope: Scope): Code {
  const body = evaluator.analyse(form, scope);
  const cleanup = evaluator.sequence(forms, scope.nested());
  return (frame) => {
    try {
      return body(frame);
    } finally {
      cleanup(frame);
    }
  };
}

function conditional(evaluator: Evaluator, args: Value[], scope: Scope): Code {
  const test = evaluator.operand(args[0], scope);
  const consequent = evaluator.analyse(args[1], scope);
  const alternative = evaluator.analyse(args[2] ?? null, scope);
  return (frame) => (test(frame) === null ? alternative(frame) : consequent(frame));
}

function or(evaluator: Evaluator, [form = null, ...others]: Value[], scope: Scope): Code {
  if (others.length === 0) return evaluator.analyse(form, scope);
  const first = evaluator.operand(form, scope);
  const rest = or(evaluator, others, scope);
  return (frame) => first(frame) ?? rest(frame);
}

function apply(evaluator: Evaluator, args: Value[], scope: Scope): Code {
  const [callee, list] = args.map((form) => evaluator.operand(form, scope));
  return (frame) => evaluator.procedureOf(callee(frame)).call(itemsOf(list(frame)));
}

function instruction(
  evaluator: Evaluator,
  [opcode, operand, ...args]: Value[],
  scope: Scope,
): Code {
  return evaluator.instruction(
    evaluator.evaluate(opcode),
    evaluator.evaluate(operand),
    args,
    scope,
  );
}

/** Values are one word here too, so packing and unpacking them changes nothing. */
function sameValues(evaluator: Evaluator, [form]: Value[], scope: Scope): Code {
  return evaluator.analyse(form, scope.nested());
}

function quote(_: Evaluator, [object]: Value[]): Code {
  return () => object;
}

function machineOnly(name: string): SpecialForm {
  return () => () => {
    throw new LispError(`${name} runs only on the machine`);
  };
}

export const CONTROL_FORMS: Readonly<Record<string, SpecialForm>> = {
  quote,
  declare: () => () => null,
  progn: (evaluator, forms, scope) => evaluator.sequence(forms, scope),
  if: conditional,
  or,
  block,
  'return-from': returnFrom,
  tagbody,
  go,
  while: whileLoop,
  '%apply': apply,
  '%instruction': instruction,
  '%pack': sameValues,
  '%unpack': sameValues,
  catch: machineOnly('catch'),
  'unwind-protect': unwindProtect,
  exit: machineOnly('exit'),
};
