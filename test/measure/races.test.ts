import { describe, expect, it } from 'vitest';
import { readSource } from '../../src/host/sources.js';
import { Counter } from '../../src/machine/codes.js';
import { planRace, runRace } from '../../src/measure/races/plan.js';
import { Racer } from '../../src/measure/races/racer.js';
import { tight } from '../host/images.js';

const SCENE = `
(defvar *top* (current-process))
(defvar *seen* ())
(defvar *ports* (multiple-value-list (make-mailbox)))
(defun post () (send-mail (first *ports*) 'letter))
(defun fetch () (receive-mail (second *ports*)))
(defun nothing () ())
(defun reverse (x) (error "the program's own"))`;

const files = [readSource('lost-update'), { name: 'scene.tao', source: SCENE }];
const racer = new Racer(tight, { files }, { cells: 64 * 1024 });

function race(form, handler, check, maxTrials) {
  return runRace(racer, { forms: [form].flat(), handler, check }, maxTrials);
}

/** Each as its value and its error. */
function endings(...words) {
  return race(...words).outcomes.map(({ value, error }) => [value, error]);
}

function plan(form, maxTrials, machine = racer) {
  machine.prepare({ forms: [form], handler: 'pay-interest', check: '*balance*' });
  return planRace(machine, maxTrials);
}

describe('the points', () => {
  it('give a lost update once for each byte code between the read and the store', () => {
    const [kept, lost] = race('(deposit 10)', 'pay-interest', '*balance*').outcomes;
    expect([kept.value, lost.value, lost.count]).toEqual(['111', '110', 4]);
    expect(endings('(safe-deposit 10)', 'safely-pay-interest', '*balance*')).toEqual([
      ['111', null],
    ]);
  });

  it('are all the places at which an event at any cycle is served', () => {
    const { cycles } = plan('(block (yield) (safe-deposit (length (make-list 3))))');
    const { machine, view } = racer.session;
    const { totals } = machine.state;
    let served: string | undefined;
    const [address] = view.layout.probe('event-served');
    // Stalls depend on where the interrupt struck, and the number of microinstructions does not.
    const stop = machine.observer.listenAt(address, () => {
      served ??= `${machine.state.cycles - totals[Counter.Stalls]} ${view.register('acc').data}`;
    });
    const placeOf = (cycle) => {
      served = undefined;
      racer.tryAt(cycle, 1e6);
      return served;
    };
    const everyCycle = Array.from({ length: cycles.at(-1) - cycles[0] }, (_, at) => cycles[0] + at);
    expect(new Set(cycles.map(placeOf))).toEqual(
      new Set([...everyCycle, cycles.at(-1)].map(placeOf)),
    );
    stop();
  });

  it('do not grow with the time for which the machine is idle', () => {
    const { cycles } = plan('(sleep-ms 20)');
    expect(cycles.at(-1) - cycles[0]).toBeGreaterThan(666_666);
    expect(cycles.length).toBeLessThan(2000);
  });

  it.each([
    ['a short form', '(dotimes 100 (deposit 1))'],
    ['a long one that sleeps', '(dotimes 3 (sleep-ms 20) (dotimes 2000 (deposit 1)))'],
  ])('of %s are sampled evenly, by the seed', (_, form) => {
    const all = plan(form).cycles;
    const { cycles, sampled } = plan(form, 40);
    const stretches = cycles.map((cycle) => Math.floor((40 * all.indexOf(cycle)) / all.length));
    expect([new Set(cycles).size, sampled]).toEqual([40, true]);
    expect(stretches.filter((at, index) => at < 0 || Math.abs(at - index) > 1)).toEqual([]);
    expect(plan(form, 40).cycles).toEqual(cycles);
  });

  it('are refused if there are too many', () => {
    expect(() => plan('(dotimes 400000 (deposit 1))')).toThrow('give --max-trials');
  });
});

describe('an outcome', () => {
  it("is the form's value by default, after the earlier forms, whatever the addresses", () => {
    const forms = [
      '(!*balance* 5)',
      '(deposit 1) (list *balance* "a\\"b" (make-semaphore)) ; note',
    ];
    const [[value, error], ...others] = endings(forms, 'make-semaphore');
    expect([value, error, others]).toEqual([expect.stringMatching(/^\(6 "a\\"b" #</), null, []]);
    expect(endings('(values)', 'nothing')).toEqual([[null, null]]);
  });

  it('waits for a handler that sleeps, and for a form that waits for the handler', () => {
    expect(endings('1', '(lambda () (sleep-ms 2) (deposit 1))', '*balance*')).toEqual([
      ['101', null],
    ]);
    expect(endings('(fetch)', 'post')).toEqual([['letter', null]]);
  });

  it('has the check after an abort, whose clean-ups have run', () => {
    const form = "(unwind-protect (deposit 1) (!*seen* 'cleaned))";
    const found = endings(form, '(lambda () (abort-chore *top*))', '(list *balance* *seen*)');
    expect(found).toContainEqual(['(100 cleaned)', 'the chore was aborted']);
    expect(found).toContainEqual(['(101 cleaned)', 'the chore was aborted']);
    expect(found.filter(([value]) => value === null)).toEqual([]);
  });

  it.each([
    ['the form', '(if *seen* (car 1) 0)', '(lambda () (!*seen* #t))', '2', '2', '1 is not a list'],
    ['the handler', '1', '(lambda () (car 2))', undefined, '1', '2 is not a list'],
    ['the check', '1', 'nothing', '(car 3)', null, '3 is not a list'],
    ['a halt', '1', '(lambda () (quit :code 4))', undefined, null, 'halted with code 4'],
    ['a deadlock of the form', '(fetch)', 'nothing', '5', '5', 'deadlock: the top level waits'],
    ['a deadlock of the handler', '1', 'fetch', undefined, '1', 'deadlock'],
    ['a handler that never ends', '1', '(lambda () (loop))', undefined, null, 'did not end'],
  ])('has the error of %s', (_, form, handler, check, value, error) => {
    expect(endings(form, handler, check, 8)).toContainEqual([
      value,
      expect.stringContaining(error),
    ]);
  });

  it.each([
    ['spins', '(loop)'],
    ['sleeps again and again', '(loop (sleep-ms 1000))'],
  ])('is that it did not end, if one event leaves a form that %s', (_, stuck) => {
    const form = `(block (!*seen* 0) (!*balance* 0) (!*seen* ()) (when (= *balance* 1) ${stuck}))`;
    const handler = '(lambda () (when *seen* (!*balance* 1)))';
    expect(endings(form, handler)).toEqual([
      ['()', null],
      [null, expect.stringContaining('did not end')],
    ]);
  });

  it('is the same after any other race, and a mistake in a form is thrown', () => {
    const before = race('(deposit 10)', 'pay-interest', '*balance*');
    expect(() => race('(deposit', 'nothing')).toThrow('-e:1:1');
    expect(() => race('1', 'nothing', ')')).toThrow('--check:1:1');
    expect(() => race('; nothing', 'nothing')).toThrow('no form');
    expect(() => race('1', 'absent')).toThrow('absent');
    expect(race('(deposit 10)', 'pay-interest', '*balance*')).toEqual(before);
  });
});
