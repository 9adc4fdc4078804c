/** Two machines with one microprogram, one on each engine, to be treated alike and compared. */

import { expect } from 'vitest';
import { type ControlStore, NO_ENTRY, OPCODE_COUNT } from '../../src/machine/control-store.js';
import { MachineFault } from '../../src/machine/fault.js';
import { encode, type Microinstruction, NO_OPERATION } from '../../src/machine/fields.js';
import { Machine } from '../../src/machine/machine.js';
import { OFFSETS, WORD_BYTES } from '../../src/machine/state.js';
import { FastEngine } from '../../src/translator/fast-engine.js';

export const MEMORY_WORDS = 256 * 1024;
export const ALWAYS = { negate: 1 };

export function storeOf(
  instructions: Array<Partial<Microinstruction>>,
  entries: Partial<ControlStore> = {},
): ControlStore {
  return {
    words: encode(instructions.map((fields) => ({ ...NO_OPERATION, ...fields }))),
    resetEntry: 0,
    interruptEntry: NO_ENTRY,
    hapEntry: NO_ENTRY,
    opcodeEntries: new Array(OPCODE_COUNT).fill(NO_ENTRY),
    ...entries,
  };
}

function outcomeOf(machine: Machine, until: number) {
  try {
    return machine.run(until);
  } catch (error) {
    if (!(error instanceof MachineFault)) throw error;
    // A microinstruction may write a watched word and then fault, which the watch is not told of.
    for (const watch of machine.observer.watches) watch.afterStep(error.address, error.cycle);
    return `fault at ${error.address} in cycle ${error.cycle}: ${error.message}`;
  }
}

function bytesOf({ state }: Machine, start: number, end: number) {
  return Buffer.from(state.buffer.buffer, start, end - start);
}

export class Pair {
  readonly reference: Machine;
  readonly fast: Machine;
  readonly engine: FastEngine;

  constructor(store: ControlStore, { patience = 2, stackWords = 128 * 1024 } = {}) {
    const size = { memoryCells: MEMORY_WORDS / 2, stackWords };
    this.reference = new Machine(store, size);
    this.fast = new Machine(store, size);
    this.engine = new FastEngine(this.fast, { patience });
    this.fast.accelerator = this.engine;
  }

  each(action: (machine: Machine) => void) {
    action(this.reference);
    action(this.fast);
  }

  get busyCycles() {
    return this.fast.state.cycles - this.fast.state.idleCycles;
  }

  get translatedShare() {
    return this.engine.translatedCycles / this.busyCycles;
  }

  /** Runs both for some cycles, checks that they agree, and says how they stopped. */
  run(cycles: number) {
    const until = this.reference.state.cycles + cycles;
    const outcome = outcomeOf(this.reference, until);
    expect(outcomeOf(this.fast, until)).toBe(outcome);
    if (!this.agreeOn(0, OFFSETS.engine)) this.explainDifference();
    return outcome;
  }

  /** Slower than the check after each run, since it looks at main memory too. */
  expectSameMemory() {
    expect(this.agreeOn(OFFSETS.memory, OFFSETS.memory + WORD_BYTES * MEMORY_WORDS)).toBe(true);
    expect(this.fast.state.hash()).toBe(this.reference.state.hash());
  }

  private agreeOn(start: number, end: number) {
    return bytesOf(this.fast, start, end).equals(bytesOf(this.reference, start, end));
  }

  private explainDifference() {
    const { fast, reference } = this;
    for (const part of ['totals', 'scalars', 'registers', 'microStack'] as const) {
      expect([...fast.state[part]], part).toEqual([...reference.state[part]]);
    }
    expect([...fast.observer.slots], 'observer').toEqual([...reference.observer.slots]);
    expect.fail('the stack, dirty flags, cache tags or written pages differ');
  }
}
