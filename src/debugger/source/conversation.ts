/** What the debugger and a copy of the machine say to each other. */

import { characterOf } from '../../host/terminal.js';
import { contextPlace, type Local } from '../../inspect/locals.js';
import type { MachineView, Word } from '../../inspect/machine-view.js';
import type { ProcessView } from '../../inspect/processes.js';
import type { Host } from '../../machine/front-end.js';
import type { Machine } from '../../machine/machine.js';
import { findSymbol } from '../lookup.js';

const LONGEST_VALUE = 4000;
const LONGEST_OUTPUT = 100_000;

export interface Printed {
  /** If it points to something that the form made, that is only in the copy. */
  readonly word: Word;
  readonly text: string;
}

export interface Answer {
  readonly values: readonly Printed[];
  /** What the form wrote to the console. */
  readonly output: string;
  /** Why it ended early. */
  readonly problem: string | undefined;
}

type Named = Omit<Local, 'place'>;

export type Request = { readonly process: ProcessView | undefined } & (
  | { readonly words: readonly Word[] }
  | { readonly form: string; readonly locals: readonly Named[]; readonly prints: boolean }
);

/** The host of the copy. It has no files and no input. */
export class Conversation implements Host {
  readonly values: Printed[] = [];
  written = '';
  problem: string | undefined;
  hasBegun = false;
  isOver = false;

  private reply = '';
  private sent: number[] = [];
  private position = 0;

  constructor(
    private readonly machine: Machine,
    private readonly view: MachineView,
    private readonly request: readonly number[],
  ) {}

  input(port: number): number {
    const name = this.view.layout.nameOf('port', port);
    if (!this.hasBegun) return 0;
    if (name === 'job-text') return this.request[this.position++] ?? -1;
    if (name === 'input' || name === 'new-file') this.end('a copy has no input and no files');
    return 0;
  }

  output(port: number, value: number): boolean {
    const { layout } = this.view;
    const is = (name: string): boolean => port === layout.constant(`port.${name}`);
    if (!this.hasBegun || this.isOver) return true;
    if (is('job-text')) this.sent.push(value);
    else if (is('signal')) this.hear(layout.nameOf('signal', value));
    else if (is('reply')) this.addToReply(value);
    else if ((is('console') || is('diagnostics')) && this.written.length < LONGEST_OUTPUT) {
      this.written += characterOf(value);
    }
    return true;
  }

  end(problem?: string): void {
    if (!this.isOver) this.problem = problem;
    this.isOver = true;
    this.machine.requestStop();
  }

  private addToReply(code: number): void {
    this.reply += characterOf(code);
    if (this.reply.length < LONGEST_VALUE) return;
    this.reply += '…';
    this.hear(this.sent.length > 0 ? 'value' : 'failed');
    this.end();
  }

  private hear(signal: string | undefined): void {
    const [type, data] = this.sent;
    if (signal === 'value')
      this.values.push({ word: { type, data, flag: false }, text: this.reply });
    if (signal === 'failed') this.end(this.reply);
    if (signal === 'done') this.end();
    this.reply = '';
    this.sent = [];
  }
}

export function encode(view: MachineView, request: Request): number[] {
  const word = ({ type, data }: Word): number[] => [type, data];
  const atom = (type: string, data: number): number[] => [view.layout.constant(type), data];
  const list = (words: readonly Word[]): number[] => [
    ...atom('type.fixnum', words.length),
    ...words.flatMap(word),
  ];
  const place = request.process && contextPlace(view, request.process, 'dynamics');
  const table = place && view.wordAt(place);
  const bindings = table && view.is(table, 'vector') ? word(table) : atom('type.nil', 0);
  if ('words' in request) return [...bindings, ...atom('type.fixnum', 1), ...list(request.words)];
  const pairs = (areFunctions: boolean): Word[] =>
    request.locals.flatMap(({ name, variable, word }) => {
      const data = variable?.symbol.data ?? findSymbol(view, name);
      const isWanted = !variable?.isSpecial && (variable?.isFunction ?? false) === areFunctions;
      const type = view.layout.constant('type.symbol');
      return isWanted && data !== undefined ? [{ type, data, flag: false }, word] : [];
    });
  return [
    ...bindings,
    ...atom(request.prints ? 'type.fixnum' : 'type.nil', 0),
    ...[[], pairs(false), pairs(true)].flatMap(list),
    ...Array.from(request.form, (character) => character.codePointAt(0) ?? 0),
  ];
}
