import { describe, expect, it } from 'vitest';
import {
  Alu,
  Condition,
  InterruptBit,
  MemoryOp,
  Operand,
  Port,
  Sequence,
  SMALL_CONSTANT_ZERO,
} from '../../src/machine/codes.js';
import { NO_ENTRY, OPCODE_COUNT } from '../../src/machine/control-store.js';
import { Scalar } from '../../src/machine/state.js';
import { CONTROL_PAGE_WORDS } from '../../src/machine/timing.js';
import { FastEngine } from '../../src/translator/fast-engine.js';
import { ALWAYS, MEMORY_WORDS, Pair, storeOf } from './pair.js';

const small = (value: number) => SMALL_CONSTANT_ZERO + value;
const increment = (register: number) => ({ alu: Alu.Add, a: register, b: small(1), d: register });
const DISPATCH = { sequence: Sequence.JumpOrDispatch };
const COUNTING_LOOP = [increment(0), increment(1), { ...increment(2), ...ALWAYS, target: 0 }];

/** Runs byte code from address 0. Opcode 0 pushes, and no other opcode has an entry. */
function pushingInterpreter(hapEntry: number) {
  const opcodeEntries = new Array(OPCODE_COUNT).fill(NO_ENTRY).fill(2, 0, 1);
  const program = [{ d: Operand.Pc }, DISPATCH, { ...DISPATCH, d: Operand.Stack }];
  return new Pair(storeOf(program, { opcodeEntries, hapEntry }));
}

describe('deadlines', () => {
  it('stops on the same cycle for every length of run, through misses and refreshes', () => {
    const pair = new Pair(
      storeOf([
        { alu: Alu.Add, a: 0, b: small(16), d: 0 },
        { memory: MemoryOp.Read, m: 0, alu: Alu.AddTwice, a: small(8), b: 0, d: Operand.Pc },
        { a: Operand.NextUnit, d: 1 },
        { alu: Alu.Divide, a: 0, b: 1, d: 2 },
        { memory: MemoryOp.Write, m: 0, a: Operand.Cycles, ...ALWAYS, target: 0 },
      ]),
    );
    for (let cycles = 1; cycles <= 400; cycles++) expect(pair.run(cycles)).toBe('limit');
    pair.expectSameMemory();
    expect(pair.translatedShare).toBeGreaterThan(0.5);
  });

  it('lands interrupts on the exact cycle', () => {
    const handler = [
      { a: Operand.Cycles, d: Operand.Stack },
      {
        alu: Alu.Output,
        a: small(Port.InterruptPending),
        b: small(InterruptBit.Event),
        sequence: Sequence.Resume,
      },
    ];
    const pair = new Pair(storeOf([...COUNTING_LOOP, ...handler], { interruptEntry: 3 }));
    pair.each(({ state, frontEnd }) => {
      state.scalars[Scalar.InterruptMask] = InterruptBit.Event;
      frontEnd.startEvents(1000);
    });
    pair.run(200_500);
    expect(pair.fast.state.scalars[Scalar.Sp]).toBe(-200);
    expect(pair.translatedShare).toBeGreaterThan(0.95);
  });
});

describe('a fault in translated code is raised as the reference engine raises it', () => {
  function expectFault(pair: Pair, message: string) {
    expect(pair.run(10_000_000)).toContain(message);
    expect(pair.translatedShare).toBeGreaterThan(0.5);
  }

  it('for an address past the end of memory', () => {
    const scan = { ...increment(0), memory: MemoryOp.Read, m: 0, ...ALWAYS, target: 0 };
    expectFault(new Pair(storeOf([scan])), `address ${MEMORY_WORDS} is outside`);
  });

  it('for a micro-stack that overflows or runs out', () => {
    const recursion = [increment(0), { sequence: Sequence.Call, ...ALWAYS, target: 0 }];
    expectFault(new Pair(storeOf(recursion)), 'overflowed');
    const unwinding = new Pair(storeOf([increment(0), { sequence: Sequence.Return, ...ALWAYS }]));
    unwinding.each(({ state }) => {
      state.scalars[Scalar.MicroDepth] = 32;
    });
    expectFault(unwinding, 'empty');
  });

  it('for a byte code without microcode', () => {
    const pair = pushingInterpreter(0);
    pair.each(({ state }) => state.store(1000, 0x0700_0000, 0));
    expectFault(pair, 'byte code 7 has no microcode');
  });

  it('for a hap, raised by the dispatching push itself, without microcode', () => {
    const pair = pushingInterpreter(NO_ENTRY);
    pair.each(({ state }) => {
      state.scalars[Scalar.Sbr] = -1000;
    });
    expectFault(pair, 'a hap has no microcode');
  });

  it.each([-1, 3, 4])('for a jump to %i, which is outside the control store', (address) => {
    const program = [
      increment(0),
      { alu: Alu.Subtract, a: 1, b: small(1), d: 1, condition: Condition.Zero, negate: 1 },
      { a: small(address), sequence: Sequence.Indirect },
    ];
    const pair = new Pair(storeOf(program), { patience: 0 });
    pair.each(({ state }) => {
      state.registers[2] = 1000;
    });
    expectFault(pair, `there is no microinstruction at ${address}`);
  });
});

describe('probes', () => {
  it('keeps accounts and tallies that are set after the code was translated', () => {
    const pair = new Pair(storeOf(COUNTING_LOOP));
    pair.run(3000);
    pair.each(({ observer }) => {
      observer.switchAccountAt(0, 1);
      observer.switchAccountAt(2, 2);
      observer.tallyAt(1, 5);
    });
    pair.run(30_000);
    const { observer } = pair.fast;
    expect([0, 1, 2].map((account) => observer.cyclesOf(account))).toEqual([3000, 20_000, 10_000]);
    expect(observer.countOf(5)).toBe(10_000);
    expect(pair.translatedShare).toBeGreaterThan(0.95);
  });

  it('calls a listener on every pass, and is fast again once it has gone', () => {
    const pair = new Pair(storeOf(COUNTING_LOOP));
    pair.run(3000);
    let passes = 0;
    const remove = pair.fast.observer.listenAt(1, () => passes++);
    pair.run(3000);
    remove();
    pair.run(300_000);
    expect(passes).toBe(1000);
    expect(pair.translatedShare).toBeGreaterThan(0.95);
  });
});

describe('translation', () => {
  it('leaves code that runs only a little to the reference engine', () => {
    const pair = new Pair(storeOf(COUNTING_LOOP), { patience: 100 });
    pair.run(300);
    expect(pair.engine.translatedCycles).toBe(0);
    pair.run(3000);
    expect(pair.engine.translatedCycles).toBeGreaterThan(2900);
  });

  it('finds branch targets within the page of the branch', () => {
    const firstPage = new Array(CONTROL_PAGE_WORDS).fill({});
    const store = storeOf([...firstPage, ...COUNTING_LOOP], { resetEntry: CONTROL_PAGE_WORDS });
    const pair = new Pair(store);
    pair.run(30_000);
    expect(pair.fast.state.registers[0]).toBe(10_000);
    expect(pair.translatedShare).toBeGreaterThan(0.95);
  });

  it('carries on when the engine is taken off, or replaced, between runs', () => {
    const pair = pushingInterpreter(0);
    const second = new FastEngine(pair.fast, { patience: 2 });
    for (const engine of [pair.engine, undefined, second, pair.engine, second]) {
      pair.fast.accelerator = engine;
      expect(pair.run(5000)).toBe('limit');
    }
    expect(pair.engine.translatedCycles).toBeGreaterThan(9000);
    expect(second.translatedCycles).toBeGreaterThan(9000);
  });
});
