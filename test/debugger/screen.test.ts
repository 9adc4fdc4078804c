import { describe, expect, it, vi } from 'vitest';
import { COUNTER, LEAVES } from './rig.js';
import { openScreen } from './screen.js';

const [UP, DOWN, RIGHT, END, PAGE_DOWN] = ['\x1b[A', '\x1b[B', '\x1b[C', '\x1b[F', '\x1b[6~'];
const [CTRL_C, CTRL_D, CTRL_P, BACKSPACE] = ['\x03', '\x04', '\x10', '\x7f'];
const TREE = { source: LEAVES, forms: ['(count-leaves 9)'], period: 2000 };

describe('at 80 by 24', () => {
  it('shows code and registers, and steps both ways at a key', async () => {
    const { type, highlighted, text } = await openScreen(TREE);
    await type('break count-leaves if height == 7\r>', /─ count-leaves ─/, /0▶arguments 1/);
    expect(text()).toMatch(/arguments\.mc:\d+ {2}op-arguments/);
    expect(text()).toMatch(/a nargs {2}b operand/);
    expect(text()).toMatch(/psw 0x0 {2}hap none {2}micro-stack empty/);
    expect(text()).toMatch(/fn +code count-leaves/);
    const [stopped] = /cycle [\d,]+ +[\d.]+ ms/.exec(text());
    await type('set acc = 99\r', /acc = 99/, /acc +fixnum 99/);
    await type('.', /1▶local 2/);
    await type('\r', /acc +fixnum 7/);
    expect(highlighted()).toContain('fixnum 7');
    expect(highlighted()).not.toContain('code');
    await type(',,', /0▶arguments 1/, /\d+ back ━+●/, stopped);
  });

  it('reaches every view by the key that it shows', async () => {
    const { type, text } = await openScreen(TREE);
    await type('b count-leaves if height == 3\rc\r', /height=3/);
    expect(text()).toMatch(
      /^1 Code 2 Calls 3 Processes 4 Stack 5 Heap 6 Latency 7 Console 8 Inspect 9 Source/,
    );
    await type('2', /#0 {2}count-leaves \(height=3\)/, /#1 {2}report-leaves \(parent=/);
    await type(DOWN, /Frame of report-leaves/, /height = fixnum 3/);
    await type(
      '3',
      /\d+ processes: \d+ ready, \d+ waiting/,
      /1 +20 waiting .* resident count-leaves +receive-port@/,
    );
    await type(
      '\r',
      /Process 1, priority 20, waiting on receive-port/,
      /count-leaves \(height=9\)/,
    );
    await type(`3${END}`, /ready .* none yet/);
    await type('4', /of 512 blocks/, /block \d+: process \d+, at sp; dirty since swap [01]{4}/);
    await type('\t', /phase off/, /cells +vectors/, /▒+·+/, /[\d,]+ free/);
    await type('6', /\d+ wake-ups, 0 missed/, /█{20}/);
    await type('8', /inspect EXPRESSION/);
    await type('?', /more lines/, /Ctrl-C/);
    await type(PAGE_DOWN + END, /leave the debugger/);
  });

  it('takes Lisp at the console, and lets none of its output command the terminal', async () => {
    const { type, highlighted, text } = await openScreen({});
    await type('7(list "日本語" (+ 1 2))\r', /\n\("日本語" 3\) *\n/, /lisp> /);
    await type('(princ (list-to-string (list (code-char 27) #\\[ #\\2 #\\J)))\r', /\n·\[2J/);
    expect(text()).toContain('1 Code');
    await type('(car 5)\r', /5 is not a list/);
    await type(`(defvar *v* '(a (b c) d))\r:inspect *v*\r`, /Inspector/, /\(a \(b c\) d\)/);
    await type(DOWN + RIGHT, /focus 1 at/);
    expect(highlighted()).toBe('(b c)');
    await type(DOWN + UP + RIGHT, /focus 2 at/);
    expect(highlighted()).toBe('d');
  });

  it('keeps drawing during a run, which Ctrl-C stops', async () => {
    const { type } = await openScreen({ forms: ['(loop (make-list 999))'], maxCycles: 1e11 });
    await type('>', / running /);
    await type('5', /[1-9]\d* collections?/);
    await type(CTRL_C, /Interrupted/, / stopped /);
    await type(
      'break phase sweep\rc\rgoto +40000\r',
      /phase sweep/,
      /·▶|▒▶|▶ sweeper/,
      /> goto \+40000/,
    );
  });

  it('answers a mistake, and lets the line be put right', async () => {
    const { type, tui } = await openScreen({ image: COUNTER });
    await type('step 3x\r', /"3x" is not a count/);
    expect(tui.core.session.machine.state.cycles).toBe(0);
    await type(
      `${CTRL_P}${BACKSPACE}\r`,
      /cycle 3 /,
      /▶ +\(set reset:total/,
      /micro-stack reset\+3/,
    );
    await type('reverse-s\t\r', /cycle 2 /);
    for (const key of '234567\t') await type(key, /3 Processes/);
    await type('3', /Nothing to show: this microcode has no Lisp/);
    await type('4', /block 0: no owner, at sp/);
  });
});

it('follows a resize, and shows more on a large screen', async () => {
  const { type, resize, text } = await openScreen({ forms: ['1'] });
  await type('start\r', /a form/);
  expect(text()).not.toContain('Calls of process 1');
  await resize(
    160,
    50,
    /Calls of process 1/,
    /Frame of a form/,
    /ready-low/,
    /\n\(silent\).*\n.*step.*$/,
  );
  await resize(20, 5, /1 Code/, /\(silent\)/);
  for (const key of '234567\t') await type(key, /1 Code/);
  await resize(80, 24, /Inspector/, /\n\(silent\).*\n.*step.*$/);
});

it.each(['quit\r', CTRL_D])('gives the terminal back on %j', async (keys) => {
  const { terminal, input, ended } = await openScreen({ image: COUNTER });
  expect([terminal.buffer.active.type, input.isRaw]).toEqual(['alternate', true]);
  input.write(keys);
  await ended;
  await vi.waitFor(() => expect(terminal.buffer.active.type).toBe('normal'));
  expect(input.isRaw).toBe(false);
});
