import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { Rig } from '../machine/rig.js';

/** Leaves `spare` registers for locals. */
function globals(spare) {
  return `(registers ${Array.from({ length: 64 - spare }, (_, index) => `g${index}`).join(' ')})`;
}

test('the callers of one subroutine share registers with each other', () => {
  const caller = (name, next) => `(routine ${name} (locals a) (set a 2) (call s) (push a) ${next})`;
  const image = assembleText(`${globals(2)}
    ${caller('one', '(goto two)')} ${caller('two', '(goto three)')} ${caller('three', '(halt pop)')}
    (routine s (locals b) (& (set b 9) (return)))`);
  expect(new Rig(image).run().haltCode).toBe(2);
});

test('a path that leaves for good does not keep the locals of the caller', () => {
  const image = assembleText(`${globals(1)}
    (routine r (locals a) (set a 2) (call s) (halt a))
    (routine s (locals b) (return-if (not hap?)) (set b 1) (set micro-depth 0) (halt b))`);
  expect(new Rig(image).run().haltCode).toBe(2);
});

test('a shortage of registers names the locals', () => {
  const source = `${globals(1)} (routine r (locals a b) (set a 1) (set b 2) (out a b) (halt))`;
  expect(() => assembleText(source)).toThrow(/no register is left for r:.*63 are global.*r:/);
});

test('the locals of the interrupt routine share with nothing', () => {
  const { symbols } = assembleText(`
    (routine r (locals a) (set a 1) (halt))
    (routine handler (locals b) (set b 1) (call s) (resume))
    (routine s (locals c) (& (set c 1) (return)))
    (entry interrupt handler)`);
  const registers = symbols.routines.flatMap(({ locals }) => Object.values(locals));
  expect(new Set(registers).size).toBe(3);
});

const ROUTINES = 4;
const STATEMENT = fc.record({
  kind: fc.nat(8),
  to: fc.nat(2 * ROUTINES - 1),
  from: fc.nat(2 * ROUTINES - 1),
  number: fc.nat(7),
});

/** Routines that call and jump only to later ones, and so end. `named` spells a variable. */
function randomProgram(bodies, named, declared) {
  const routines = bodies.map((statements, index) => {
    const lines = statements.map(({ kind, to, from, number }, line) => {
      const [place, value] = [named(to), named(from)];
      const later = `r${index + 1 + (number % (ROUTINES - index))}`;
      const test = `(bits? g0 ${1 + number})`;
      return [
        `(set ${place} ${number})`,
        `(set ${place} (+ g0 ${number}))`,
        `(set ${place} (+ ${value} 1))`,
        `(set g0 (+2* ${value} g0))`,
        `(& (set ${place} g0) (call ${later}))`,
        `(call-if ${test} ${later})`,
        `(goto-if ${test} ${later})`,
        `(& (set ${place} g0) (return-if ${test}))`,
        `(& (set ${place} g0) (trap-if ${test} l${line})) (set g0 (+ g0 ${place})) l${line}`,
      ][kind];
    });
    return `(routine r${index} ${declared(index)} ${lines.join(' ')} (return))`;
  });
  const setUp = Array.from(
    { length: 2 * ROUTINES },
    (_, index) => `(set ${named(index)} ${index})`,
  );
  return `(routine reset ${setUp.join(' ')} (call r0) (call r1) (call r0) (halt g0))
    ${routines.join('\n')} (routine r${ROUTINES} (return))`;
}

test('locals behave as if each had a register of its own', () => {
  const body = fc.array(STATEMENT, { maxLength: 8 });
  const programs = fc.array(body, { minLength: ROUTINES, maxLength: ROUTINES });
  const property = fc.property(programs, (bodies) => {
    const results = [
      randomProgram(
        bodies,
        (n) => `g${n + 1}`,
        () => '',
      ),
      randomProgram(
        bodies,
        (n) => `r${n >> 1}:v${n & 1}`,
        () => '(locals v0 v1)',
      ),
    ].map((source) => new Rig(assembleText(`${globals(8)} ${source}`)).run().haltCode);
    expect(results[1]).toBe(results[0]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
