/** Reads the byte code of a function. A pc counts 16-bit units, two to a word. */

import { Latch, Scalar } from '../machine/state.js';
import { listElements } from './atoms.js';
import type { MachineView, Word } from './machine-view.js';
import { symbolName } from './objects.js';

/** However large a damaged header may say that the function is. */
const MOST_UNITS = 2 ** 17;
const MOST_PARAMETERS = 300;

const TAKES_LITERAL = /^((push-)?(constant|dynamic|function)|call-\d+)$/;
export const JUMPS_FORWARD = /^(jump(-if-nil|-unless-nil)?|catch|protect)$/;
const UNITS_OF_DATA = new Map([
  ['tail-call', 2],
  ['tail-apply', 2],
  ['group-level', 1],
]);
/** The others are shown without an operand of 0. */
const COUNTS_FROM_ZERO =
  /local|small|slot|level|^arguments|^return|^funcall$|^tail-call$|^gather-rest$/;
const OPERAND_ENUMS: Readonly<Record<string, string>> = {
  'test-type': 'type',
  raw: 'raw',
  allocate: 'category',
  lock: 'lock',
  symtab: 'lookup',
};

/** What a function does before its body; it starts with one of the first four. */
export const OPENING_OPCODES = [
  'arguments',
  'arguments-at-least',
  'arguments-at-most',
  'begin-rest',
];
export const PROLOGUE_OPCODES: readonly string[] = [
  ...OPENING_OPCODES,
  'pad-arguments',
  'gather-rest',
];

export interface ByteCode {
  /** In units, from the function's entry. */
  readonly offset: number;
  readonly size: number;
  readonly name: string;
  readonly operand: number;
  /** The name and what follows it, without the literal. */
  readonly text: string;
  readonly literal: Word | undefined;
}

export function unitAt(view: MachineView, pc: number): number {
  return (view.data(pc >> 1) >>> (16 * (pc & 1))) & 0xffff;
}

export function opcodeName(view: MachineView, pc: number): string {
  const opcode = unitAt(view, pc) >> 8;
  return view.layout.nameOf('op', opcode) ?? `opcode-${opcode}`;
}

export function programCounter({ state }: MachineView): number {
  return state.registers[2 * Latch.Pc];
}

/** Whether the next microinstruction is the first of the byte code that has just been taken. */
export function isAtByteCode(view: MachineView, opcodeEntries: readonly number[]): boolean {
  const opcode = unitAt(view, programCounter(view) - 1) >> 8;
  return view.state.scalars[Scalar.MicroPc] === opcodeEntries[opcode];
}

function operandText(view: MachineView, name: string, operand: number, next: number): string {
  if (JUMPS_FORWARD.test(name)) return ` →${next + operand}`;
  if (name === 'jump-back') return ` →${next - operand}`;
  if (TAKES_LITERAL.test(name)) return '';
  const group = OPERAND_ENUMS[name];
  if (group) return ` ${view.layout.nameOf(group, operand) ?? operand}`;
  return operand !== 0 || COUNTS_FROM_ZERO.test(name) ? ` ${operand}` : '';
}

export class CodeView {
  readonly entry: number;
  /** One past its last unit. */
  readonly end: number;

  constructor(
    private readonly view: MachineView,
    readonly address: number,
  ) {
    this.entry = view.slotData(address, 'code.entry');
    this.end = Math.min(2 * (address + view.data(address)), this.entry + MOST_UNITS);
  }

  /** Without the zeros that fill its last cell. */
  instructions(): ByteCode[] {
    const all: ByteCode[] = [];
    for (let offset = 0; this.entry + offset < this.end; offset += all[all.length - 1].size) {
      all.push(this.instructionAt(offset));
    }
    const isCode = ({ offset }: ByteCode): boolean => unitAt(this.view, this.entry + offset) !== 0;
    return all.slice(0, all.findLastIndex(isCode) + 1);
  }

  /** How many words of arguments it keeps, and the units that it takes to make them so. */
  prologue(): { readonly argumentCount: number; readonly size: number } {
    let argumentCount = 0;
    let size = 0;
    for (const _ of PROLOGUE_OPCODES) {
      const { name, operand, size: units } = this.instructionAt(size);
      if (!PROLOGUE_OPCODES.includes(name)) break;
      argumentCount = Math.max(argumentCount, name === 'gather-rest' ? operand + 1 : operand);
      size += units;
    }
    return { argumentCount, size };
  }

  /** From its lambda list. Keyword arguments arrive as one list. */
  parameters(): string[] {
    const { view } = this;
    const names: string[] = [];
    for (const item of listElements(view, view.slot(this.address, 'code.info'), MOST_PARAMETERS)) {
      const symbol = view.is(item, 'cons') ? view.slot(item.data, 'cell.car') : item;
      const name = view.is(symbol, 'symbol') ? symbolName(view, symbol.data) : '_';
      if (name === '&key') return [...names, 'keywords'];
      if (!name.startsWith('&')) names.push(name);
    }
    return names;
  }

  private instructionAt(offset: number): ByteCode {
    const { view } = this;
    const start = this.entry + offset;
    const isWide = opcodeName(view, start) === 'wide';
    const pc = isWide ? start + 1 : start;
    const name = opcodeName(view, pc);
    const operand = (isWide ? (unitAt(view, start) & 0xff) << 8 : 0) | (unitAt(view, pc) & 0xff);
    const length = UNITS_OF_DATA.get(name) ?? 0;
    const data = Array.from({ length }, (_, index) => unitAt(view, pc + 1 + index));
    const size = pc + 1 - start + data.length;
    const text = [name + operandText(view, name, operand, offset + size), ...data].join(', ');
    const literal = TAKES_LITERAL.test(name) ? view.word(this.address + operand) : undefined;
    return { offset, size, name, operand, text, literal };
  }
}
