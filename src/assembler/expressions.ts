/** Expressions, and the ways in which the ALU and the tag unit can compute each. */

import { Alu, TagOp } from '../machine/codes.js';
import { ALU_OPERATIONS } from '../machine/mnemonics.js';
import { TAG_TYPE } from '../machine/timing.js';
import { argumentsOf, type Form, fail, headOf, nameOf } from './form.js';
import { all, any, fields, type Need, NO_WAY } from './needs.js';
import {
  constant,
  constantForms,
  constantOf,
  hasTag,
  inSlot,
  parseOperand,
  type Scope,
  type Value,
} from './operands.js';
import { ALU_BY_NAME, COMMUTATIVE } from './vocabulary.js';

type Wrapper =
  | { readonly name: 'as'; readonly type: number }
  | { readonly name: 'keep' | 'flagged' }
  | { readonly name: 'with-flag-of' | 'with-tag-of' | 'with-tag'; readonly other: Value };

export interface Expression {
  /** `Alu.A` for a bare operand. */
  readonly alu: Alu;
  readonly first: Value;
  readonly second?: Value;
  /** For `extract`. */
  readonly shift?: number;
  readonly wrapper?: Wrapper;
}

export function parseType(form: Form, { definitions }: Scope): number {
  return definitions.evaluateWithin(form, 0, TAG_TYPE, 'a type');
}

function parseWrapper(form: Form, scope: Scope): [Wrapper, Form] | undefined {
  const name = headOf(form);
  switch (name) {
    case 'as': {
      const [type, inner] = argumentsOf(form, 2);
      return [{ name, type: parseType(type, scope) }, inner];
    }
    case 'keep':
    case 'flagged':
      return [{ name }, argumentsOf(form, 1)[0]];
    case 'with-flag-of':
    case 'with-tag-of':
    case 'with-tag': {
      const [other, inner] = argumentsOf(form, 2);
      return [{ name, other: parseOperand(other, scope) }, inner];
    }
    default:
      return undefined;
  }
}

function parseField(form: Form, scope: Scope): Expression {
  const { definitions } = scope;
  const [word, written] = argumentsOf(form, 2);
  const field = definitions.resolve(written);
  const name = nameOf(field);
  if (!definitions.constants.has(`${name}.shift`)) fail(field, `${name} is not a bit field`);
  return {
    alu: Alu.Extract,
    first: parseOperand(word, scope),
    second: constant(definitions.valueOf(`${name}.max`, field)),
    shift: definitions.valueOf(`${name}.shift`, field),
  };
}

export function parseExpression(written: Form, scope: Scope): Expression {
  const { definitions } = scope;
  const form = definitions.resolve(written);
  const wrapped = parseWrapper(form, scope);
  if (wrapped) {
    const inner = parseExpression(wrapped[1], scope);
    if (inner.wrapper) fail(form, 'an expression takes only one tag wrapper');
    return { ...inner, wrapper: wrapped[0] };
  }
  if (headOf(form) === 'field') return parseField(form, scope);
  const alu = ALU_BY_NAME.get(headOf(form));
  if (alu === undefined || definitions.isConstant(form)) {
    return { alu: Alu.A, first: parseOperand(form, scope) };
  }
  if (alu === Alu.Extract) {
    const [word, shift, mask] = argumentsOf(form, 3);
    return {
      alu,
      first: parseOperand(word, scope),
      second: parseOperand(mask, scope),
      shift: definitions.evaluateWithin(shift, 0, 31, 'a shift'),
    };
  }
  const operands = argumentsOf(form, ALU_OPERATIONS[alu].inputs);
  const [first, second] = operands.map((operand) => parseOperand(operand, scope));
  return { alu, first, second };
}

export function inOrder(a: Value, b: Value): Need {
  return all(inSlot('a', a), inSlot('b', b));
}

export function inEitherOrder(one: Value, other: Value): Need {
  return any(inOrder(one, other), inOrder(other, one));
}

/** The very operation that was written, so that overflow and carry are its own. */
export function exactData({ alu, first, second, shift }: Expression): Need {
  const operation = fields(shift === undefined ? { alu } : { alu, k: shift });
  if (!second) return all(operation, inSlot('a', first));
  return all(operation, (COMMUTATIVE.has(alu) ? inEitherOrder : inOrder)(first, second));
}

/** A constant that no field can hold may still be a multiple of 256 plus a small constant. */
function asSum(value: number | undefined): Need {
  if (value === undefined || constantForms('a', value).length > 0) return NO_WAY;
  const low = (value << 24) >> 24;
  return exactData({ alu: Alu.Add, first: constant(value - low), second: constant(low) });
}

/** Other operations that give the same data. */
function equivalents({ alu, first, second, shift = 0 }: Expression): Need {
  const instead = (other: Alu, operand: Value): Need =>
    exactData({ alu: other, first, second: operand });
  if (alu === Alu.A) {
    return any(all(fields({ alu: Alu.B }), inSlot('b', first)), asSum(constantOf(first)));
  }
  const value = constantOf(second);
  if (value === undefined) return NO_WAY;
  switch (alu) {
    case Alu.Add:
      return instead(Alu.Subtract, constant(-value));
    case Alu.Subtract:
      return instead(Alu.Add, constant(-value));
    case Alu.And:
      return instead(Alu.AndNot, constant(~value));
    case Alu.AndNot:
      return instead(Alu.And, constant(~value));
    case Alu.Extract:
      return ~value << shift === 0 ? instead(Alu.ShiftRight, constant(shift)) : NO_WAY;
    default:
      return NO_WAY;
  }
}

/** Makes the result's data that of the expression. */
export function data(expression: Expression): Need {
  const { first, second, shift } = expression;
  const masked = shift === 0 ? data({ alu: Alu.And, first, second }) : NO_WAY;
  return any(masked, exactData(expression), equivalents(expression));
}

function tagFrom(value: Value): Need {
  return any(
    all(fields({ tagOp: TagOp.A }), inSlot('a', value)),
    all(fields({ tagOp: TagOp.B }), inSlot('b', value)),
  );
}

/** When the type field is taken, a constant on B can give the type, and any bare number gives 0. */
function tagOfType(type: number, { first, second }: Expression): Need {
  const untagged = [first, second ?? constant(0)].filter((value) => !hasTag(value));
  return any(
    fields({ tagOp: TagOp.Constant, type }),
    ...(type === 0 ? untagged.map(tagFrom) : []),
    all(fields({ tagOp: TagOp.DataOfB }), inSlot('b', constant(type))),
  );
}

function tag(expression: Expression): Need {
  const { first, wrapper } = expression;
  const plain = (): Need => any(tagFrom(first), hasTag(first) ? NO_WAY : tagOfType(0, expression));
  switch (wrapper?.name) {
    case undefined:
      return plain();
    case 'as':
      return tagOfType(wrapper.type, expression);
    case 'keep':
      return hasTag(first) ? all(fields({ tagOp: TagOp.Keep }), inSlot('a', first)) : plain();
    case 'flagged':
      return all(fields({ tagOp: TagOp.Flagged }), inSlot('a', first));
    case 'with-flag-of':
      return all(fields({ tagOp: TagOp.FlagOfB }), inOrder(first, wrapper.other));
    case 'with-tag-of':
      return tagFrom(wrapper.other);
    case 'with-tag':
      return all(fields({ tagOp: TagOp.DataOfB }), inSlot('b', wrapper.other));
  }
}

/** Makes the result the expression's whole word. */
export function word(expression: Expression): Need {
  return all(data(expression), tag(expression));
}
