/** The clauses that drive the sequencer. */

import { Sequence } from '../machine/codes.js';
import { ALWAYS, NEVER, not, parseCondition, type Test } from './conditions.js';
import { data, parseExpression } from './expressions.js';
import { argumentsOf, type Form, headOf } from './form.js';
import { all, fields, type Need, type Reference } from './needs.js';
import { inSlot, parseOperand, parseReference, type Scope } from './operands.js';

const MAX_SWITCH_BITS = 8;
const PSW_BRANCH_BITS = 0b1111;

/** A sequencer operation that takes a condition. */
export interface Branch {
  readonly sequence: Sequence;
  readonly test: Test;
  readonly target?: Reference;
}

export function branchNeed({ sequence, test, target }: Branch): Need {
  return all(fields(target ? { sequence, target } : { sequence }), test(false));
}

export function jump(test: Test, target: Reference): Branch {
  return { sequence: Sequence.Jump, test, target };
}

/** One operation that does `branch` if its test holds and else `otherwise`, if there is one. */
export function combine(branch: Branch, otherwise: Branch): Branch | undefined {
  const { sequence, test } = branch;
  if (test === ALWAYS || test === NEVER) return undefined;
  if (otherwise.sequence === Sequence.JumpOrDispatch) {
    if (sequence === Sequence.Jump) return { ...branch, sequence: Sequence.JumpOrDispatch };
    if (sequence === Sequence.Trap) return { ...branch, sequence: Sequence.TrapOrDispatch };
  }
  if (otherwise.test !== ALWAYS) return undefined;
  if (sequence === Sequence.Jump && otherwise.sequence === Sequence.Return) {
    return { ...branch, sequence: Sequence.JumpOrReturn };
  }
  if (sequence === Sequence.Return && otherwise.sequence === Sequence.Jump) {
    return { sequence: Sequence.JumpOrReturn, test: not(test), target: otherwise.target };
  }
  return undefined;
}

const CONDITIONAL: ReadonlyMap<string, Sequence> = new Map([
  ['goto-if', Sequence.Jump],
  ['trap-if', Sequence.Trap],
  ['call-if', Sequence.Call],
]);

export function parseBranch(form: Form, scope: Scope): Branch | undefined {
  const head = headOf(form);
  const sequence = CONDITIONAL.get(head);
  if (sequence !== undefined) {
    const [condition, label] = argumentsOf(form, 2);
    const test = parseCondition(condition, scope);
    return { sequence, test, target: parseReference(label, scope) };
  }
  switch (head) {
    case 'goto':
    case 'call': {
      const target = parseReference(argumentsOf(form, 1)[0], scope);
      return { sequence: head === 'goto' ? Sequence.Jump : Sequence.Call, test: ALWAYS, target };
    }
    case 'return':
      argumentsOf(form, 0);
      return { sequence: Sequence.Return, test: ALWAYS };
    case 'return-if':
      return { sequence: Sequence.Return, test: parseCondition(argumentsOf(form, 1)[0], scope) };
    case 'dispatch':
      argumentsOf(form, 0);
      return { sequence: Sequence.JumpOrDispatch, test: NEVER };
    default:
      return undefined;
  }
}

/** The sequencer operations that take no condition. */
export function parseTransfer(form: Form, scope: Scope): Need | undefined {
  const { definitions } = scope;
  const head = headOf(form);
  switch (head) {
    case 'switch-type': {
      const [operand, table] = argumentsOf(form, 2);
      return all(
        fields({ sequence: Sequence.SwitchType, target: parseReference(table, scope) }),
        inSlot('a', parseOperand(operand, scope)),
      );
    }
    case 'switch': {
      const [expression, bits, table] = argumentsOf(form, 3);
      const condition = definitions.evaluateWithin(bits, 0, MAX_SWITCH_BITS, 'the number of bits');
      return all(
        fields({ sequence: Sequence.Switch, condition, target: parseReference(table, scope) }),
        data(parseExpression(expression, scope)),
      );
    }
    case 'switch-psw':
    case 'call-psw': {
      const [mask, table] = argumentsOf(form, 2);
      return fields({
        sequence: head === 'call-psw' ? Sequence.CallPsw : Sequence.SwitchPsw,
        condition: definitions.evaluateWithin(mask, 1, PSW_BRANCH_BITS, 'a psw mask'),
        target: parseReference(table, scope),
      });
    }
    case 'goto-address':
    case 'redispatch':
      return all(
        fields({ sequence: head === 'redispatch' ? Sequence.Redispatch : Sequence.Indirect }),
        data(parseExpression(argumentsOf(form, 1)[0], scope)),
      );
    case 'resume':
    case 'idle':
      argumentsOf(form, 0);
      return fields({ sequence: head === 'idle' ? Sequence.Idle : Sequence.Resume });
    default:
      return undefined;
  }
}
