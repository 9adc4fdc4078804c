/** All the commands, how a line picks one, and their help. */

import { CommandError } from '../errors.js';
import { dim, type Line, styled } from '../text.js';
import { preferReleased } from './abbreviations.js';
import { CATCH } from './catching.js';
import type { Command } from './command.js';
import { DATA } from './data.js';
import { FILES } from './files.js';
import { commandAtLevel, type Level, LINES } from './lines.js';
import { PROGRAM } from './program.js';
import { REFINING } from './refining.js';
import { RUNNING } from './running.js';
import { STOPPING } from './stopping.js';
import { TRACE } from './tracing.js';
import { UNTIL } from './until.js';
import { VIEWS } from './views.js';

const NAME_WIDTH = 17;

const EXPRESSIONS = [
  '42  0x2a  ()  #t          numbers and constants',
  "'fib  #'fib               a symbol; its function",
  'n  *count*                a variable of the selected call; a global',
  'acc  sp  r12  shade:word  a register or local; $acc if an argument hides it',
  'type.cons  table.ready    any constant or label of the image',
  'cycle  pid  micro-pc      the present cycle, process and microinstruction',
  '[4096]  stack[sp + 1]     a word of memory; a word of the stack',
  'x.car  p.status  x.type   a word of an object, by its name; also .flag',
  'order.qty                 a slot of a structure or an object',
  '(length items)            a Lisp form, run on a copy of the machine',
  'cons@4096                 a word with this type and this data',
  '+ - * / & | ^ << >>       on the data; a minus needs spaces around it',
  '== != < <= > >= && || !   all but 0 and () is true',
];

const HELP: Command = {
  name: 'help',
  aliases: ['h', '?'],
  usage: '[COMMAND | expressions]',
  summary: 'list the commands, or explain one',
  run: ({ output }, topic) => output.print(helpOn(topic)),
};

const GROUPS: ReadonlyArray<readonly [string, readonly Command[]]> = [
  ['Running', [...RUNNING, ...LINES, UNTIL]],
  ['Stopping', [...STOPPING, CATCH, ...REFINING]],
  ['Data', DATA],
  ['Views', VIEWS],
  ['The session', [...PROGRAM, ...FILES, TRACE, HELP]],
];

export const COMMANDS: readonly Command[] = GROUPS.flatMap(([, commands]) => commands);

/** By its name, an alias, or any start of its name that no other shares. */
function findCommand(word: string): Command {
  const exact = COMMANDS.find(({ name, aliases }) => name === word || aliases?.includes(word));
  const fitting = exact
    ? [exact]
    : preferReleased(COMMANDS.filter(({ name }) => name.startsWith(word)));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length === 0) throw new CommandError(`unknown command "${word}"; help lists them`);
  throw new CommandError(`"${word}" could be ${fitting.map(({ name }) => name).join(', ')}`);
}

function helpOn(topic: string): Line[] {
  if (topic === 'expressions') return EXPRESSIONS.map((line) => [line]);
  if (topic === '') {
    const row = ({ name, summary }: Command): Line => [
      styled('name', name.padEnd(NAME_WIDTH)),
      summary,
    ];
    const groups = GROUPS.flatMap(([title, all]) => [[styled('strong', title)], ...all.map(row)]);
    return [...groups, [dim('help COMMAND says more, and so does help expressions.')]];
  }
  const { name, usage = '', aliases, summary, details = [] } = findCommand(topic);
  return [
    [styled('name', name), ` ${usage}`, dim(aliases ? `  (also ${aliases.join(', ')})` : '')],
    [`  ${summary}`],
    ...details.map((line) => [`  ${line}`]),
  ];
}

/** Nothing for a blank line or a comment. gdb's `info` before a command changes nothing. */
export function parseCommand(
  line: string,
  level?: Level,
): { command: Command; argument: string } | undefined {
  const text = line.trim().replace(/^i(nfo)?\s+(?=\S)/, '');
  if (text === '' || /^[#;]/.test(text)) return undefined;
  if (/^[([]/.test(text)) return { command: findCommand('eval'), argument: text };
  const [, word = text, argument = ''] = /^([^\s/]+)\s*(.*)$/s.exec(text) ?? [];
  const isListing = text !== line.trim() && /^(b|break|watch(points)?)$/.test(word);
  const { name } = findCommand(isListing ? 'breakpoints' : word);
  const command = findCommand(commandAtLevel(level, name, text));
  if (argument !== '' && !command.usage)
    throw new CommandError(`${command.name} takes no argument`);
  return { command, argument };
}
