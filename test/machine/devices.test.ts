import { describe, expect, test } from 'vitest';
import { Counter } from '../../src/machine/codes.js';
import { snippet } from './rig.js';

const UNMASK = '(out port.interrupt-mask interrupt.event)';
const handler = (body) => `(routine handler ${body}) (entry interrupt handler)`;
const COUNTING_HANDLER = handler(`(set x cycles) (out port.interrupt-pending -1)
  (set z (in port.event-take)) (& (set y (+ y z)) (resume))`);

describe('hap', () => {
  test('microcode raises and clears its own bits, but not that of the stack', () => {
    const rig = snippet('(set hap #b11001) (set x hap) (set hap-clear 8) (set y hap)').run();
    expect([rig.data('x'), rig.data('y')]).toEqual([24, 16]);
  });

  test('the timer raises it on the very cycle', () => {
    const rig = snippet(`(out port.timer 20) (set x (in port.timer))
      (loop (until (& (set y cycles) hap?))) (set z hap)`).run();
    expect(['x', 'y', 'z'].map((name) => rig.data(name))).toEqual([19, 20, 2]);
  });

  test('the host raises the channel', () => {
    const rig = snippet('(idle) (halt hap)');
    expect(rig.machine.run(100)).toBe('asleep');
    rig.machine.frontEnd.raiseChannel();
    expect(rig.run().haltCode).toBe(4);
  });

  test('an idle wait is skipped, and counted apart', () => {
    const { machine, state } = snippet('(out port.timer #x40000000) (idle)');
    expect(machine.run(Infinity)).toBe('halted');
    expect([state.cycles, state.idleCycles]).toEqual([2 ** 30 + 1, 2 ** 30 - 2]);
  });
});

describe('micro-interrupts', () => {
  test('one comes between two microinstructions, and costs only its handler', () => {
    const rig = snippet(`${UNMASK} (repeat 9 (set p (+ p 1)))`, COUNTING_HANDLER);
    rig.machine.run(5);
    rig.machine.frontEnd.raiseEvent();
    rig.run();
    expect([rig.data('x'), rig.data('y'), rig.data('p'), rig.state.cycles]).toEqual([5, 1, 9, 15]);
  });

  test('it waits for a slow microinstruction to end', () => {
    const rig = snippet(`${UNMASK} (repeat 9 (do (/ p p)))`, COUNTING_HANDLER);
    rig.machine.frontEnd.startEvents(4);
    expect(rig.machine.run(18)).toBe('limit');
    expect(rig.data('x')).toBe(17);
  });

  test('a masked one stays pending', () => {
    const rig = snippet(`(set p (in port.interrupt-pending)) (nop) ${UNMASK}`, COUNTING_HANDLER);
    rig.machine.frontEnd.raiseEvent();
    expect([rig.run().data('p'), rig.data('x')]).toEqual([1, 3]);
  });

  test('the handler is not interrupted, but runs again if the line is still raised', () => {
    const again = handler('(set x (+ x micro-depth)) (when (= x 3) (halt micro-depth)) (resume)');
    const rig = snippet(UNMASK, again);
    rig.machine.frontEnd.raiseEvent();
    expect([rig.run().haltCode, rig.state.cycles]).toEqual([1, 10]);
  });

  test('with no handler it is a fault', () => {
    const rig = snippet(UNMASK);
    rig.machine.frontEnd.raiseEvent();
    expect(() => rig.run()).toThrow('a micro-interrupt has no microcode');
  });
});

describe('counters', () => {
  test('the ports read them', () => {
    const counter = (index) => `(push (in (+ port.first-counter ${index})))`;
    const rig = snippet(`(read p) (read p) (read p) (goto-if hap? reset)
      ${[0, 1, 2, 3, 4, 5].map(counter).join(' ')}`).run();
    expect([5, 4, 3, 2, 1, 0].map((offset) => rig.stackWord(offset)[0])).toEqual([
      15, 2, 1, 0, 1, 11,
    ]);
  });

  test('the overflow of the cycle counter ends an idle wait', () => {
    const rig = snippet('(out port.interrupt-mask 2) (idle)', handler('(halt cycles)'));
    expect(rig.machine.run(Infinity)).toBe('halted');
    expect([rig.haltCode, rig.state.cycles]).toEqual([0, 2 ** 32 + 1]);
  });

  test('each overflows on a line of its own', () => {
    const rig = snippet(
      '(out port.interrupt-mask -1) (loop (& (set x (+ x 1)) (goto-if hap? reset)) (nop))',
      handler('(set y (in port.interrupt-pending)) (halt)'),
    );
    rig.state.totals[Counter.BranchesNotTaken] = 2 ** 32 - 7;
    expect([rig.run().data('x'), rig.data('y')]).toEqual([7, 2 << Counter.BranchesNotTaken]);
  });
});

describe('the front-end processor', () => {
  function eventTimes(seed, slice) {
    const { machine, state } = snippet(`${UNMASK} (loop (idle))`, COUNTING_HANDLER);
    const times: number[] = [];
    machine.frontEnd.host = { ...machine.frontEnd.host, eventsTaken: (at) => times.push(at) };
    machine.frontEnd.seedEvents(seed);
    machine.frontEnd.startEvents(1000);
    while (state.cycles < 10_500) machine.run(Math.min(10_500, state.cycles + slice));
    return { times, hash: state.hash() };
  }

  test('events keep their period, each late by under a tenth of it', () => {
    const { times } = eventTimes(1, Infinity);
    expect(times.map((time) => Math.floor(time / 100))).toEqual(
      Array.from({ length: 10 }, (_, index) => 10 * (index + 1)),
    );
    expect(eventTimes(2, Infinity).times).not.toEqual(times);
  });

  test('how a run is cut into calls makes no difference', () => {
    expect(eventTimes(1, 7)).toEqual(eventTimes(1, Infinity));
  });

  test('waiting events are taken together, with the stamp of the oldest', () => {
    const rig = snippet(`(repeat 6 (nop)) (set x (in port.event-take))
      (set y (in port.event-stamp)) (set z (in port.event-take))`);
    for (const cycle of [2, 4]) {
      rig.machine.run(cycle);
      rig.machine.frontEnd.raiseEvent();
    }
    rig.run();
    expect(['x', 'y', 'z'].map((name) => rig.data(name))).toEqual([2, 2, 0]);
  });

  test('the host answers the ports from 16 up', () => {
    const rig = snippet('(set x (in 17)) (out 16 x)');
    const written: number[] = [];
    rig.machine.frontEnd.host = {
      input: (port) => port + 1,
      output: (port, value) => written.push(port, value) > 0,
    };
    expect([rig.timings(), written]).toEqual([
      [1, 1],
      [16, 18],
    ]);
  });
});
