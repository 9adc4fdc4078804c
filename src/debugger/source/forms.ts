/** Lisp forms where an expression may stand. */

import type { Session } from '../../host/session.js';
import { localsOf } from '../../inspect/locals.js';
import { CommandError } from '../errors.js';
import { compile } from '../expressions/evaluate.js';
import { frameIn, type Scope } from '../expressions/names.js';
import { parseExpression } from '../expressions/parser.js';
import type { Answer } from './conversation.js';
import { hasSourceMaps } from './frames.js';
import { askCopy } from './scratch.js';

/** Text in brackets is Lisp, unless it is an expression whose names all mean something. */
export function isLispForm(session: Session, scope: Scope, text: string): boolean {
  if (!/^(['`#]?\(.*\)|\[.*\])$/s.test(text) || !hasSourceMaps(session)) return false;
  try {
    compile(session, scope, parseExpression(text));
    return false;
  } catch (error) {
    if (error instanceof CommandError) return true;
    throw error;
  }
}

/** With the variables of the scope's call. An error in the form is a mistake. */
export function evaluateForm(session: Session, scope: Scope, form: string, prints = true): Answer {
  const { process, call } = frameIn(session, scope);
  const locals = process && call ? localsOf(session.view, process, call) : [];
  const answer = askCopy(session, { process, form, locals, prints });
  if (answer.problem !== undefined) throw new CommandError(`${form}: ${answer.problem}`);
  return answer;
}
