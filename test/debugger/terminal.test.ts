import { expect, it, vi } from 'vitest';
import { TERMS } from '../../src/debugger/tui/terms.js';
import { COUNTER } from './rig.js';
import { openScreen } from './screen.js';

const [UP, LEFT, HOME, CTRL_D, CTRL_O, CTRL_U, CTRL_Z] = [
  '\x1b[A',
  '\x1b[D',
  '\x1b[H',
  ...'\x04\x0f\x15\x1a',
];
const pasted = (text) => `\x1b[200~${text}\x1b[201~`;
const mouse = (button, column, row) => `\x1b[<${button};${column + 1};${row + 1}M`;
const click = (column, row) => `${mouse(0, column, row)}\x1b[<0;${column + 1};${row + 1}m`;
const rowOf = (text, pattern) => text.split('\n').findIndex((line) => pattern.test(line));
const PROMPT_ROW = 22;

it('takes forms of several lines in the Console, typed or pasted, and keeps digits', async () => {
  const { type, terminal } = await openScreen({});
  await type('742\r', /> 42 *\n42 /);
  await type('(list 1 ; one)\r"(" #\\(\r', /lisp> \(list 1 ; one\) *\n {6}"\(" #\\\( *\n/);
  await type(`3)${UP}${HOME}2 \r`, /\(1 2 "\(" #\\\( 3\)/);
  await type(
    pasted('; twice\r\n(defun twice (x)\r\n\t(* 2\tx))\r\n\r\n(twice 21)\r\n'),
    /\n42 *\n/,
    /twice 21/,
  );
  await type('(twice\n\t(+\t1 3))\n', /\n8 *\n/);
  await type(`(princ "日本語")${LEFT}${LEFT}`, /日本語/);
  const { active } = terminal.buffer;
  await vi.waitFor(() => expect([active.cursorX, active.cursorY]).toEqual([20, PROMPT_ROW]));
  await type('\x03\t', /Inspector/);
});

it('completes names', async () => {
  const { type } = await openScreen({
    source: '(defvar *tally* 5) (defun tally-up () 1) (defun tally-down () 2)',
  });
  await type('tbr\ttally-\t', /tally-down {2}tally-up/);
  await type('u\t\r', /Temporary breakpoint 1 is set in the function tally-up/);
  await type('p *tal\t\r', /\*tally\* = 5/);
  await type('b micro op-con\t', /b micro op-cons/);
  await type(`${CTRL_U}source package.js\t`, /source package\.json/);
  await type(`${CTRL_U}(tally-d\t`, /\(tally-down *\n/);
});

it('follows the mouse, and scrolls its log', async () => {
  const { type, text } = await openScreen({ image: COUNTER });
  const row = rowOf(text(), /\(push total\)/);
  await type(click(2, row), /● +\d+ +\(push total\)/);
  await type(click(2, row), /> delete 1/);
  await type(click(3, 23), /cycle 1 /);
  await type(click(text().indexOf('Stack'), 0), /Hardware stack/);
  await type(click(11, rowOf(text(), /^ {2}32 /)), /block 35: no owner/);
  await type(Array.from({ length: 30 }, (_, n) => `p ${n} + 100\r`).join(''), /= 129/);
  await type(mouse(64, 5, 20), /= 127/, /3 more lines/);
  await type(CTRL_O + HOME, /> delete 1/, /= 100/);
  await type('\x1b', /Hardware stack/, /= 129/);
});

it('hands a typed line to the program, and takes a list of commands', async () => {
  const options = {
    source: '(defun ask () (read-line () () :end))',
    forms: ['(list (ask) (ask))'],
  };
  const { type } = await openScreen({ ...options, input: { text: '', isOpen: true } });
  await type('b ask\rcommands\r', /\n> *\n end ends the list/);
  await type('silent\rc\rend\rc\r', /\ninput> /);
  await type(`12 > 3\r${CTRL_D}`, /\("12 > 3" :end\)/, /\(silent\)/);
});

it('gives the terminal up at Ctrl-Z, and takes it again', async () => {
  const states = [];
  const stateOf = ({ terminal, input }) => [
    terminal.buffer.active.type,
    terminal.modes.mouseTrackingMode,
    terminal.modes.bracketedPasteMode,
    input.isRaw,
  ];
  const screen = await openScreen({ image: COUNTER }, 80, 24, async () => {
    await vi.waitFor(() => expect(screen.terminal.buffer.active.type).toBe('normal'));
    states.push(stateOf(screen));
  });
  screen.input.write(CTRL_Z);
  await vi.waitFor(() => expect(states).toEqual([['normal', 'none', false, false]]));
  await screen.type('.', /cycle 1 /, /Registers/);
  expect(stateOf(screen)).toEqual(['alternate', 'vt200', true, true]);
});

it('shows a crowded stack by state, and every view explains its terms', async () => {
  const source = `(defun ready () 1)
    (defun crowd () (dotimes 3000 (task (make-process 30) (make-chore #'sleep-ms '(900)))) (ready))`;
  const { type, text, resize } = await openScreen({
    source,
    forms: ['(crowd)'],
    cells: 256 * 1024,
  });
  await type(
    'b ready\rc\r4',
    /[\d,]{5} processes have none/,
    /░ \d+ waiting/,
    /\n 448 (\S{8} ){7}/,
  );
  await resize(160, 50, /With the most blocks/);
  for (const [, name] of text()
    .split('\n')[0]
    .matchAll(/\d (\w+)/g)) {
    await type(click(text().indexOf(name), 0), ...TERMS[name]);
    expect(TERMS[name].filter(({ length }) => length > 80)).toEqual([]);
  }
});
