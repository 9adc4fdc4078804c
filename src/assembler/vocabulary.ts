/** The words that the language gives a meaning. */

import { Alu, HapBit, InterruptBit, Operand } from '../machine/codes.js';
import { ALU_OPERATIONS, OPERANDS, PORTS } from '../machine/mnemonics.js';

/** The ALU operations that are written as `(name operand...)`. */
export const ALU_BY_NAME: ReadonlyMap<string, Alu> = new Map(
  Object.entries(ALU_OPERATIONS)
    .map(([code, { name }]): [string, Alu] => [name, Number(code)])
    .filter(([, code]) => code !== Alu.A && code !== Alu.B),
);

export const COMMUTATIVE: ReadonlySet<Alu> = new Set([
  Alu.Add,
  Alu.And,
  Alu.Or,
  Alu.Xor,
  Alu.Multiply,
  Alu.MultiplyUnsigned,
  Alu.FloatAdd,
  Alu.FloatMultiply,
]);

const SPECIAL_REGISTERS = Object.entries(OPERANDS)
  .map(([code, mnemonic]) => ({ code: Number(code), ...mnemonic }))
  .filter(({ code }) => code === Operand.First || code === Operand.Second || code >= Operand.Sp);

function namesFor(use: 'source' | 'destination'): Array<[string, number]> {
  return SPECIAL_REGISTERS.filter((register) => register[use]).map(({ name, code }) => [
    name,
    code,
  ]);
}

/** The special operands and places that are written as a bare name. */
export const SPECIAL_SOURCES: ReadonlyMap<string, number> = new Map([
  ...namesFor('source'),
  ['pop', Operand.Stack],
  ['si++', Operand.StackWalk],
]);
export const SPECIAL_PLACES: ReadonlyMap<string, number> = new Map([
  ...namesFor('destination'),
  ['di++', Operand.StackWalk],
]);

export function isSpecialRegister(name: string): boolean {
  return SPECIAL_SOURCES.has(name) || SPECIAL_PLACES.has(name);
}

export const BUILT_IN_CONSTANTS: ReadonlyMap<string, number> = new Map([
  ...Object.entries(PORTS).map(([port, { name }]): [string, number] => [
    `port.${name}`,
    Number(port),
  ]),
  ['hap.stack', HapBit.Stack],
  ['hap.timer', HapBit.Timer],
  ['hap.channel', HapBit.Channel],
  ['hap.first-simulated', HapBit.FirstSimulated],
  ['interrupt.event', InterruptBit.Event],
  ['interrupt.first-counter', InterruptBit.FirstCounter],
]);

const FORM_NAMES = `
  include constant option enum record fields registers zero-register alias macro assemble-if
  assemble-when assert routine byte-code entry origin locals clobbers-all
  mod not min max = /= < <= > >= u< u<= u> u>=
  & set push do read write write-cell halt nop raw goto call return dispatch goto-if trap-if
  call-if return-if switch-type switch switch-psw call-psw goto-address redispatch resume idle
  address-of stack si di field as keep flagged with-flag-of with-tag-of with-tag
  same? zero? negative? overflow? carry? bits? type? type-below? same-type? flag? types? fits?
  index? if when unless block loop while until limit repeat table range any else probe account
  fall-into assume-away fallback`;

/** Everything that means something at the head of a list. Elsewhere these are ordinary names. */
export const OPERATORS: ReadonlySet<string> = new Set([
  ...FORM_NAMES.trim().split(/\s+/),
  ...ALU_BY_NAME.keys(),
]);
