/** The commands for breakpoints and watchpoints. */

import { isPointer } from '../../inspect/atoms.js';
import type { Place } from '../../machine/place.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { valueAt } from '../expressions/names.js';
import type { Breakpoint } from '../stops/breakpoints.js';
import { type Location, locationOf } from '../stops/locations.js';
import { anyOf, atChanges } from '../stops/triggers.js';
import { type Line, styled } from '../text.js';
import { numberOf, wordsOf } from './arguments.js';
import type { Command } from './command.js';

function breakpointLine({ kind, number, location, condition, isEnabled }: Breakpoint): Line {
  const where = `${location.description}${condition ? ` if ${condition.text}` : ''}`;
  return [styled('notice', `${kind} ${number}`), ` is ${isEnabled ? 'set' : 'disabled'} ${where}`];
}

function add(
  core: Debugger,
  name: 'break' | 'watch',
  argument: string,
  locate: (text: string) => Location,
): void {
  const [, text = argument, condition] = /^(.*?)(?:^|\s)if(?:\s+|$)(.*)$/.exec(argument) ?? [];
  const kind = name === 'break' ? 'Breakpoint' : 'Watchpoint';
  const parts = { kind, command: `${name} ${argument}`, location: locate(text.trim()) } as const;
  core.output.print([breakpointLine(core.target.breakpoints.add(parts, condition))]);
}

/** A value that is no word of the machine is taken for an address; a pointer's, for its cell. */
function placesOf({ selection, session }: Debugger, text: string): Place[] {
  const [, cell] = /^cell\s+(.+)$/.exec(text) ?? [];
  const { word, place } = selection.evaluate(cell ?? text);
  if (place && cell === undefined) return [place];
  const isCell = cell !== undefined || isPointer(session.view, word);
  const addresses = isCell ? [word.data & ~1, word.data | 1] : [word.data];
  const places = addresses.map((index): Place => ({ store: 'memory', index }));
  for (const each of places) valueAt(session.view, each);
  return places;
}

function watchedLocation(core: Debugger, text: string): Location {
  const places = placesOf(core, text);
  const [{ store, index }] = places;
  const where = store === 'memory' ? `address ${index}` : `word ${index} of the hardware stack`;
  return {
    description: `on ${text}${store === 'register' ? '' : `, at ${where}`}`,
    scope: { ...core.selection.scope, call: undefined, process: undefined },
    trigger: () => anyOf(places.map(atChanges)),
  };
}

/** All of them, if none is named. */
function chosen({ target }: Debugger, argument: string): Breakpoint[] {
  const { breakpoints } = target;
  const numbers = wordsOf(argument).map((word) => numberOf(word, 'the number of a breakpoint'));
  return numbers.length === 0 ? breakpoints.list : numbers.map((each) => breakpoints.find(each));
}

function switching(name: 'enable' | 'disable'): Command {
  return {
    name,
    usage: '[N...]',
    summary: `${name} breakpoints; all of them if none is named`,
    run: (core, argument) => {
      for (const breakpoint of chosen(core, argument)) breakpoint.isEnabled = name === 'enable';
      core.target.breakpoints.disarm();
    },
  };
}

export const STOPPING: readonly Command[] = [
  {
    name: 'break',
    aliases: ['b'],
    usage: '[WHERE] [if CONDITION]',
    summary: 'stop at a function, in the microcode, or at an event',
    details: [
      'break fib                 a Lisp function or, failing that, a microcode label',
      'break micro suspend       a label such as shade:dropped, a probe or an address',
      'break barrier.mc:38       a line of microcode',
      'break                     the next microinstruction',
      'break cycle 500000        a cycle',
      'break switch [PID]        a switch to another process',
      'break phase [mark]        a change of the collector to off, mark or sweep',
      'break latency 300         a wake-up slower than this, in cycles or as 10us',
      'break fib if n == 3       any with a condition; see help expressions',
      'break %raise              any Lisp error, while its stack is still whole',
    ],
    run: (core, argument) => add(core, 'break', argument, (text) => locationOf(core.session, text)),
  },
  {
    name: 'watch',
    usage: 'WORD [if CONDITION]',
    summary: 'stop when a word of memory or stack, or a register, changes',
    details: [
      'watch x.car               a word of an object; likewise [4096] or *count*',
      'watch cell x              both words of the cell that x points to',
      'watch stack[sp + 2]       a word of the hardware stack, whoever may own it',
      'watch acc if new == 5     a register; old and new are its two values',
      'A change of flag counts too; "if new != old" leaves out a mark being set.',
    ],
    run: (core, argument) => {
      if (argument === '') throw new CommandError('say what to watch; see help watch');
      add(core, 'watch', argument, (text) => watchedLocation(core, text));
    },
  },
  {
    name: 'delete',
    aliases: ['d'],
    usage: '[N...]',
    summary: 'delete breakpoints; all of them if none is named',
    run: (core, argument) => core.target.breakpoints.delete(chosen(core, argument)),
  },
  switching('disable'),
  switching('enable'),
  {
    name: 'breakpoints',
    summary: 'list the breakpoints and watchpoints',
    run: ({ output, target }) => {
      const lines = target.breakpoints.list.map(breakpointLine);
      output.print(lines.length > 0 ? lines : [['There are no breakpoints.']]);
    },
  },
];
