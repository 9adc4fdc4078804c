import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { COUNTER_COUNT } from '../../src/machine/codes.js';
import type { Machine } from '../../src/machine/machine.js';
import { ACCOUNT_COUNT, TALLY_COUNT } from '../../src/machine/observer.js';
import { readPlace } from '../../src/machine/place.js';
import { physicalAddress } from '../../src/machine/stacks.js';
import { COUNTER_RANGE, Scalar, Total } from '../../src/machine/state.js';
import { STACK_SIZES } from '../../src/machine/timing.js';
import { Dice } from './dice.js';
import { MEMORY_WORDS, Pair } from './pair.js';
import { POINTER_MASK, POINTERS, PROGRAM_LENGTH, randomStore } from './random-program.js';
import { busyMicroStack, busyPort, type Theme } from './themes.js';

/** `ENGINE_RUNS=1000` tries that many programs in each test, and `ENGINE_SEED` other ones. */
const RUNS = Number(process.env.ENGINE_RUNS ?? 8);
const SEED = Number(process.env.ENGINE_SEED ?? 1993);
const TIME_LIMIT = 120_000 + 2000 * RUNS;
const STOPS_PER_PROGRAM = 60;
/** Reaches 8 lines and the same 8 again in each of four cache-sized stretches: hits and misses. */
const ADDRESS_BITS = 0x3007f;

function furnish(machine: Machine, dice: Dice) {
  const { state, frontEnd } = machine;
  const fill = (words: Int32Array, count: number) => {
    for (let index = 0; index < count; index++) words.set([dice.data(), dice.tag()], 2 * index);
  };
  fill(state.registers, 64);
  fill(state.stack, 256);
  for (let base = 0; base < MEMORY_WORDS; base += 0x10000) {
    for (let word = 0; word < 256; word++) state.store(base + word, dice.int32(), dice.tag());
  }
  for (const pointer of POINTERS) state.registers[2 * pointer] = dice.int32() & ADDRESS_BITS;
  state.registers[2 * POINTER_MASK] = ADDRESS_BITS;
  state.scalars[Scalar.MicroDepth] = 16;
  state.scalars[Scalar.InterruptMask] = dice.chance(0.8) ? -1 : dice.int32();

  // Start some counters just short of overflow, and perhaps the clock past 32 bits.
  const laps = dice.below(3);
  for (let counter = 0; counter < COUNTER_COUNT; counter++) {
    state.totals[counter] = Math.max(0, laps * COUNTER_RANGE - 1 - dice.below(50_000));
    state.totals[Total.FirstOverflow + counter] = Math.max(1, laps) * COUNTER_RANGE;
  }
  state.totals[Total.IdleCycles] = state.cycles;
  frontEnd.seedEvents(dice.int32());
  if (dice.chance(0.8)) frontEnd.startEvents(300 + dice.below(5000));
}

/** Notes the first changes to a word that the program is likely to write. */
function watchSomething({ state, observer }: Machine, dice: Dice, heard: number[]) {
  const index = dice.pick([Scalar.Sp, Scalar.Sp, Scalar.Di]);
  const place = dice.pick([
    { store: 'memory', index: (state.registers[2 * dice.pick(POINTERS)] ^ 1) & ADDRESS_BITS },
    { store: 'stack', index: physicalAddress(state, state.scalars[index] + dice.below(5) - 2) },
    { store: 'register', index: dice.below(16) },
  ] as const);
  let last = JSON.stringify(readPlace(state, place));
  let left = 5;
  const afterStep = (address: number, startedAt: number) => {
    const now = JSON.stringify(readPlace(state, place));
    if (now === last) return;
    last = now;
    heard.push(address, startedAt);
    if (--left === 0) remove();
  };
  const remove = observer.watch({ place, afterStep });
}

function listenWithGuard({ state, observer }: Machine, dice: Dice, heard: number[]) {
  const least = -dice.below(2 ** 30);
  const offset = dice.pick([undefined, 1]);
  const range = { operand: dice.pick(POINTERS), offset, least, most: dice.below(2 ** 17) };
  let left = 20;
  const listener = () => {
    const data = state.registers[2 * range.operand];
    const value = offset === undefined ? data : state.memory[2 * (data + offset)];
    if (!(value >= least && value <= range.most)) return;
    heard.push(state.cycles);
    if (--left === 0) remove();
  };
  const remove = observer.listenAt(state.scalars[Scalar.MicroPc], listener, [range]);
}

/** Does what a host or a debugger might between two runs, and gets a stuck program going. */
function disturb(machine: Machine, dice: Dice, heard: number[]) {
  const { state, observer, frontEnd } = machine;
  const address = dice.below(PROGRAM_LENGTH);
  if (dice.chance(0.06)) observer.switchAccountAt(address, dice.below(ACCOUNT_COUNT));
  if (dice.chance(0.06)) observer.tallyAt(address, dice.below(TALLY_COUNT));
  if (dice.chance(0.03)) {
    let left = 5;
    const remove = observer.listenAt(address, () => {
      heard.push(state.cycles);
      machine.requestStop();
      if (--left === 0) remove();
    });
  }
  if (dice.chance(0.1)) watchSomething(machine, dice, heard);
  if (dice.chance(0.1)) listenWithGuard(machine, dice, heard);
  if (dice.chance(0.1)) frontEnd.raiseEvent();
  if (dice.chance(0.1)) frontEnd.raiseChannel();
  if (dice.chance(0.3)) state.scalars[Scalar.Hap] = 0;
  if (dice.chance(0.6)) {
    state.scalars[Scalar.MicroPc] = dice.below(PROGRAM_LENGTH);
    state.scalars[Scalar.MicroDepth] = dice.pick([0, 8, 16, 16, 16, 31]);
    state.scalars[Scalar.InInterrupt] = 0;
    state.scalars[Scalar.Idle] = 0;
    state.scalars[Scalar.Halted] = 0;
  }
}

function runLength(dice: Dice) {
  return 1 + dice.below(dice.pick([40, 400, 4000, 4000, 4000, 40_000]));
}

function compareEngines(wildness: number, theme?: Theme) {
  const totals = { busy: 0, translated: 0, faults: new Set<string>() };
  const property = fc.property(fc.noShrink(fc.noBias(fc.integer())), (seed) => {
    const dice = new Dice(seed);
    const pair = new Pair(randomStore(dice, wildness, theme), {
      patience: dice.pick([1, 4, 20]),
      stackWords: dice.pick(STACK_SIZES),
    });
    const heard = new Map<Machine, number[]>();
    pair.each((machine) => {
      heard.set(machine, []);
      furnish(machine, new Dice(seed + 1));
    });
    for (let stop = 0; stop < STOPS_PER_PROGRAM; stop++) {
      const outcome = pair.run(runLength(dice));
      if (outcome.startsWith('fault')) totals.faults.add(outcome.replace(/^.*?: |-?\d+/g, ''));
      const choices = dice.int32();
      pair.each((machine) => disturb(machine, new Dice(choices), heard.get(machine) ?? []));
    }
    pair.expectSameMemory();
    expect(heard.get(pair.fast)).toEqual(heard.get(pair.reference));
    totals.busy += pair.busyCycles;
    totals.translated += pair.engine.translatedCycles;
  });
  fc.assert(property, { numRuns: RUNS, seed: SEED });
  return totals;
}

describe('on random microprograms, both engines agree at every stop', () => {
  it.for([
    { uses: 'everything', theme: undefined },
    { uses: 'mostly the memory port', theme: busyPort },
    { uses: 'mostly the micro-stack', theme: busyMicroStack },
  ])('when the programs are legal and use $uses', { timeout: TIME_LIMIT }, ({ theme }) => {
    const { busy, translated } = compareEngines(0, theme);
    expect(busy / RUNS).toBeGreaterThan(50_000);
    expect(translated / busy).toBeGreaterThan(0.8);
  });

  it('when they also fault in all manner of ways', { timeout: TIME_LIMIT }, () => {
    const { busy, translated, faults } = compareEngines(0.04);
    expect(busy / RUNS).toBeGreaterThan(20_000);
    expect(translated / busy).toBeGreaterThan(0.7);
    expect(faults.size).toBeGreaterThan(6);
  });
});
