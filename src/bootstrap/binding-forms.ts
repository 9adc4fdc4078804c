/** The evaluator's special forms that bind and assign variables and make functions. */

import { block } from './control-forms.js';
import type { Evaluator, SpecialForm } from './evaluator.js';
import { type Code, Frame, type Operand, type Scope } from './scope.js';
import {
  Cons,
  type HeapObject,
  itemsOf,
  LispError,
  listOf,
  Procedure,
  type Result,
  type Value,
} from './values.js';

/**
 * Analyses a body for a new frame with these variables. There is only one process here, so a
 * special variable is bound by exchanging its slot with its global value for a while.
 */
function bindingBody(
  { heap }: Evaluator,
  names: readonly Value[],
  scope: Scope,
  analyseBody: (scope: Scope) => Code,
): Code {
  const isSpecial = (name: Value): name is HeapObject =>
    heap.isSymbol(name) && heap.note(name, 'variable') === heap.keyword('special');
  const lexicalNames = names.map((name) => (isSpecial(name) ? null : name));
  const body = analyseBody(scope.withFrame('variable', lexicalNames));
  const specials = names.flatMap((name, index) => (isSpecial(name) ? [{ name, index }] : []));
  if (specials.length === 0) return body;
  const valueSlot = heap.layout.get('symbol.value');
  const exchange = ({ slots }: Frame): void => {
    for (const { name, index } of specials) {
      [name.words[valueSlot], slots[index]] = [slots[index], name.words[valueSlot]];
    }
  };
  return (frame) => {
    exchange(frame);
    try {
      return body(frame);
    } finally {
      exchange(frame);
    }
  };
}

function letForm(evaluator: Evaluator, [bindings, ...forms]: Value[], scope: Scope): Code {
  const pairs = itemsOf(bindings).map((item) => (item instanceof Cons ? itemsOf(item) : [item]));
  const names = pairs.map(([name]) => name);
  if (names.some((name) => name instanceof Cons)) {
    return evaluator.analyse(evaluator.call('expand-spread-let', bindings, listOf(forms)), scope);
  }
  const operands = pairs.map(([, form = null]) => evaluator.operand(form, scope));
  const body = bindingBody(evaluator, names, scope, (inner) => evaluator.sequence(forms, inner));
  return (frame) => {
    const slots = new Array<Value>(operands.length);
    for (let index = 0; index < slots.length; index++) slots[index] = operands[index](frame);
    return body(new Frame(frame, slots));
  };
}

function setq(evaluator: Evaluator, [name, form, ...others]: Value[], scope: Scope): Code {
  if (name === undefined) return () => null;
  const value = evaluator.operand(form, scope);
  const binding = scope.find('variable', name);
  const levels = binding ? scope.level - binding.scope.level : 0;
  const index = binding?.index ?? evaluator.heap.layout.get('symbol.value');
  const assign: Operand = (frame) => {
    const words = binding ? frame.outer(levels).slots : (name as HeapObject).words;
    words[index] = value(frame);
    return words[index];
  };
  if (others.length === 0) return assign;
  const rest = setq(evaluator, others, scope);
  return (frame) => {
    assign(frame);
    return rest(frame);
  };
}

/** Gives required, optional, rest and body. Only the plainest lambda lists do without the ROM. */
function simplifyLambda(evaluator: Evaluator, parameters: Value, body: Value): Value[] {
  const { heap } = evaluator;
  const items = itemsOf(parameters);
  const hasRest = ['&rest', '&body'].some((name) => items.at(-2) === heap.symbol(name));
  const required = hasRest ? items.slice(0, -2) : items;
  if (required.every((item) => heap.isSymbol(item) && !heap.spelling(item).startsWith('&'))) {
    return [listOf(required), null, hasRest ? items[items.length - 1] : null, body];
  }
  return itemsOf(evaluator.call('simplify-lambda', parameters, body));
}

type Entry = (frame: Frame, args: Value[]) => Result;

function analyseLambda(evaluator: Evaluator, definition: Value[], scope: Scope): Entry {
  const { heap } = evaluator;
  const [name, parameters, ...source] = definition;
  const [required, optional, rest, forms] = simplifyLambda(evaluator, parameters, listOf(source));
  const names = [...itemsOf(required), ...itemsOf(optional)];
  const [fewest, named] = [itemsOf(required).length, names.length];
  const absent = heap.immediate(heap.layout.get('type.absent'), 0);
  const body = bindingBody(evaluator, rest ? [...names, rest] : names, scope.nested(), (inner) =>
    name === null
      ? evaluator.sequence(itemsOf(forms), inner)
      : block(evaluator, [name, ...itemsOf(forms)], inner),
  ) as Operand;
  return (frame, args) => {
    if (args.length < fewest || (args.length > named && !rest)) {
      throw new LispError(`${heap.show(name)} cannot take ${args.length} arguments`);
    }
    while (args.length < named) args.push(absent);
    if (rest) args.push(listOf(args.splice(named)));
    return body(new Frame(frame, args));
  };
}

/** A function outside every scope is analysed when first called, by when its macros exist. */
function lambda(evaluator: Evaluator, definition: Value[], scope: Scope): Operand {
  if (!scope.isEmpty) {
    const entry = analyseLambda(evaluator, definition, scope);
    return (frame) => new Procedure((args) => entry(frame, args));
  }
  const { heap } = evaluator;
  const source = new Cons(heap.symbol('%lambda'), listOf(definition));
  return (frame) => {
    const procedure: Procedure = new Procedure((firstArgs) => {
      procedure.call = () => {
        throw new LispError(`${heap.show(definition[0])} is needed to expand its own body`);
      };
      const entry = analyseLambda(evaluator, definition, scope);
      procedure.call = (args) => entry(frame, args);
      return procedure.call(firstArgs);
    }, source);
    return procedure;
  };
}

function functionForm(evaluator: Evaluator, [name]: Value[], scope: Scope): Code {
  if (name instanceof Cons) return evaluator.analyse(name, scope);
  const local = scope.find('function', name);
  return local ? evaluator.lexical(local, scope) : () => evaluator.procedureOf(name);
}

function localFunctions(recursive: boolean): SpecialForm {
  return (evaluator, [list, ...forms], scope) => {
    const definitions = itemsOf(list).map(itemsOf);
    const names = definitions.map(([name]) => name);
    const inner = scope.withFrame('function', names);
    const makers = definitions.map((parts) => lambda(evaluator, parts, recursive ? inner : scope));
    const body = evaluator.sequence(forms, inner);
    return (outer) => {
      const frame = new Frame(outer, []);
      for (const make of makers) frame.slots.push(make(recursive ? frame : outer));
      return body(frame);
    };
  };
}

export const BINDING_FORMS: Readonly<Record<string, SpecialForm>> = {
  let: letForm,
  setq,
  '%lambda': lambda,
  function: functionForm,
  flet: localFunctions(false),
  labels: localFunctions(true),
};
