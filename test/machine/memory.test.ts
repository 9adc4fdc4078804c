import { describe, expect, test } from 'vitest';
import { Counter } from '../../src/machine/codes.js';
import { Scalar } from '../../src/machine/state.js';
import { snippet } from './rig.js';

/** Brings the line of p into the cache, and lets the port go quiet. */
const WARM = '(read p) (do first)';
const warmTimings = (body) => snippet(`${WARM} ${body}`).timings().slice(2);

describe('the port', () => {
  test('a read gives the addressed word first, and the other word of the cell second', () => {
    const rig = snippet('(read (+ p 5)) (set x (keep first)) (set y second)');
    rig.state.storeAll(4, Int32Array.of(40, 1, 50, 0x82));
    expect([rig.run().word('x'), rig.word('y')]).toEqual([
      [50, 0x82],
      [40, 1],
    ]);
  });

  test('a write changes one word, and write-cell both', () => {
    const rig = snippet('(write (+ p 2) x) (write-cell (+ p 5) x y)');
    rig.set({ x: [1, 0x83], y: [2, 0x84] }).run();
    expect([2, 3, 4, 5].flatMap((address) => rig.memoryWord(address))).toEqual([
      1, 3, 0, 0, 2, 0x84, 1, 3,
    ]);
  });

  test('a miss waits 10 cycles', () => {
    expect(snippet('(read p) (set x first)').timings()).toEqual([1, 11]);
  });

  test.each([
    ['a hit waits 1 cycle', '(read p) (set x first)', [1, 2]],
    ['other work fills that cycle', '(read p) (set y 1) (set x first)', [1, 1, 1]],
    ['the port waits too', '(read p) (read p)', [1, 2]],
    ['a write holds the port for 4 cycles', '(write p x) (read p)', [1, 5]],
    ['other work fills those', '(write p x) (nop) (nop) (nop) (write p x)', [1, 1, 1, 1, 2]],
    ['a write does not hold the data of a read', '(write p x) (set x first)', [1, 1]],
    [
      'a line holds 8 cells',
      '(read (+ p 15)) (do first) (read (+ p 16)) (do first)',
      [1, 2, 1, 11],
    ],
    ['a write fills no line', '(write (+ p 16) x) (read (+ p 16)) (do first)', [1, 5, 11]],
    ['lines 4,096 apart collide', '(read 65536) (do first) (read p) (do first)', [1, 11, 1, 11]],
  ])('%s', (_, body, timings) => {
    expect(warmTimings(body)).toEqual(timings);
  });

  test.each([
    [515, 1],
    [516, 5],
    [519, 2],
    [520, 1],
    [1036, 5],
  ])('with refresh, an access at cycle %i takes %i', (cycle, cycles) => {
    expect(snippet(`(repeat ${cycle} (nop)) (write p x)`).timings().at(-1)).toBe(cycles);
  });

  test('hits, misses and stalls are counted', () => {
    const { totals } = snippet(`${WARM} (read p) (read p) (set x (* x x))`).run().state;
    const counts = [Counter.CacheHits, Counter.CacheMisses, Counter.Stalls].map((n) => totals[n]);
    expect(counts).toEqual([2, 1, 10 + 1 + 3]);
  });
});

describe('the byte-code buffer', () => {
  /** Opcode 0 halts, 1 adds its operand to x, and 2 takes a unit into y. */
  function byteCodes(units, start = '(set pc 0) (dispatch)') {
    const rig = snippet(
      start,
      `(enum op stop add load)
       (byte-code stop (halt))
       (byte-code add (& (set x (+ x operand)) (dispatch)))
       (byte-code load (set y next-unit) (set z next-operand) (dispatch))
       (routine on-hap (halt pc)) (entry hap on-hap)`,
    );
    new Int32Array(Uint16Array.from(units).buffer).forEach((pair, address) => {
      rig.state.store(address, pair, 0);
    });
    return rig;
  }

  test('it fills when pc is set, and again after every fourth unit', () => {
    const rig = byteCodes([0x101, 0x102, 0x103, 0x104, 0x105, 0]);
    expect(rig.timings()).toEqual([1, 11, 1, 1, 1, 2, 1]);
    expect(rig.data('x')).toBe(15);
  });

  test('a byte code can take further units', () => {
    const rig = byteCodes([0x200, 0xabcd, 0x1234, 0]).run();
    expect([rig.data('y'), rig.data('z')]).toEqual([0xabcd, 0x34]);
  });

  test('a refill shares the port', () => {
    expect(warmTimings('(write p x) (set pc 0) (do next-unit)')).toEqual([1, 1, 6]);
    expect(warmTimings('(set pc 0) (write p x)')).toEqual([1, 2]);
  });

  test('a hap takes the place of a dispatch, and leaves pc at the byte code', () => {
    const rig = byteCodes([0, 0x101], '(set pc 1) (set hap 8) (dispatch)').run();
    expect([rig.haltCode, rig.data('x'), rig.state.cycles]).toEqual([1, 0, 4]);
  });

  test('redispatch keeps the operand', () => {
    const rig = byteCodes([0, 0], '(set pc 0) (set operand 9) (redispatch #x101)').run();
    expect([rig.data('x'), rig.state.scalars[Scalar.Operand]]).toEqual([9, 0]);
  });
});
