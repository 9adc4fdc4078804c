/** Conditions, and the ways in which the sequencer can test each. */

import { Alu, Condition } from '../machine/codes.js';
import {
  data,
  type Expression,
  exactData,
  inEitherOrder,
  inOrder,
  parseExpression,
  parseType,
} from './expressions.js';
import { argumentsOf, type Form, fail, headOf, isSymbol, show } from './form.js';
import { all, any, fields, type Need, NO_WAY } from './needs.js';
import { constant, constantOf, inSlot, parseOperand, type Scope, type Value } from './operands.js';

/** Gives what it takes to branch when the condition holds or, if negated, when it does not. */
export type Test = (negated: boolean) => Need;

function testing(condition: Condition, ...needs: Need[]): Test {
  return (negated) => all(...needs, fields({ condition, negate: Number(negated) }));
}

function either(...tests: Test[]): Test {
  return (negated) => any(...tests.map((test) => test(negated)));
}

export function not(test: Test): Test {
  return (negated) => test(!negated);
}

const UNTESTABLE: Test = () => NO_WAY;
export const NEVER: Test = testing(Condition.Never);
export const ALWAYS: Test = not(NEVER);

function bare(value: Value): Expression {
  return { alu: Alu.A, first: value };
}

function plainLess(x: Value, y: Value, signed: boolean): Test {
  if (!signed) return testing(Condition.Below, inOrder(x, y));
  return either(
    testing(Condition.Less, inOrder(x, y)),
    not(testing(Condition.LessOrEqual, inOrder(y, x))),
    constantOf(y) === 0 ? testing(Condition.Negative, data(bare(x))) : UNTESTABLE,
  );
}

/** Against a constant, x < c is also not c - 1 < x, which has the operands the other way round. */
function less(x: Value, y: Value, signed: boolean): Test {
  const [lowest, highest] = signed ? [-(2 ** 31), 2 ** 31 - 1] : [0, -1];
  const [left = highest, right = lowest] = [constantOf(x), constantOf(y)];
  return either(
    plainLess(x, y, signed),
    right === lowest ? UNTESTABLE : not(plainLess(constant(right - 1), x, signed)),
    left === highest ? UNTESTABLE : not(plainLess(y, constant(left + 1), signed)),
  );
}

function equal(x: Value, y: Value): Test {
  const compared = testing(Condition.Equal, inEitherOrder(x, y));
  if (constantOf(y) !== 0) return compared;
  return either(compared, testing(Condition.Zero, data(bare(x))), less(x, constant(1), false));
}

function zero(expression: Expression): Test {
  const computed = testing(Condition.Zero, data(expression));
  const { alu, first, second = constant(0) } = expression;
  if (alu === Alu.And) {
    return either(computed, not(testing(Condition.Bits, inEitherOrder(first, second))));
  }
  const compares = alu === Alu.A || alu === Alu.Subtract || alu === Alu.Xor;
  return compares ? either(computed, equal(first, second)) : computed;
}

function negative(expression: Expression): Test {
  const computed = testing(Condition.Negative, data(expression));
  if (expression.alu !== Alu.A) return computed;
  return either(computed, less(expression.first, constant(0), true));
}

const RELATIONS: ReadonlyMap<string, (x: Value, y: Value) => Test> = new Map([
  ['=', equal],
  ['/=', (x, y) => not(equal(x, y))],
  ['<', (x, y) => less(x, y, true)],
  ['>', (x, y) => less(y, x, true)],
  ['<=', (x, y) => not(less(y, x, true))],
  ['>=', (x, y) => not(less(x, y, true))],
  ['u<', (x, y) => less(x, y, false)],
  ['u>', (x, y) => less(y, x, false)],
  ['u<=', (x, y) => not(less(y, x, false))],
  ['u>=', (x, y) => not(less(x, y, false))],
  ['same?', (x, y) => testing(Condition.Same, inEitherOrder(x, y))],
  ['bits?', (x, y) => testing(Condition.Bits, inEitherOrder(x, y))],
  ['same-type?', (x, y) => testing(Condition.SameType, inEitherOrder(x, y))],
]);

function parseOperation(form: Form, scope: Scope): Need {
  const expression = parseExpression(form, scope);
  if (expression.alu === Alu.A) fail(form, `expected an ALU operation, not ${show(form)}`);
  return exactData(expression);
}

export function parseCondition(written: Form, scope: Scope): Test {
  const form = scope.definitions.macros.expandToOne(written);
  if (isSymbol(form, 'hap?')) return testing(Condition.Hap);
  const operand = (item: Form): Value => parseOperand(item, scope);
  const ofType = (item: Form): Need => fields({ type: parseType(item, scope) });
  const head = headOf(form);
  const relation = RELATIONS.get(head);
  if (relation) {
    const [x, y] = argumentsOf(form, 2).map(operand);
    return relation(x, y);
  }
  switch (head) {
    case 'not':
      return not(parseCondition(argumentsOf(form, 1)[0], scope));
    case 'zero?':
      return zero(parseExpression(argumentsOf(form, 1)[0], scope));
    case 'negative?':
      return negative(parseExpression(argumentsOf(form, 1)[0], scope));
    case 'overflow?':
      return testing(Condition.Overflow, parseOperation(argumentsOf(form, 1)[0], scope));
    case 'carry?':
      return testing(Condition.Carry, parseOperation(argumentsOf(form, 1)[0], scope));
    case 'flag?':
      return testing(Condition.Flag, inSlot('a', operand(argumentsOf(form, 1)[0])));
    case 'type?':
    case 'type-below?': {
      const [x, type] = argumentsOf(form, 2);
      const condition = head === 'type?' ? Condition.Type : Condition.TypeBelow;
      return testing(condition, inSlot('a', operand(x)), ofType(type));
    }
    case 'types?': {
      const [x, y, type] = argumentsOf(form, 3);
      return testing(Condition.Types, inEitherOrder(operand(x), operand(y)), ofType(type));
    }
    case 'fits?': {
      const [operation, type] = argumentsOf(form, 2);
      if (!parseExpression(operation, scope).second) {
        fail(operation, `expected an operation on two operands, not ${show(operation)}`);
      }
      return testing(Condition.TypesAndFits, parseOperation(operation, scope), ofType(type));
    }
    case 'index?': {
      const [x, y, type] = argumentsOf(form, 3);
      return testing(Condition.TypeAndBelow, inOrder(operand(x), operand(y)), ofType(type));
    }
    default:
      return fail(form, `${show(form)} is not a condition`);
  }
}
