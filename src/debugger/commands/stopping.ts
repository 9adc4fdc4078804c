/** The commands for breakpoints and watchpoints. */

import { isPointer } from '../../inspect/atoms.js';
import type { Place } from '../../machine/place.js';
import { formatCount } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { valueAt } from '../expressions/names.js';
import { type Access, atAccesses } from '../stops/accesses.js';
import { type Breakpoint, titleOf } from '../stops/breakpoints.js';
import { atLocal, isInFrame } from '../stops/local-watch.js';
import { type Location, locationOf } from '../stops/locations.js';
import { anyOf, atChanges, type Trigger } from '../stops/triggers.js';
import { dim, type Line, styled } from '../text.js';
import { wordsOf } from './arguments.js';
import type { Command } from './command.js';
import { breakpointCalled } from './refining.js';

type Setter = 'catch' | 'break' | 'tbreak' | 'watch' | 'rwatch' | 'awatch';

const KINDS: Partial<Record<Setter, Breakpoint['kind']>> = {
  break: 'Breakpoint',
  tbreak: 'Breakpoint',
  catch: 'Catchpoint',
};

function breakpointLines(breakpoint: Breakpoint): Line[] {
  const { location, condition, isEnabled, ignoreCount, commands } = breakpoint;
  const where = `${location.description}${condition ? ` if ${condition.text}` : ''}`;
  return [
    [styled('notice', titleOf(breakpoint)), ` is ${isEnabled ? 'set' : 'disabled'} ${where}`],
    ...(ignoreCount > 0 ? [[`  ignores its next ${formatCount(ignoreCount, 'crossing')}`]] : []),
    ...commands.map((line) => [dim(`    ${line}`)]),
  ];
}

/** What depends on the present place or cycle is spelled out, so that it can be set again. */
function lasting(text: string, { cycle, addresses }: Location): string {
  if (cycle !== undefined) return `cycle ${cycle}`;
  return text === '' && addresses ? `micro ${addresses[0]}` : text;
}

export function add(
  core: Debugger,
  name: Setter,
  argument: string,
  locate: (text: string) => Location,
): void {
  const [, text = argument, condition] = /^(.*?)(?:^|\s)if(?:\s+|$)(.*)$/s.exec(argument) ?? [];
  const kind = KINDS[name] ?? 'Watchpoint';
  const location = locate(text.trim());
  if (location.sourceLine || name === 'catch') core.selection.prefersSource = true;
  const command = `${name} ${lasting(text.trim(), location)}`;
  const parts = { kind, command, location, isTemporary: name === 'tbreak' } as const;
  core.output.print(breakpointLines(core.target.breakpoints.add(parts, condition)));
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

/** Without `accesses`, it is a change that stops the machine. */
function watchedLocation(core: Debugger, text: string, accesses?: readonly Access[]): Location {
  const sense = (place: Place): Trigger =>
    accesses ? atAccesses(place, accesses) : atChanges(place);
  const what = accesses ? `${accesses.map((each) => `${each}s`).join(' and ')} of ` : '';
  const places = placesOf(core, text);
  const [{ store, index }] = places;
  const where = store === 'memory' ? `address ${index}` : `word ${index} of the hardware stack`;
  const { process, call } = core.selection;
  const local = core.lisp.localCalled(text);
  const onLocal =
    process && call && local && isInFrame(local) && atLocal({ process, call, local }, sense);
  return {
    description: `on ${what}${text}${store === 'register' ? '' : `, at ${where}`}`,
    scope: { ...core.selection.scope, call: undefined, process: undefined },
    trigger: () => onLocal || anyOf(places.map(sense)),
  };
}

/** If none is named, all that the user has set. */
function chosen(core: Debugger, argument: string): Breakpoint[] {
  const named = wordsOf(argument).map((word) => breakpointCalled(core, word));
  return named.length === 0
    ? core.target.breakpoints.list.filter(({ number }) => number > 0)
    : named;
}

function watch(name: Setter, accesses?: readonly Access[]): Command['run'] {
  return (core, argument) => {
    if (argument === '') throw new CommandError(`say what to watch; see help ${name}`);
    add(core, name, argument, (text) => {
      const [, stored] =
        (name === 'watch' && /^store\s+(?![-+*/&|^<>=!]+\s)(.+)$/.exec(text)) || [];
      return stored
        ? watchedLocation(core, stored, ['store'])
        : watchedLocation(core, text, accesses);
    });
  };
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
      'break orders.lisp:12      a line of Lisp',
      'break micro suspend       a label such as shade:dropped, a probe or an address',
      'break barrier.mc:38       a line of microcode',
      'break                     the next microinstruction',
      'break cycle 500000        a cycle',
      'break switch [PID]        a switch to another process',
      'break phase [mark]        a change of the collector to off, mark or sweep',
      'break latency 300         a wake-up slower than this, in cycles or as 10us',
      'break fib if n == 3       any with a condition; see help expressions',
      'break fib if (evenp n)    or with a Lisp form for one',
      'break %raise              any Lisp error, while its stack is still whole',
    ],
    run: (core, argument) => add(core, 'break', argument, (text) => locationOf(core.session, text)),
  },
  {
    name: 'tbreak',
    usage: '[WHERE] [if CONDITION]',
    summary: 'as break, but its first stop deletes it',
    run: (core, argument) =>
      add(core, 'tbreak', argument, (text) => locationOf(core.session, text)),
  },
  {
    name: 'watch',
    usage: 'WORD [if CONDITION]',
    summary: 'stop when a word of memory or stack, or a register, changes',
    details: [
      'watch total               a variable of the selected call, until that ends',
      'watch x.car               a word of an object; likewise [4096] or *count*',
      'watch cell x              both words of the cell that x points to',
      'watch stack[sp + 2]       a word of the hardware stack, whoever may own it',
      'watch acc if new == 5     a register; old and new are its two values',
      'watch store *count*       any store, even of the value that is there',
      'A change of flag counts too; "if new != old" leaves out a mark being set.',
    ],
    run: watch('watch'),
  },
  {
    name: 'rwatch',
    usage: 'WORD [if CONDITION]',
    summary: 'stop when a word is read',
    details: [
      'An assignment reads the word first, for its flag.',
      'The collector reads too; "if pid != 0" leaves its processes out.',
    ],
    run: watch('rwatch', ['read']),
  },
  {
    name: 'awatch',
    usage: 'WORD [if CONDITION]',
    summary: 'stop when a word is read or stored into, changed or not',
    run: watch('awatch', ['read', 'store']),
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
      const lines = target.breakpoints.list.flatMap(breakpointLines);
      output.print(lines.length > 0 ? lines : [['There are no breakpoints.']]);
    },
  },
];
