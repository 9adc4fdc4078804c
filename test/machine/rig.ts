/** Assembles a snippet of microcode and runs it on the reference engine. */

import { assembleText } from '../../src/assembler/assemble.js';
import { Machine } from '../../src/machine/machine.js';
import { Scalar } from '../../src/machine/state.js';

export const STACK_WORDS = 128 * 1024;
export const MEMORY_CELLS = 64 * 1024;
const MOST_CYCLES = 100_000;

export class Rig {
  readonly machine;
  readonly state;

  constructor(readonly image) {
    this.machine = new Machine(image.store, { memoryCells: MEMORY_CELLS, stackWords: STACK_WORDS });
    this.state = this.machine.state;
  }

  /** Each value is the data, or a pair of data and tag. */
  set(values) {
    for (const [name, value] of Object.entries(values)) {
      const word = Array.isArray(value) ? value : [value, 0];
      this.state.registers.set(word, 2 * this.image.symbols.registers[name]);
    }
    return this;
  }

  word(name) {
    const slot = 2 * this.image.symbols.registers[name];
    return [...this.state.registers.subarray(slot, slot + 2)];
  }

  data(name) {
    return this.word(name)[0];
  }

  memoryWord(address) {
    return [...this.state.memory.subarray(2 * address, 2 * address + 2)];
  }

  /** Counted from the top of the stack, while `spbas` is 0. */
  stackWord(offset = 0) {
    const slot = 2 * ((this.state.scalars[Scalar.Sp] + offset) & (STACK_WORDS - 1));
    return [...this.state.stack.subarray(slot, slot + 2)];
  }

  /** Runs to the halt, and gives the cycles that each microinstruction before it took. */
  timings() {
    const cycles: number[] = [];
    while (this.state.cycles < MOST_CYCLES) {
      const before = this.state.cycles;
      if (this.machine.step() === 'halted') return cycles;
      cycles.push(this.state.cycles - before);
    }
    throw new Error('the snippet did not halt');
  }

  run() {
    const stop = this.machine.run(this.state.cycles + MOST_CYCLES);
    if (stop !== 'halted') throw new Error(`the snippet did not halt: ${stop}`);
    return this;
  }

  get haltCode() {
    return this.state.scalars[Scalar.HaltCode];
  }
}

/** `body` is followed by a halt and has the registers x, y, z and p; `rest` is more top level. */
export function snippet(body, rest = '') {
  return new Rig(assembleText(`(registers x y z p) (routine reset ${body}\n(halt)) ${rest}`));
}
