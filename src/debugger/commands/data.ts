/** The commands that read and change single words. */

import { rawText } from '../../inspect/atoms.js';
import { Operand } from '../../machine/codes.js';
import { refillCode } from '../../machine/memory-port.js';
import { writePlace } from '../../machine/place.js';
import { TAG_FLAG } from '../../machine/timing.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { deadLocalIn } from '../micro-locals.js';
import { inspectorPanel } from '../panels/inspector.js';
import { wordLine } from '../panels/words.js';
import { FOCUS_MOVES } from '../selection.js';
import { wordText } from '../stop-report.js';
import { dim, linesOf } from '../text.js';
import { choiceOf, countOf, wordsOf } from './arguments.js';
import type { Command } from './command.js';

const WORDS_SHOWN = 8;
const MOST_WORDS_SHOWN = 10_000;
const INSPECTOR_ROWS = 14;

function print({ selection, session, output, lisp }: Debugger, argument: string): void {
  const [, inHex, text = ''] = /^(\/x\s*)?(.*)$/s.exec(argument) ?? [];
  if (lisp.isForm(text)) {
    const { values, output: written } = lisp.evaluate(text);
    const printed = values.map((value) => value.text).join(', ') || 'no value';
    output.print([
      ...(written ? linesOf(written.replace(/\n$/, '')) : []),
      [dim(`${text} = `), printed],
    ]);
    return;
  }
  const death = lisp.localCalled(text) ? undefined : deadLocalIn(session, selection.scope, text);
  if (death) {
    output.print([[dim(`${text} = ${death}`)]]);
    return;
  }
  const { word } = selection.evaluate(text);
  const hex = `0x${(word.data < 0 ? word.data >>> 0 : word.data).toString(16)}`;
  output.print([
    [dim(`${text} = `), inHex ? hex : (lisp.fullText(word) ?? wordText(session.view, word))],
  ]);
}

function examine({ selection, session, output }: Debugger, argument: string): void {
  const [, before, text = '', after] =
    /^(?:\/(\d+)[a-z]*\s+)?(.*?)(?:(?<=[\w)\]*])[\s,]+(\d+))?$/.exec(argument) ?? [];
  const count = countOf(before ?? after ?? String(WORDS_SHOWN));
  if (count > MOST_WORDS_SHOWN) throw new CommandError(`x shows at most ${MOST_WORDS_SHOWN} words`);
  const [, store, inside] = /^(stack)?\[([^[\]]*)\]$/.exec(text) ?? [];
  const first = selection.evaluate(inside ?? text).word.data;
  const lines = Array.from({ length: count }, (_, offset) => {
    const name = `${store ?? ''}[${first + offset}]`;
    if (offset > 0 && store && first < 0 && first + offset >= 0) return [];
    return [wordLine(session.view, name, selection.evaluate(name).word)];
  });
  output.print(lines.flat());
}

function set(core: Debugger, argument: string): void {
  const { selection, session } = core;
  const assignment = argument.replace(/^var(iable)?\s+(?!=)/, '');
  const [, left, right] =
    /^(.+?)\s*=\s*(.+)$/.exec(assignment) ?? /^(\S+)\s+(.+)$/.exec(assignment) ?? [];
  if (left === undefined) throw new CommandError('write it as set WORD = VALUE');
  const { place, word: old } = selection.evaluate(left);
  if (!place) throw new CommandError(`${left} is not a register or a word of memory or the stack`);
  const { word } = selection.evaluate(right);
  if (word.data < -(2 ** 31) || word.data >= 2 ** 32) {
    throw new CommandError(`${rawText(session.view, word)} does not fit 32 bits`);
  }
  const isPc = place.store === 'register' && place.index === Operand.Pc;
  const tag = (isPc ? old.type : word.type) | (old.flag ? TAG_FLAG : 0);
  const { state } = session.machine;
  core.edit(() => {
    writePlace(state, place, { data: word.data | 0, tag });
    if (isPc) refillCode(state);
  });
  core.output.print([[dim(`${left} = `), wordText(session.view, session.view.wordAt(place))]]);
}

function showInspector(core: Debugger): void {
  core.output.printView('Inspect', () => inspectorPanel(core, core.output.width, INSPECTOR_ROWS));
}

export const DATA: readonly Command[] = [
  {
    name: 'print',
    aliases: ['p'],
    usage: 'EXPRESSION',
    details: ['print (FORM) runs Lisp in the selected call, on a copy of the machine.'],
    summary: 'show a value; print/x in hexadecimal; see help expressions',
    run: print,
  },
  {
    name: 'x',
    usage: 'ADDRESS [N]',
    summary: 'show N words of memory, or of the stack from stack[ADDRESS]',
    details: ['x/N ADDRESS is the same. A star marks a word whose flag is set.'],
    run: examine,
  },
  {
    name: 'set',
    usage: 'WORD = VALUE',
    summary: 'change a register, or a word of memory or the stack',
    details: [
      'The word keeps its flag, and no write barrier runs.',
      'A change in the past starts a new future: all that came later is forgotten.',
    ],
    run: set,
  },
  {
    name: 'inspect',
    usage: 'EXPRESSION',
    summary: 'look into a word, in most detail around a focus',
    details: ['? is an atom left out, % a list, and …9 nine such items. See help focus.'],
    run: (core, argument) => {
      core.selection.inspect(argument, core.selection.evaluate(argument));
      showInspector(core);
    },
  },
  {
    name: 'focus',
    usage: 'MOVE [N]',
    summary: `move the focus: ${FOCUS_MOVES.join(', ')}`,
    repeats: true,
    run: (core, argument) => {
      const [move = '', count = ''] = wordsOf(argument);
      if (!core.selection.inspection) throw new CommandError('nothing is being inspected');
      core.selection.moveFocus(choiceOf(move, FOCUS_MOVES), countOf(count));
      showInspector(core);
    },
  },
  {
    name: 'interrupt',
    summary: 'raise an external event at this cycle',
    run: (core) => {
      const { frontEnd, state } = core.session.machine;
      core.edit(() => frontEnd.raiseEvent());
      core.output.print([[`An event is raised at cycle ${state.cycles}.`]]);
    },
  },
  {
    name: 'hash',
    summary: 'print the cycle, and a hash of the whole state of the machine',
    run: ({ session, output }) => {
      const { state } = session.machine;
      output.print([[`cycle ${state.cycles} hash ${state.hash()}`]]);
    },
  },
];
