import { describe, expect, it } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { CycleLimitError, ProgramError, UsageError } from '../../src/host/errors.js';
import { replay, stepsBefore } from '../../src/host/replay.js';
import { Session } from '../../src/host/session.js';
import { Transcript } from '../../src/host/terminal.js';
import { MachineFault } from '../../src/machine/fault.js';
import { tight } from './images.js';
import { thrownBy } from './thrown.js';

describe('a session', () => {
  const transcript = new Transcript();
  const session = new Session(tight, {}, transcript);

  it('gives the values of a form as the machine prints them', () => {
    expect(session.evaluate('(list 1 "two" #t)').value).toBe('(1 "two" #t)');
    expect(session.evaluate('(values 1 2)').values).toEqual(['1', '2']);
    expect(session.evaluate('(values)').values).toEqual([]);
  });

  it('compiles each form only after running the one before', () => {
    session.load('(defmacro twice (x) `(* 2 ,x)) (defun double (x) (twice x))');
    expect(session.evaluate('(defun quadruple (x) (double (double x))) (quadruple 5)').value).toBe(
      '20',
    );
  });

  it('passes any character in both directions, and keeps the streams apart', () => {
    const form = '(block (princ "静🙂") (princ "é" *error-output*) (length "静🙂"))';
    expect(session.evaluate(form).value).toBe('2');
    expect(transcript).toEqual({ output: '静🙂', diagnostics: 'é' });
  });

  it('leaves reading, compiling and printing out of the cost', () => {
    const long = session.evaluate(`'(${'symbol '.repeat(200)})`);
    expect(long.net).toBeLessThan(100);
  });

  it('splits the cost into parts that add up', () => {
    const { cycles, net, kernel, gc, idle } = session.evaluate('(block (gc) (sleep-ms 5))');
    expect(Math.min(net, kernel, gc, idle)).toBeGreaterThan(0);
    expect(net + kernel + gc + idle).toBe(cycles);
  });

  it('reports an error with its backtrace and place, and goes on afterwards', () => {
    const source = '(defun inner (x) (1+ (car x)))\n(defun outer () (1+ (inner 5)))\n  (outer)';
    const error = thrownBy(() => session.load(source, 'bad.tao'));
    expect(error).toBeInstanceOf(ProgramError);
    expect(error.message).toMatch(
      /5 is not a list\n.*inner at bad.tao:1\n.*outer at bad.tao:2\n {2}at bad.tao:3:3$/,
    );
    expect(session.evaluate("(inner '(1))").value).toBe('2');
  });

  it('refuses a text with no form', () => {
    expect(() => session.evaluate(' ; nothing')).toThrow(/no form/);
  });

  it('sleeps between jobs, and wakes for the next', () => {
    expect(session.advance()).toBe('asleep');
    const { cycles } = session.machine.state;
    expect(session.advance()).toBe('asleep');
    expect(session.machine.state.cycles).toBe(cycles);
    expect(session.evaluate('(+ 1 2)').value).toBe('3');
  });

  it('is reproduced by a replay of its journal', () => {
    const { state } = session.machine;
    expect(replay(session, state.cycles).machine.state.hash()).toBe(state.hash());
  });

  it('takes one job at a time', () => {
    session.submit({ kind: 'evaluate', name: 'form', source: '(loop)' });
    expect(session.advance()).toBe('working');
    expect(() => session.evaluate('1')).toThrow(/not finished/);
  });
});

it('stops at the cycle limit', () => {
  const session = new Session(tight, { maxCycles: 1_000_000 });
  expect(() => session.evaluate('(loop)')).toThrow(CycleLimitError);
  expect(session.machine.state.cycles - 1_000_000).toBeLessThan(30);
});

it.each([
  [{ cells: 1000 }, /cons area must be a whole number from 16384/],
  [{ stackWords: 1000 }, /128K or 256K/],
  [{ memory: 2 ** 30 }, /main memory must be/],
  [{ memory: 2 ** 20 }, /too small/],
  [{ engine: 'steam' }, /fast or reference/],
  [{ period: 0.5 }, /period/],
  [{ seed: -1 }, /seed/],
])('refuses the settings %o', (settings, message) => {
  const error = thrownBy(() => new Session(tight, settings));
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
});

it("explains the kernel's own halts", () => {
  const romCells = Math.ceil((tight.rom.address + tight.rom.words.length / 2) / 2);
  const cramped = new Session(tight, { cells: 16384, memory: romCells + 16384 + 100 });
  expect(() => cramped.evaluate('1')).toThrow(/too small for the system/);
  expect(() => new Session({ ...tight, rom: undefined }).advance()).toThrow(/needs a boot ROM/);
});

describe('a bare microprogram', () => {
  it('writes to the console and halts', () => {
    const transcript = new Transcript();
    const image = assembleText('(routine reset (out 16 72) (out 16 -1) (halt 7))');
    const session = new Session(image, {}, transcript);
    expect(session.advance()).toBe('halted');
    expect([transcript.output, session.haltCode]).toEqual(['H\ufffd', 7]);
  });

  it('is not left idle for ever', () => {
    const session = new Session(assembleText('(routine reset (idle) (halt))'));
    expect(() => session.advance()).toThrow(/deadlock/);
  });

  it('has its last steps before a fault found again, an interrupt among them', () => {
    const image = assembleText(`
      (entry interrupt handler)
      (routine reset (out port.interrupt-mask interrupt.event) (idle) (halt))
      (routine handler (nop) (nop) (out 99 0) (resume))`);
    const session = new Session(image, { period: 100 });
    const fault = thrownBy(() => session.advance());
    const { handler } = image.symbols.labels;
    expect(fault).toBeInstanceOf(MachineFault);
    expect(stepsBefore(session, fault, 10)).toEqual([
      { cycle: 0, address: 0 },
      { cycle: 1, address: 1 },
      { cycle: fault.cycle - 2, address: handler },
      { cycle: fault.cycle - 1, address: handler + 1 },
    ]);
  });
});
