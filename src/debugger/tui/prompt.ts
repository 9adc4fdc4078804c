/** The text being typed, with the usual keys for editing it and recalling earlier ones. */

import { windowStart } from '../text.js';
import { textWidth } from './canvas.js';
import type { Key } from './keyboard.js';

const MOST_REMEMBERED = 500;
const TAB = '  ';

export interface PromptRows {
  readonly rows: readonly string[];
  readonly caret: { readonly row: number; readonly column: number };
}

/** Whether Lisp text ends inside a list, a string or a block comment. */
export function isUnfinished(text: string): boolean {
  const bare = text.replace(/#\\.|"(?:[^"\\]|\\.)*"|#\|.*?\|#|;[^\n]*|(?<!#)\|[^|\n]*\|/gs, '');
  const count = (pattern: RegExp): number => bare.match(pattern)?.length ?? 0;
  return /"|#\|/.test(bare) || count(/[([]/g) > count(/[)\]]/g);
}

export class Prompt {
  private before: string[] = [];
  private after: string[] = [];
  private readonly history: string[] = [];
  /** How many entries back the one shown is. */
  private recalled = 0;

  get text(): string {
    return [...this.before, ...this.after].join('');
  }

  set text(text: string) {
    [this.before, this.after] = [[...text], []];
  }

  get beforeCaret(): string {
    return this.before.join('');
  }

  /** In place of that much text before the caret. */
  insert(text: string, replaced = ''): void {
    this.before.length -= [...replaced].length;
    for (const character of text) this.before.push(character);
  }

  /** Gives the text, and starts another. */
  take(): string {
    const { text, history } = this;
    if (text.trim() !== '' && history.at(-1) !== text) history.push(text);
    history.splice(0, history.length - MOST_REMEMBERED);
    this.text = '';
    this.recalled = 0;
    return text;
  }

  edit({ name, text }: Key): void {
    const { before, after } = this;
    const column = before.length - before.lastIndexOf('\n') - 1;
    const rest = after.includes('\n') ? after.indexOf('\n') : after.length;
    if (text !== undefined) this.insert(text);
    else if (name === 'backspace') before.pop();
    else if (name === 'delete' || name === 'C-d') after.shift();
    else if (name === 'left' || name === 'C-b') this.move(-1);
    else if (name === 'right' || name === 'C-f') this.move(1);
    else if (name === 'home' || name === 'C-a') this.move(-column);
    else if (name === 'end' || name === 'C-e') this.move(rest);
    else if (name === 'C-u') before.length -= column;
    else if (name === 'C-k') after.splice(0, rest);
    else if (name === 'C-w') this.before = [...before.join('').replace(/\S*\s*$/, '')];
    else if (name === 'up' && column < before.length) this.moveToLine(-column - 1, column);
    else if (name === 'down' && rest < after.length) this.moveToLine(rest + 1, column);
    else if (name === 'up' || name === 'C-p') this.recall(1);
    else if (name === 'down' || name === 'C-n') this.recall(-1);
  }

  /** Long text scrolls both ways, so that the caret stays in sight. */
  rows(width: number, most: number): PromptRows {
    const shown = (text: string): string[] => text.replaceAll('\t', TAB).split('\n');
    const [all, upToCaret] = [shown(this.text), shown(this.beforeCaret)];
    const row = upToCaret.length - 1;
    const left = [...upToCaret[row]].slice(-width);
    while (left.length > 0 && textWidth(left.join('')) > width - 2) left.shift();
    all[row] = left.join('') + all[row].slice(upToCaret[row].length);
    const first = windowStart(row, all.length, most);
    const caret = { row: row - first, column: textWidth(left.join('')) };
    return { rows: all.slice(first, first + most), caret };
  }

  private move(characters: number): void {
    const all = [...this.before, ...this.after];
    const caret = Math.max(0, this.before.length + characters);
    [this.before, this.after] = [all.slice(0, caret), all.slice(caret)];
  }

  /** To a column of the line that lies that many characters away. */
  private moveToLine(characters: number, column: number): void {
    this.move(characters);
    this.move(this.before.lastIndexOf('\n') + 1 - this.before.length);
    const length = this.after.includes('\n') ? this.after.indexOf('\n') : this.after.length;
    this.move(Math.min(column, length));
  }

  private recall(step: number): void {
    const recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    if (recalled === this.recalled) return;
    this.recalled = recalled;
    this.text = recalled === 0 ? '' : this.history[this.history.length - recalled];
  }
}
