import { describe, expect, it } from 'vitest';
import { COUNTER, debug, example, LEAVES } from './rig.js';

const FIBONACCI = { source: example('fibonacci'), forms: ['(fibonacci 21)'] };

describe('a breakpoint', () => {
  it('stops at every call of a function, the same ones in either direction', async () => {
    const { run, cycle } = await debug(FIBONACCI);
    await run('break fibonacci if index == 17');
    const calls = [];
    while ((await run('continue')).includes('fibonacci (index=17)')) calls.push(cycle());
    expect(calls).toHaveLength(5);
    for (const call of calls.reverse()) {
      await run('reverse-continue');
      expect(cycle()).toBe(call);
    }
    expect(await run('reverse-continue')).toContain('history starts here');
  });

  it('that is not hit leaves a run in translated code, as does a watchpoint', async () => {
    const { core, run, cycle } = await debug(FIBONACCI);
    await run(
      'start',
      'break fibonacci if index > 30',
      'break micro op-add if acc < 0',
      'break length',
    );
    await run(
      'watch [variable.deadlocked]',
      'watch stack[-4000]',
      'break cycle +100000',
      'continue',
    );
    const { accelerator } = core.session.machine;
    const [start, translated] = [cycle(), accelerator.translatedCycles];
    await run('break cycle +500000', 'continue');
    expect((accelerator.translatedCycles - translated) / (cycle() - start)).toBeGreaterThan(0.9);
  });

  it('waits for a function to be defined, and follows it when it is defined again', async () => {
    const forms = ['(defun twice (a) (* 2 a)) (twice 4)', '(defun twice (b a) a) (twice 1 4)'];
    const { run } = await debug({ forms });
    expect(await run('break twice if a == 4')).toContain('once it is defined');
    expect(await run('continue')).toContain('twice (a=4)');
    await run('delete', 'break twice if a == 4');
    expect(await run('continue')).toContain('twice (b=1, a=4)');
  });

  it('prefers a function to a label of the same name', async () => {
    const { run } = await debug({ source: '(defun suspend () 1)' });
    expect(await run('break suspend')).toContain('in the function suspend');
    expect(await run('break micro suspend')).toMatch(/at kernel\/.*\.mc:\d+, in suspend/);
  });

  it('stops at a switch, a phase, a slow wake-up and an error', async () => {
    const forms = ['(block (gc) (car 5))'];
    const { run, value } = await debug({ forms, period: 5000 });
    await run('start', 'break switch 2', 'continue');
    expect(await value('pid')).toBe('2');
    const [, latency] = /it takes (\d+) cycles/.exec(
      await run('delete', 'break latency 90', 'continue'),
    );
    expect(Number(latency)).toBeGreaterThan(90);
    await run('delete', 'goto 0', 'break phase');
    for (const phase of ['mark', 'sweep', 'off']) {
      expect(await run('continue', 'heap')).toMatch(new RegExp(`^phase ${phase}`));
    }
    expect(await run('break %raise', 'continue', 'backtrace')).toMatch(/#0 {2}%raise.*5/s);
    expect(await run('continue')).toContain('5 is not a list');
  });

  it('can be disabled, and stops when its condition cannot be worked out', async () => {
    const { run } = await debug(FIBONACCI);
    await run('break fibonacci', 'break fibonacci if index.car', 'disable 1');
    expect(await run('continue')).toMatch(
      /^Breakpoint 2.*\n.*condition failed: fixnum 21 has no car/,
    );
    expect(await run('info breakpoints')).toMatch(/1 is disabled.*\n.*2 is set/);
  });
});

describe('a watchpoint', () => {
  it('finds who wrote a word, even if it was put back at once', async () => {
    const source = `${example('fibonacci')} (defvar *cell* (list 0))
      (defun flicker () (!(car *cell*) 7) (!(car *cell*) 0))`;
    const forms = ['(block (dotimes 2000 (flicker)) (fibonacci 18))'];
    const { run } = await debug({ source, forms });
    await run('continue', 'watch *cell*.car');
    expect(await run('reverse-continue')).toMatch(
      /old value: 7\n.*new value: 0\n.*op-set-car.*\n.*in flicker/,
    );
    expect(await run('reverse-continue')).toMatch(/old value: 0\n.*new value: 7/);
    expect(await run('continue')).toMatch(/old value: 0\n.*new value: 7/);
  });
});

describe('stepping', () => {
  const source = `(defun leaf (x) (1+ x))
    (defun spread (a b c) (+ a (leaf b) c))
    (defun tail (x) (spread x 2 3))
    (defun thrower (x) (1+ (throw 'out x)))
    (defun outer () (list (leaf 1) (tail 4) (catch 'out (thrower 9))))`;

  it('goes by byte codes, into calls, over them and out of them', async () => {
    const { run } = await debug({ source, forms: ['(outer)'] });
    const here = async () => /▶(.*)/.exec(await run('disassemble'))[1];
    await run('break outer', 'continue', 'stepb 2');
    expect(await here()).toBe('call-1 leaf');
    await run('next');
    expect(await here()).toBe('push-small 4');
    expect(await run('stepc')).toContain('in tail (x=4)');
    expect(await run('finish')).toMatch(/^\$acc = 10\n.*in outer/);
    expect(await run('stepc')).toContain('in thrower (x=9)');
    expect(await run('finish')).toMatch(/^\$acc = 9\n.*in outer/);
  });

  it('stays with its process while others run', async () => {
    const { run } = await debug({
      source: LEAVES,
      forms: ['(count-leaves 8)'],
    });
    const [, pid] = /process (\d+)/.exec(
      await run('break count-leaves if height == 5', 'continue'),
    );
    expect(await run('delete', 'finish')).toMatch(
      new RegExp(`= 8\n.*process ${pid}, in report-leaves`),
    );
  });
});

describe('a bare microprogram', () => {
  it('has breakpoints, watchpoints and steps', async () => {
    const { run, value } = await debug({ image: COUNTER });
    expect(await run('break counter.mc:6 if total == 9', 'continue')).toContain(
      '(write address total)',
    );
    expect(await run('watch [100]', 'continue')).toMatch(/old value: 6\n.*new value: 9/);
    expect(await run('delete', 'watch stack[-5]', 'continue')).toMatch(
      /new value: 15\n.*\(push total\)/,
    );
    expect(await run('delete', 'watch sp', 'continue')).toMatch(/old value: -5\n.*new value: -6/);
    await run('delete', 'break add-three', 'continue', 'delete');
    expect(await run('backtrace')).toMatch(/^µ0 .*add-three\nµ1 .*reset\+3/);
    expect(await run('finish')).toContain('(write address total)');
    await run('next 4');
    expect(await value('total')).toBe('24');
    expect(await run('x stack[sp] 2')).toBe('stack[-7]  21\nstack[-6]  18\n');
  });

  it('stops before a fault, and can be mended and go on', async () => {
    const { run, hash, cycle } = await debug({ image: COUNTER });
    expect(await run('continue')).toMatch(
      /^!.*machine fault: address -1 .*\n.*\n.*\(read address\)/s,
    );
    const [atFault, faultCycle] = [hash(), cycle()];
    await run('continue', 'reverse-step 3', `goto ${faultCycle}`);
    expect(hash()).toBe(atFault);
    expect(await run('set address = 100', 'continue')).toContain('halted with code 0');
    await expect(run('processes')).rejects.toThrow('no Lisp and no processes');
  });
});
