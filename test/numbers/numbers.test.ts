import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Measurement } from '../../src/measure/measurement.js';
import { tight } from '../host/images.js';
import { testCases } from '../support/cases.js';

const maxCycles = 2e9;

describe.each(['like-sbcl.tao', 'edges.tao'])('%s', (file) => {
  testCases(new Session(tight, { maxCycles }), new URL(file, import.meta.url));
});

describe('against the host, under the audit', () => {
  const session = new Session(tight, { maxCycles, audit: true });
  const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { numRuns, seed: 1 });

  // Limbs at the extremes bring out carries, and the corrections of long division.
  const limb = fc.oneof(
    fc.constantFrom(0n, 1n, 2n ** 31n, 2n ** 32n - 1n),
    fc.bigInt(0n, 2n ** 32n - 1n),
  );
  const integer = fc
    .tuple(fc.array(limb, { maxLength: 5 }), fc.constantFrom(1n, -1n))
    .map(([limbs, sign]) => sign * limbs.reduce((sum, next) => (sum << 32n) + next, 0n));

  it('works out integers', () => {
    session.load(`(defun all (a b n)
      (list (+ a b) (- a b) (* a b) (truncate a b) (rem a b)
            (logand a b) (logior a b) (logxor a b) (ash a n) (if (< a b) 1 0)))`);
    const divisor = integer.filter((b) => b !== 0n);
    for (const [a, b, n] of sample(fc.tuple(integer, divisor, fc.bigInt(-99n, 99n)), 100)) {
      const all = [a + b, a - b, a * b, a / b, a % b, a & b, a | b, a ^ b, a << n, Number(a < b)];
      expect(session.evaluate(`(all ${a} ${b} ${n})`).value).toBe(`(${all.join(' ')})`);
    }
  });

  it('reads, works out and prints doubles', () => {
    session.load('(defun all (a b) (list (+ a b) (- a b) (* a b) (/ a b) (sqrt (abs a))))');
    const mantissa = fc.oneof(
      fc.constantFrom(0n, 1n, 2n ** 52n - 1n),
      fc.bigInt(0n, 2n ** 52n - 1n),
    );
    const double = fc
      .tuple(mantissa, fc.integer({ min: -90, max: -20 }), fc.constantFrom(1, -1))
      .map(([bits, exponent, sign]) => sign * Number(2n ** 52n + bits) * 2 ** exponent);
    const written = (x) => x.toExponential().replace('e', 'd');
    for (const [a, b] of sample(fc.tuple(double, double), 80)) {
      const { value } = session.evaluate(`(all ${written(a)} ${written(b)})`);
      const results = value.slice(1, -1).replaceAll('d', 'e').split(' ').map(Number);
      expect(results).toEqual([a + b, a - b, a * b, a / b, Math.sqrt(Math.abs(a))]);
    }
    expect(session.evaluate('(gc) (gc)').value).toBe('()');
  });
});

describe('costs', () => {
  const session = new Session(tight, { maxCycles });
  session.load(`(defun cells-for (function a b)
                  (let ((before (%instruction op.cells-taken 0)))
                    (funcall function a b)
                    (- (%instruction op.cells-taken 0) before)))`);

  function cyclesFor(form, a, b) {
    const run = (body) =>
      session.evaluate(`(let ((a ${a}) (b ${b})) (dotimes 1000 (list ${body})))`).net;
    return (run(form) - run('a')) / 1000;
  }

  it.each([
    ['(floor a b)', -7, 2, 30],
    ['(truncate a b)', -7, 2, 30],
    ['(mod a b)', -7, 2, 30],
    ['(/ a b)', 8, 2, 30],
    ['(* a b)', 1.5, 2.5, 20],
    ['(+ a b)', '1.1d0', '2.7d0', 160],
    ['(/ a b)', '1.1d0', '2.7d0', 260],
  ])('%s of %s and %s takes at most %i cycles', (form, a, b, limit) => {
    expect(cyclesFor(form, a, b)).toBeLessThanOrEqual(limit);
  });

  it.each(['floor', 'truncate', 'ceiling', 'round', 'mod', '/'])(
    'one value of %s takes no cells, though it is a tail call',
    (name) => {
      expect(session.evaluate(`(cells-for (op* (a b) (${name} a b)) -8 2)`).value).toBe('0');
    },
  );
});

it('multiplies, divides and prints 10,000 digits without holding up a wake-up', () => {
  const forms = [
    '(let* ((a (1- (expt 10 10000))) (b (expt 7 11833)) (c (* a b))) (and (= (floor c a) b) c))',
  ];
  const session = new Session(tight, { maxCycles, period: 5000 });
  const { latency, forms: results } = new Measurement(session, {
    forms,
    watchEvents: true,
  }).complete();
  expect(results[0].value).toBe(String((10n ** 10000n - 1n) * 7n ** 11833n));
  expect(latency.samples).toBeGreaterThan(3000);
  expect(latency.max).toBeLessThanOrEqual(1500);
});
