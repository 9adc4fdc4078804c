import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { boundsOf } from '../../src/assembler/bounds/bounds.js';
import { REFRESH_CYCLES } from '../../src/machine/timing.js';
import { Rig } from '../machine/rig.js';
import { costOf, countdown, cycling, OVERHEAD } from './programs.js';
import { longestRunSection } from './stepping.js';

const NOPS = (count) => `(repeat ${count} (nop))`;

describe('the cost of a section', () => {
  it.each([
    ['a read misses', '(read p) (set x first)', 12],
    ['work runs in its shadow', `(read p) ${NOPS(10)} (set x first)`, 12],
    ['slow units', '(set x (* x y)) (set x (/ x y))', 20],
    ['the last write of the section before holds the port', '(write p x) (write p y)', 8],
    ['the longer arm of a choice', `(when (= x 0) ${NOPS(7)})`, 8],
    ['setting pc refills the code buffer', '(set pc 0) (set x next-unit)', 20],
    ['reading hap is no check', `${NOPS(3)} (goto-if (bits? hap 8) top) ${NOPS(3)}`, 7],
    ['hap? is one', `${NOPS(5)} (goto-if hap? top) ${NOPS(3)}`, 4],
    ['idle is one', `${NOPS(3)} (idle) ${NOPS(5)}`, 5],
    ['a declared loop', countdown(9, '(limit 9)'), 19],
  ])('%s', (_, body, cycles) => {
    expect(costOf(body)).toBe(cycles);
  });

  it('starts no write in a trap that is taken', () => {
    const body = `(& (write p x) (trap-if (= x 0) there)) (goto top) there (write p y) ${NOPS(9)}`;
    expect(costOf(body)).toBe(13);
  });

  it('refills the code buffer at most once in four units', () => {
    const units = (count) => costOf(`(repeat ${count} (set x next-unit)) ${NOPS(12)}`);
    expect([units(2), units(4), units(6)]).toEqual([24, 26, 38]);
  });

  it('has a refresh for every period that it may touch', () => {
    expect(boundsOf(cycling(NOPS(1100))).sections[0]).toMatchObject({ cycles: 1114, refresh: 12 });
  });

  it('returns from a call only to its own caller', () => {
    const body = `${NOPS(20)} (call leaf) (goto-if hap? top) (call leaf) ${NOPS(20)}`;
    expect(costOf(body, '(routine leaf (return))')).toBe(22);
  });

  it('shares a limit among all the calls between two checks', () => {
    const rest = `(routine spin ${countdown(3, '(limit 6)')} (return))`;
    expect(costOf('(call spin) (call spin)', rest)).toBe(18);
  });

  it('lets a restored micro-stack return to any place that saved one, with its callers', () => {
    const rest = `
      (routine middle (call save) ${NOPS(10)} (return))
      (routine save
        (loop (push micro-stack) (until (= micro-depth 0)))
        (idle)
        (loop (limit 2) (set micro-stack pop) (until (= sp 0)))
        (return))`;
    expect(costOf(`(call middle) ${NOPS(30)}`, rest)).toBe(4 + 1 + 11 + 30);
  });

  it('goes from a dispatch and a redispatch to every opcode, and leaves reset out', () => {
    const source = (limit) => `(enum op prefix short long) (entry hap op-short)
      (routine reset ${NOPS(500)} (dispatch))
      (byte-code prefix ${limit} (nop) (redispatch operand))
      (byte-code short (dispatch))
      (byte-code long ${NOPS(50)} (dispatch))`;
    const { longestSection } = boundsOf(assembleText(source('(limit 1)')));
    // The opening dispatch waits for a refill that the one before it started.
    expect(longestSection).toBe(11 + 2 + 50 + REFRESH_CYCLES);
    expect(boundsOf(assembleText(source(''))).longestSection).toBeNull();
  });

  it('is what the machine takes when every read misses, but for refresh', () => {
    const forms = fc.constantFrom(
      '(nop)',
      '(read p)',
      '(set x first)',
      '(& (read p) (set x second))',
      '(write p x)',
      '(set x (* x y))',
      '(set pc 64)',
      '(& (read p) (set pc 64))',
    );
    fc.assert(
      fc.property(fc.array(forms, { maxLength: 12 }), (body) => {
        const image = cycling(body.join(' '));
        const { longestSection } = boundsOf(image);
        const { machine } = new Rig(image);
        const measured = longestRunSection(machine, () => machine.state.cycles > 2000);
        expect(measured).toBeLessThanOrEqual(longestSection);
        expect(measured).toBeGreaterThanOrEqual(longestSection - REFRESH_CYCLES);
      }),
      { numRuns: 40, seed: 1 },
    );
  });
});

describe('a section with no bound', () => {
  const reasonsOf = (image) => boundsOf(image).unbounded.longestSection;

  it('names the lines of a loop that declares no limit', () => {
    const image = cycling('(loop\n(set x (- x 1))\n(until (= x 0)))');
    expect(boundsOf(image)).toMatchObject({ longestSection: null, wakeUp: null });
    expect(reasonsOf(image)).toMatchObject([{ places: [{ line: 4 }, { line: 5 }] }]);
  });

  it('is not bounded by the limit of a loop around it', () => {
    expect(costOf(`(loop (limit 2) ${countdown(5)} (until (= y 0)))`)).toBeNull();
  });

  it('names a computed jump', () => {
    expect(reasonsOf(cycling('(when (= x 0) (goto-address y))'))[0].reason).toMatch(/computed/);
    expect(costOf('(goto-address (address-of there)) there (nop)')).toBe(2);
  });

  it('says so when there is no hap check at all', () => {
    expect(reasonsOf(assembleText('(routine reset (halt))'))[0].reason).toMatch(/no path/);
  });
});

it('adds up the passes of each line of a path', () => {
  const [{ cycles, refresh, steps }] = boundsOf(cycling(countdown(9, '(limit 9)'))).sections;
  expect(steps.map(({ passes }) => passes)).toEqual([1, 1, 9, 9, 1]);
  expect(steps.reduce((sum, step) => sum + step.cycles, refresh)).toBe(cycles);
  expect(cycles).toBe(19 + OVERHEAD);
});
