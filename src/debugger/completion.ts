/** The names that could end a line of commands or of Lisp. */

import { readdirSync } from 'node:fs';
import { qualifiedName } from '../inspect/atoms.js';
import { internedSymbols } from '../inspect/objects.js';
import { attempt } from '../sexp/paths.js';
import { COMMANDS, parseCommand } from './commands/table.js';
import type { Debugger } from './debugger.js';
import { registersIn } from './lookup.js';
import { TRACE_KINDS } from './tracer.js';

export interface Completion {
  /** The end of the text, which each of the names starts with, but for case. */
  readonly start: string;
  readonly names: readonly string[];
}

const TAKE_PLACES = ['break', 'tbreak', 'until', 'list', 'disassemble'];
const TAKE_FILES = ['source', 'load', 'save', 'restore', 'trace'];
const WORDS: Readonly<Record<string, readonly string[]>> = {
  break: ['micro', 'cycle', 'switch', 'phase', 'latency'],
  catch: ['uncaught', 'error'],
  level: ['lisp', 'byte', 'micro'],
  save: ['breakpoints'],
  trace: [...TRACE_KINDS, 'off'],
};

function symbolNames({ session: { view } }: Debugger, onlyFunctions: boolean): string[] {
  if (!view.hasProcesses) return [];
  const isFunction = (symbol: number): boolean =>
    ['code', 'closure'].some((type) => view.is(view.slot(symbol, 'symbol.function'), type));
  return internedSymbols(view)
    .filter((symbol) => !onlyFunctions || isFunction(symbol))
    .map((symbol) => qualifiedName(view, symbol));
}

function placeNames(core: Debugger, isMicro: boolean): string[] {
  const { symbols, sources } = core.session.image;
  const files = [...(core.program.workload.files ?? []), ...sources].map(({ name }) => `${name}:`);
  const lisp = isMicro ? [] : symbolNames(core, true);
  const labels = [...Object.keys(symbols.labels), ...Object.keys(symbols.probes)];
  return [...lisp, ...labels, ...files];
}

function valueNames(core: Debugger, isLisp: boolean): string[] {
  const { image } = core.session;
  const { routine, parameters } = core.selection.scope;
  const lisp = [...(Array.isArray(parameters) ? parameters : []), ...symbolNames(core, false)];
  if (isLisp) return lisp;
  return [...lisp, ...registersIn(image, routine).keys(), ...Object.keys(image.symbols.constants)];
}

function fileNames(start: string): string[] {
  const folder = start.slice(0, start.lastIndexOf('/') + 1);
  const entries = attempt(() => readdirSync(folder || '.', { withFileTypes: true })) ?? [];
  return entries.map((entry) => `${folder}${entry.name}${entry.isDirectory() ? '/' : ''}`);
}

function candidates(core: Debugger, before: string, start: string): string[] {
  if (/^\s*((help|info)\s+)?$/.test(before)) return COMMANDS.map(({ name }) => name);
  const name = attempt(() => parseCommand(`${before}x`))?.command.name ?? '';
  const words = /^\s*\S+\s+$/.test(before) ? (WORDS[name] ?? []) : [];
  if (TAKE_FILES.includes(name)) return [...words, ...fileNames(start)];
  if (TAKE_PLACES.includes(name) && !/\sif\s/.test(before)) {
    return [...words, ...placeNames(core, /\smicro\s/.test(before))];
  }
  return words.length > 0 ? [...words] : valueNames(core, name === 'eval');
}

export function complete(core: Debugger, text: string): Completion {
  const [start] = /[^\s()[\]'`,"#]*$/.exec(text) ?? [''];
  const all = candidates(core, text.slice(0, text.length - start.length), start);
  const fitting = (fold: (name: string) => string): string[] =>
    all.filter((name) => fold(name).startsWith(fold(start)));
  const exact = fitting((name) => name);
  const names = exact.length > 0 ? exact : fitting((name) => name.toLowerCase());
  return { start, names: [...new Set(names)].sort() };
}
