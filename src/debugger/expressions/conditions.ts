/** The condition of a breakpoint, and the part of it that translated code can test for itself. */

import type { Session } from '../../host/session.js';
import { LINKAGE_WORDS } from '../../inspect/backtrace.js';
import { Operand } from '../../machine/codes.js';
import type { Guard, Range } from '../../machine/observer.js';
import { evaluateForm, isLispForm } from '../source/forms.js';
import type { Moment } from '../stops/triggers.js';
import { compile, isTrue } from './evaluate.js';
import { isHiddenByLocal, isParameter, registerCalled, type Scope } from './names.js';
import { type Expression, parseExpression } from './parser.js';

const LEAST = -(2 ** 31);
const MOST = 2 ** 31 - 1;

/** The data that could satisfy each comparison with a constant. */
const BOUNDS: Readonly<Record<string, (constant: number) => readonly [number, number]>> = {
  '==': (constant) => [constant, constant],
  '<': (constant) => [LEAST, constant - 1],
  '<=': (constant) => [LEAST, constant],
  '>': (constant) => [constant + 1, MOST],
  '>=': (constant) => [constant, MOST],
};

export interface Condition {
  readonly text: string;
  holds(moment: Moment): boolean;
  /** Holds wherever the condition does. */
  readonly guard: Guard | undefined;
}

function isConstant(expression: Expression): boolean {
  if (expression.form === 'binary')
    return isConstant(expression.left) && isConstant(expression.right);
  if (expression.form === 'tagged') return isConstant(expression.data);
  return expression.form === 'number' || expression.form === 'symbol';
}

function sourceOf(
  session: Session,
  scope: Scope,
  name: string,
): Omit<Range, 'least' | 'most'> | undefined {
  const { parameters = [], isAtEntry } = scope;
  if (isAtEntry && isParameter(scope, name)) {
    const fromLast = parameters.length - 1 - parameters.indexOf(name);
    return { operand: Operand.Sp, offset: LINKAGE_WORDS + fromLast };
  }
  if (isHiddenByLocal(scope, name)) return undefined;
  const operand = registerCalled(session, scope, name);
  return operand === undefined ? undefined : { operand };
}

/** A range for each term of a conjunction that compares a register or argument with a constant. */
function rangesOf(session: Session, scope: Scope, expression: Expression): Range[] {
  if (expression.form !== 'binary') return [];
  const { operator, left, right } = expression;
  if (operator === '&&') return [left, right].flatMap((term) => rangesOf(session, scope, term));
  if (!BOUNDS[operator] || left.form !== 'name' || !isConstant(right)) return [];
  const source = sourceOf(session, scope, left.name);
  const [least, most] = BOUNDS[operator](compile(session, scope, right)().word.data);
  return source && least >= LEAST && least <= most && most <= MOST
    ? [{ ...source, least, most }]
    : [];
}

export function conditionOf(session: Session, text: string, scope: Scope): Condition {
  if (isLispForm(session, scope, text)) {
    const holds = (): boolean => {
      const [first] = evaluateForm(session, scope, text, false).values;
      return first !== undefined && !session.view.is(first.word, 'nil');
    };
    return { text, holds, guard: undefined };
  }
  const expression = parseExpression(text);
  const read = compile(session, scope, expression);
  const ranges = rangesOf(session, scope, expression);
  return {
    text,
    holds: (moment) => isTrue(session.view, read(moment).word),
    guard: ranges.length > 0 ? ranges : undefined,
  };
}
