/** Builds the body of a WebAssembly function: its locals, statements and structured control flow. */

import { type Code, flatten, i32, unsigned, type ValueType } from './wasm-code.js';

const enum Opcode {
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  End = 0x0b,
  Branch = 0x0c,
  BranchIf = 0x0d,
  BranchTable = 0x0e,
}
const NO_RESULT = 0x40;

/** Where a branch goes: to the end of a block, or to the start of a loop. */
export interface Label {
  readonly depth: number;
}

/** One way out of a multi-way branch. Its body must end in a branch of its own. */
interface Case {
  readonly values: readonly number[];
  readonly body: () => void;
}

/** Up to this many values, comparisons cost less than a jump through a table. */
const MOST_COMPARISONS = 4;
const MOST_TABLE_ENTRIES = 256;

export class FunctionBuilder {
  private readonly bytes: number[] = [];
  private readonly localTypes: ValueType[] = [];
  private depth = 0;

  constructor(readonly parameterCount = 0) {}

  declareLocal(type: ValueType): number {
    return this.parameterCount + this.localTypes.push(type) - 1;
  }

  emit(...code: Code): void {
    flatten(code, this.bytes);
  }

  block(body: (end: Label) => void): void {
    this.nest(Opcode.Block, body);
  }

  loop(body: (start: Label) => void): void {
    this.nest(Opcode.Loop, body);
  }

  when(condition: Code, body: () => void): void {
    this.emit(condition);
    this.nest(Opcode.If, body);
  }

  branch(label: Label): void {
    this.emit(Opcode.Branch, this.distanceTo(label));
  }

  branchIf(condition: Code, label: Label): void {
    this.emit(condition, Opcode.BranchIf, this.distanceTo(label));
  }

  /** Enters the case that has the selector's value, or else goes on. Put likely cases first. */
  switchOn(selector: Code, cases: readonly Case[]): void {
    const values = cases.flatMap((each) => each.values);
    const lowest = Math.min(...values);
    const span = Math.max(...values) - lowest + 1;
    if (values.length > MOST_COMPARISONS && span <= MOST_TABLE_ENTRIES) {
      this.switchByTable(i32.sub(selector, lowest), cases, lowest, span);
      return;
    }
    for (const each of cases) {
      const matches = each.values.map((value) => i32.eq(selector, value));
      if (matches.length > 0) this.when(matches.reduce(i32.or), each.body);
    }
  }

  /** The function as the code section holds it. */
  finish(): Code {
    const locals = this.localTypes.map((type) => [1, type]);
    return [unsigned(locals.length), locals, this.bytes, Opcode.End];
  }

  private switchByTable(index: Code, cases: readonly Case[], lowest: number, span: number): void {
    this.block((otherwise) => {
      const table = new Array<Label>(span).fill(otherwise);
      const open = (count: number): void => {
        if (count === 0) {
          const distances = [...table, otherwise].map((label) => this.distanceTo(label));
          this.emit(index, Opcode.BranchTable, unsigned(span), distances);
          return;
        }
        const { values, body } = cases[count - 1];
        this.block((start) => {
          for (const value of values) table[value - lowest] = start;
          open(count - 1);
        });
        body();
      };
      open(cases.length);
    });
  }

  private nest(opcode: Opcode, body: (label: Label) => void): void {
    this.bytes.push(opcode, NO_RESULT);
    body({ depth: ++this.depth });
    this.depth--;
    this.bytes.push(Opcode.End);
  }

  private distanceTo(label: Label): Code {
    return unsigned(this.depth - label.depth);
  }
}
