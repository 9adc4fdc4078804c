/** The ways in which a microinstruction might have been written, the plainest first. */

import { Alu, Condition, MemoryOp, Operand, Sequence, TagOp } from '../machine/codes.js';
import { FIELDS, type Microinstruction, NO_OPERATION } from '../machine/fields.js';
import { ALU_OPERATIONS, CONDITIONS } from '../machine/mnemonics.js';
import { REGISTER_COUNT } from '../machine/timing.js';
import { constantSource } from '../machine/usage.js';
import { halts } from './flow.js';
import type { Slot } from './operands.js';
import { COMMUTATIVE, SPECIAL_PLACES, SPECIAL_SOURCES } from './vocabulary.js';

/** What things are called, as seen from one microinstruction. */
export interface Wording {
  register(index: number): string;
  type(type: number): string;
  port(port: number): string;
  /** The label of its branch target. */
  readonly target: string;
  /** The label for a wide constant, if that seems to be an address. */
  readonly address: string | undefined;
}

function namesByCode(codes: ReadonlyMap<string, number>): ReadonlyMap<number, string> {
  return new Map([...codes].map(([name, code]) => [code, name]));
}

const SOURCE_NAMES = namesByCode(SPECIAL_SOURCES);
const PLACE_NAMES = namesByCode(SPECIAL_PLACES);
const LARGEST_DECIMAL = 9999;

/** A comparison of A with B, and its opposite. */
const COMPARISONS: Readonly<Partial<Record<Condition, readonly [string, string]>>> = {
  [Condition.Equal]: ['=', '/='],
  [Condition.Less]: ['<', '>='],
  [Condition.LessOrEqual]: ['<=', '>'],
  [Condition.Below]: ['u<', 'u>='],
};

function numberText(value: number): string {
  return Math.abs(value) <= LARGEST_DECIMAL ? String(value) : `#x${(value >>> 0).toString(16)}`;
}

export function rawSpelling(instruction: Microinstruction): string {
  const settings = FIELDS.filter(({ name }) => instruction[name] !== NO_OPERATION[name]).map(
    ({ name }) => ` (${name} ${instruction[name]})`,
  );
  return `(raw${settings.join('')})`;
}

/** The text of the result's data, and which source is its first operand. */
interface Computation {
  readonly text: string;
  readonly first: Slot;
}

class Speller {
  private readonly a: string;
  private readonly b: string;

  constructor(
    private readonly instruction: Microinstruction,
    private readonly wording: Wording,
  ) {
    this.a = this.source(instruction.a);
    this.b = this.source(instruction.b);
  }

  *spellings(): Generator<string> {
    const { a, b, alu } = this.instruction;
    const forEffect = [
      [],
      ...(a === Operand.None ? [] : [[`(do ${this.a})`]]),
      ...(b === Operand.None ? [] : [[`(do ${this.b})`]]),
    ];
    for (const extra of forEffect) {
      for (const computation of this.computations()) {
        const { text } = computation;
        const work = this.work(text, this.result(computation));
        const clauses = [...work, ...extra, ...this.sequencing(text)];
        const isShown = clauses.some((clause) => clause.includes(text));
        if (alu !== Alu.A && !isShown) clauses.unshift(this.effect(text));
        yield clauses.length > 1 ? `(& ${clauses.join(' ')})` : (clauses[0] ?? '(nop)');
      }
    }
  }

  private located(code: number, index: string, names: ReadonlyMap<number, string>): string {
    const { k } = this.instruction;
    if (code < REGISTER_COUNT) return this.wording.register(code);
    if (code === Operand.StackAtK) return `(stack ${k})`;
    if (code === Operand.StackAtOperand) return '(stack operand)';
    return code === Operand.StackAtIndex ? `(${index} ${k})` : (names.get(code) ?? '');
  }

  private source(code: number): string {
    const { address } = this.wording;
    if (code === Operand.Wide && address) return `(address-of ${address})`;
    const value = constantSource(this.instruction, code);
    return value === undefined ? this.located(code, 'si', SOURCE_NAMES) : numberText(value);
  }

  private computations(): Computation[] {
    const { instruction, a, b } = this;
    const { alu, k, tagOp } = instruction;
    const { name, inputs } = ALU_OPERATIONS[alu];
    const [x, y] = [instruction.a, instruction.b].map((code) => constantSource(instruction, code));
    const fromA = (text: string): Computation[] => [{ text, first: 'a' }];
    if (alu === Alu.A) return fromA(a);
    if (alu === Alu.B) return [{ text: b, first: 'b' }];
    if (alu === Alu.Extract) return fromA(`(extract ${a} ${k} ${b})`);
    if (alu === Alu.Add && x !== undefined && y !== undefined) return fromA(numberText(x + y));
    const isPort = alu === Alu.Input || alu === Alu.Output;
    const first = isPort && x !== undefined ? this.wording.port(x) : a;
    const direct = fromA(inputs === 1 ? `(${name} ${first})` : `(${name} ${first} ${b})`);
    if (!COMMUTATIVE.has(alu)) return direct;
    const swapped: Computation = { text: `(${name} ${b} ${a})`, first: 'b' };
    return tagOp === TagOp.B ? [swapped, ...direct] : [...direct, swapped];
  }

  private result({ text, first }: Computation): string {
    const { a, b, instruction, wording } = this;
    switch (instruction.tagOp) {
      case TagOp.A:
        return first === 'a' ? text : `(with-tag-of ${a} ${text})`;
      case TagOp.B:
        return first === 'b' ? text : `(with-tag-of ${b} ${text})`;
      case TagOp.Keep:
        return `(keep ${text})`;
      case TagOp.Flagged:
        return `(flagged ${text})`;
      case TagOp.Constant:
        return `(as ${wording.type(instruction.type)} ${text})`;
      case TagOp.FlagOfB:
        return `(with-flag-of ${b} ${text})`;
      case TagOp.DataOfB:
        return `(with-tag ${b} ${text})`;
    }
  }

  private effect(data: string): string {
    if (halts(this.instruction)) return this.b === '0' ? '(halt)' : `(halt ${this.b})`;
    return this.instruction.alu === Alu.Output ? data : `(do ${data})`;
  }

  private work(data: string, result: string): string[] {
    const { d, pushB, memory, m, k } = this.instruction;
    const base = this.wording.register(m);
    const address = k === 0 ? base : `(+ ${base} ${k})`;
    const clauses: string[] = [];
    if (d === Operand.Stack) clauses.push(`(push ${result})`);
    else if (d !== Operand.None)
      clauses.push(`(set ${this.located(d, 'di', PLACE_NAMES)} ${result})`);
    if (pushB) clauses.push(`(push (keep ${this.b}))`);
    if (memory === MemoryOp.Read) clauses.push(`(read ${address})`);
    if (memory === MemoryOp.ReadResult) clauses.push(`(read ${data})`);
    if (memory === MemoryOp.Write) clauses.push(`(write ${address} ${result})`);
    if (memory === MemoryOp.WriteCell) clauses.push(`(write-cell ${address} ${result} ${this.b})`);
    return clauses;
  }

  private plainCondition(data: string): string {
    const { a, b } = this;
    const condition = this.instruction.condition as Condition;
    const type = this.wording.type(this.instruction.type);
    const name = `${CONDITIONS[condition].name}?`;
    switch (condition) {
      case Condition.Same:
      case Condition.Bits:
      case Condition.SameType:
        return `(${name} ${a} ${b})`;
      case Condition.Type:
      case Condition.TypeBelow:
        return `(${name} ${a} ${type})`;
      case Condition.Types:
        return `(types? ${a} ${b} ${type})`;
      case Condition.TypesAndFits:
        return `(fits? ${data} ${type})`;
      case Condition.TypeAndBelow:
        return `(index? ${a} ${b} ${type})`;
      case Condition.Flag:
        return `(flag? ${a})`;
      case Condition.Hap:
        return name;
      default:
        return `(${name} ${data})`;
    }
  }

  /** `verb`, `verb-if` or nothing, as the condition always, sometimes or never holds. */
  private guarded(verb: string, data: string, label: string): string[] {
    const { condition, negate } = this.instruction;
    if (condition === Condition.Never) return negate ? [`(${verb}${label})`] : [];
    const comparison = COMPARISONS[condition as Condition]?.[negate];
    if (comparison) return [`(${verb}-if (${comparison} ${this.a} ${this.b})${label})`];
    const plain = this.plainCondition(data);
    return [`(${verb}-if ${negate ? `(not ${plain})` : plain}${label})`];
  }

  private sequencing(data: string): string[] {
    const { sequence, condition } = this.instruction;
    const { target } = this.wording;
    const to = (verb: string): string[] => this.guarded(verb, data, ` ${target}`);
    switch (sequence) {
      case Sequence.Jump:
        return to('goto');
      case Sequence.Call:
        return to('call');
      case Sequence.Return:
        return this.guarded('return', data, '');
      case Sequence.JumpOrDispatch:
        return [...to('goto'), '(dispatch)'];
      case Sequence.JumpOrReturn:
        return [...to('goto'), '(return)'];
      case Sequence.Trap:
        return to('trap');
      case Sequence.TrapOrDispatch:
        return [...to('trap'), '(dispatch)'];
      case Sequence.SwitchType:
        return [`(switch-type ${this.a} ${target})`];
      case Sequence.SwitchPsw:
        return [`(switch-psw ${condition} ${target})`];
      case Sequence.CallPsw:
        return [`(call-psw ${condition} ${target})`];
      case Sequence.Switch:
        return [`(switch ${data} ${condition} ${target})`];
      case Sequence.Indirect:
        return [`(goto-address ${data})`];
      case Sequence.Redispatch:
        return [`(redispatch ${data})`];
      case Sequence.Resume:
        return ['(resume)'];
      case Sequence.Idle:
        return ['(idle)'];
    }
  }
}

/** For a legal microinstruction. Only assembling a spelling tells whether it gives the same bits. */
export function spellingsOf(instruction: Microinstruction, wording: Wording): Iterable<string> {
  return new Speller(instruction, wording).spellings();
}
