/** The commands that say when a breakpoint stops the machine, and what is done at a stop. */

import { formatCount } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import type { Breakpoint } from '../stops/breakpoints.js';
import { countOf, numberOf, wordsOf } from './arguments.js';
import type { Command } from './command.js';

export const LATEST = '$bpnum';

export function breakpointCalled({ target: { breakpoints } }: Debugger, word: string): Breakpoint {
  if (word !== LATEST) return breakpoints.find(numberOf(word, 'the number of a breakpoint'));
  if (breakpoints.nextNumber === 1) throw new CommandError('no breakpoint has been set');
  return breakpoints.find(breakpoints.nextNumber - 1);
}

function ignore({ output }: Debugger, breakpoint: Breakpoint, count: number): void {
  const name = `${breakpoint.kind.toLowerCase()} ${breakpoint.number}`;
  breakpoint.ignoreCount = count;
  const passes = `Will ignore the next ${formatCount(count, 'crossing')} of ${name}.`;
  output.print([[count > 0 ? passes : `Will stop at the next crossing of ${name}.`]]);
}

/** For `continue N`, in either direction. */
export function ignoreCurrent(core: Debugger, argument: string): void {
  if (argument === '') return;
  const count = countOf(argument);
  const current = core.target.breakpoints.list.filter((each) =>
    core.lastStop?.hits.some(({ breakpoint }) => breakpoint.number === each.number),
  );
  if (current.length === 0) core.output.print([['Not stopped at a breakpoint; N is ignored.']]);
  for (const breakpoint of current) ignore(core, breakpoint, count - 1);
}

function condition(core: Debugger, argument: string): void {
  const [, word = '', text] = /^(\S*)\s*(.+)?$/s.exec(argument) ?? [];
  const breakpoint = breakpointCalled(core, word);
  core.target.breakpoints.setCondition(breakpoint, text);
  const effect = text === undefined ? 'is now unconditional' : `now stops only if ${text}`;
  core.output.print([[`${breakpoint.kind} ${breakpoint.number} ${effect}.`]]);
}

function undisplay({ reactions: { displays } }: Debugger, argument: string): void {
  const numbers = wordsOf(argument).map((word) => numberOf(word, 'the number of a display'));
  const missing = numbers.find((number) => !displays.has(number));
  if (missing !== undefined) throw new CommandError(`there is no display ${missing}`);
  if (numbers.length === 0) displays.clear();
  for (const number of numbers) displays.delete(number);
}

export const REFINING: readonly Command[] = [
  {
    name: 'condition',
    usage: 'N [CONDITION]',
    summary: 'give a breakpoint a condition, or take it away',
    run: condition,
  },
  {
    name: 'ignore',
    usage: 'N COUNT',
    summary: 'pass over a breakpoint COUNT times, in either direction',
    details: ['Only a crossing at which its condition holds is counted.'],
    run: (core, argument) => {
      const [word = '', ...count] = wordsOf(argument);
      ignore(core, breakpointCalled(core, word), numberOf(count.join(' '), 'a count'));
    },
  },
  {
    name: 'commands',
    usage: '[N...]',
    summary: 'run the lines up to "end" whenever a breakpoint stops',
    details: [
      'Without N, it is the latest. A first line "silent" hides the stop itself.',
      'A command that moves the machine ends the list; continue keeps the direction.',
    ],
    run: (core, argument) => {
      const breakpoints = wordsOf(argument || LATEST).map((word) => breakpointCalled(core, word));
      core.reactions.recording = { breakpoints, lines: [], depth: 1 };
    },
  },
  {
    name: 'display',
    usage: '[EXPRESSION]',
    summary: 'print a value now, and at each stop where it has one',
    run: ({ reactions, output }, text) => {
      if (text !== '') return reactions.addDisplay(text);
      if (reactions.displays.size > 0) return reactions.showDisplays();
      return output.print([['There are no displays.']]);
    },
  },
  {
    name: 'undisplay',
    usage: '[N...]',
    summary: 'delete displays; all of them if none is named',
    run: undisplay,
  },
];
