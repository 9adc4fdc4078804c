/** The clauses of a microinstruction, each turned into what it needs of the fields. */

import { Alu, MemoryOp, Operand, Port } from '../machine/codes.js';
import { FIELDS, NO_OPERATION } from '../machine/fields.js';
import { type Branch, branchNeed, parseBranch, parseTransfer } from './branches.js';
import { data, type Expression, exactData, parseExpression, word } from './expressions.js';
import { argumentsOf, type Form, fail, headOf, show } from './form.js';
import { all, any, type Fields, fields, type Need, NO_WAY } from './needs.js';
import {
  constant,
  constantOf,
  hasTag,
  inField,
  inSlot,
  isGeneralRegister,
  K_MAX,
  K_MIN,
  parseOperand,
  parsePlace,
  type Scope,
} from './operands.js';
import { OPERATORS } from './vocabulary.js';

export interface Clause {
  readonly form: Form;
  readonly need: Need;
  readonly branch?: Branch;
}

export function branchClause(form: Form, branch: Branch): Clause {
  return { form, need: branchNeed(branch), branch };
}

/** The m and k fields for an address, if they can hold it. */
function baseAndOffset({ alu, first, second }: Expression, scope: Scope): Need | undefined {
  const at = (m: number | undefined, k: number | undefined): Need | undefined =>
    m === undefined || k === undefined || k < K_MIN || k > K_MAX ? undefined : fields({ m, k });
  if (!isGeneralRegister(first)) {
    if (alu === Alu.A) return at(scope.definitions.zeroRegister, constantOf(first));
    const isSwapped = alu === Alu.Add && second && isGeneralRegister(second);
    return isSwapped ? at(second.code, constantOf(first)) : undefined;
  }
  const offset = constantOf(second);
  if (alu === Alu.A) return at(first.code, 0);
  if (alu === Alu.Add) return at(first.code, offset);
  return alu === Alu.Subtract && offset !== undefined ? at(first.code, 0 - offset) : undefined;
}

function read(form: Form, scope: Scope): Need {
  const address = parseExpression(argumentsOf(form, 1)[0], scope);
  return any(
    all(baseAndOffset(address, scope) ?? NO_WAY, fields({ memory: MemoryOp.Read })),
    all(fields({ memory: MemoryOp.ReadResult }), data(address)),
  );
}

function write(memory: MemoryOp, address: Form, value: Form, scope: Scope): Need {
  const place = baseAndOffset(parseExpression(address, scope), scope);
  if (!place) {
    const rule = `a general register, or the zero register, plus ${K_MIN} to ${K_MAX}`;
    fail(address, `cannot write to ${show(address)}: the address must be ${rule}`);
  }
  return all(fields({ memory }), place, word(parseExpression(value, scope)));
}

/** Source B can carry an expression that leaves its operand as it is. */
function wholeOnB({ alu, first, wrapper }: Expression): Need | undefined {
  const isPlain = alu === Alu.A && (!wrapper || wrapper.name === 'keep');
  const isZeroTagged = alu === Alu.A && wrapper?.name === 'as' && !wrapper.type && !hasTag(first);
  return isPlain || isZeroTagged ? inSlot('b', first) : undefined;
}

function writeCell(form: Form, scope: Scope): Need {
  const [address, value, other] = argumentsOf(form, 3);
  const onB = wholeOnB(parseExpression(other, scope));
  if (!onB) fail(other, `the other word of a cell must be an operand, not ${show(other)}`);
  return all(onB, write(MemoryOp.WriteCell, address, value, scope));
}

function set(form: Form, scope: Scope): Need {
  const [placeForm, value] = argumentsOf(form, 2);
  const place = parsePlace(placeForm, scope);
  const expression = parseExpression(value, scope);
  const needsTag = hasTag(place) || expression.wrapper;
  return all(inField('d', place), needsTag ? word(expression) : data(expression));
}

function push(form: Form, scope: Scope): Need {
  const expression = parseExpression(argumentsOf(form, 1)[0], scope);
  return any(
    all(fields({ d: Operand.Stack }), word(expression)),
    all(wholeOnB(expression) ?? NO_WAY, fields({ pushB: 1 })),
  );
}

function effect(expression: Expression): Need {
  if (expression.alu !== Alu.A) return data(expression);
  return any(inSlot('a', expression.first), inSlot('b', expression.first));
}

function halt(form: Form, scope: Scope): Need {
  const [code] = argumentsOf(form, 0, 1);
  const second = code ? parseOperand(code, scope) : constant(0);
  return exactData({ alu: Alu.Output, first: constant(Port.Halt), second });
}

function raw(form: Form, { definitions }: Scope): Need {
  const given: Fields = {};
  for (const setting of argumentsOf(form, 0, Infinity)) {
    const field = FIELDS.find(({ name }) => name === headOf(setting));
    if (!field) fail(setting, `expected (field value), not ${show(setting)}`);
    if (field.name in given) fail(setting, `the field ${field.name} is given twice`);
    const low = field.signed ? -(2 ** (field.bits - 1)) : 0;
    const [value] = argumentsOf(setting, 1);
    const high = low + 2 ** field.bits - 1;
    given[field.name] = definitions.evaluateWithin(value, low, high, `the field ${field.name}`);
  }
  return fields({ ...NO_OPERATION, ...given });
}

function parseWork(form: Form, scope: Scope): Need {
  const head = headOf(form);
  switch (head) {
    case 'set':
      return set(form, scope);
    case 'push':
      return push(form, scope);
    case 'do':
      return effect(parseExpression(argumentsOf(form, 1)[0], scope));
    case 'read':
      return read(form, scope);
    case 'write': {
      const [address, value] = argumentsOf(form, 2);
      return write(MemoryOp.Write, address, value, scope);
    }
    case 'write-cell':
      return writeCell(form, scope);
    case 'out':
      argumentsOf(form, 2);
      return exactData(parseExpression(form, scope));
    case 'halt':
      return halt(form, scope);
    case 'nop':
      argumentsOf(form, 0);
      return all();
    case 'raw':
      return raw(form, scope);
    default: {
      const isUnknown = head !== '' && !OPERATORS.has(head);
      if (isUnknown) fail(form, `there is no clause or macro named ${head}`);
      return fail(form, `${show(form)} is not a clause of a microinstruction`);
    }
  }
}

export function parseClause(form: Form, scope: Scope): Clause {
  const branch = parseBranch(form, scope);
  if (branch) return branchClause(form, branch);
  return { form, need: parseTransfer(form, scope) ?? parseWork(form, scope) };
}

/** The forms that a microinstruction is made of, with macros expanded and every `&` opened. */
export function clauseForms(form: Form, scope: Scope): Form[] {
  if (headOf(form) !== '&') return [form];
  const parts = scope.definitions.macros.expandAll(argumentsOf(form, 0, Infinity));
  return parts.flatMap((part) => clauseForms(part, scope));
}

export function parseClauses(form: Form, scope: Scope): Clause[] {
  return clauseForms(form, scope).map((part) => parseClause(part, scope));
}
