/** What the commands and the program have printed. It opens up for an answer that is long. */

import type { Stream } from '../../host/terminal.js';
import { type Line, plain, type Span, spansOf, styled } from '../text.js';
import { textWidth } from './canvas.js';

const MOST_LINES = 5000;
/** A longer line of the program's is broken here, so that it cannot grow without limit. */
const LONGEST_LINE = 2000;

/** Breaks a line after a space, unless a word would take more than half a row. */
export function wrap(line: Line, width: number): Line[] {
  if (textWidth(plain(line)) <= width) return [line];
  const rows: Span[][] = [[]];
  let used = 0;
  for (const { text, style } of spansOf(line)) {
    const words = text.split(/(?<= )/);
    for (const piece of words.flatMap((word) => (textWidth(word) > width / 2 ? [...word] : word))) {
      if (used + textWidth(piece.trimEnd()) > width) {
        rows.push([]);
        used = 0;
      }
      used += textWidth(piece);
      rows[rows.length - 1].push(styled(style, piece));
    }
  }
  return rows;
}

export class MessageLog {
  /** How far it has been scrolled: down from the start of a long answer, or else from the end. */
  private scroll = 0;
  /** Whether the user has opened it up. */
  private isOpen = false;
  /** The rows that are in sight while it is open; 0 if it has its usual size. */
  private openRows = 0;
  private readonly lines: Line[] = [];
  /** How many of the last lines answer the latest command, while that is to be seen whole. */
  private answerLines = 0;
  private isMidLine = false;

  add(lines: readonly Line[]): void {
    if (lines.length === 0) return;
    for (const line of lines.slice(0, MOST_LINES)) this.append(line);
    this.answerLines = Math.min(MOST_LINES, this.answerLines + lines.length);
    this.isMidLine = false;
  }

  /** The program's own text, which never opens the log up. */
  write(stream: Stream, text: string): void {
    const style = stream === 'output' ? undefined : 'error';
    for (const part of text.split(/(?<=\n)/)) {
      const start = this.isMidLine ? plain(this.lines.pop() ?? []) : '';
      const line = start + part.replace('\n', '');
      this.append([styled(style, line)]);
      this.isMidLine = !part.endsWith('\n') && line.length < LONGEST_LINE;
    }
  }

  close(): void {
    this.answerLines = 0;
    this.scroll = 0;
    this.isOpen = false;
    this.openRows = 0;
  }

  toggle(): void {
    const { openRows } = this;
    this.close();
    this.isOpen = openRows === 0;
  }

  scrollBy(rows: number): void {
    this.scroll += rows;
  }

  /** While it is open, the arrows and the page keys are its own. */
  onKey(name: string): boolean {
    const page = this.openRows - 1;
    const all = 2 * MOST_LINES * LONGEST_LINE;
    const keys = { up: -1, down: 1, pageup: -page, pagedown: page, home: -all, end: all };
    const rows = new Map(Object.entries(keys)).get(name);
    if (rows === undefined || (this.openRows === 0 && !this.isOpen)) return false;
    this.scrollBy(rows);
    return true;
  }

  /** At least `usual` rows and at most `most`, and a title that says what is out of sight. */
  rows(width: number, usual: number, most: number): { rows: Line[]; title: string } {
    const last = (count: number): Line[] =>
      this.lines.slice(Math.max(0, this.lines.length - count)).flatMap((line) => wrap(line, width));
    const answer = last(this.answerLines).length;
    const height = this.isOpen ? most : Math.max(usual, Math.min(answer, most));
    const all = last(Math.max(this.answerLines, height) + Math.max(0, -this.scroll));
    const rest = Math.max(0, all.length - Math.max(answer, height));
    const first = Math.max(0, Math.min(rest + this.scroll, all.length - height));
    const rows = all.slice(first, first + height);
    const hidden = all.length - first - rows.length;
    this.scroll = first - rest;
    this.openRows = height > usual ? height : 0;
    const more =
      hidden > 0 ? `${hidden} more lines: ${this.openRows ? '↓ PgDn' : 'the wheel'}; ` : '';
    return { rows, title: this.openRows > 0 || hidden > 0 ? `${more}Esc closes` : '' };
  }

  private append(line: Line): void {
    if (this.lines.push(line) > 2 * MOST_LINES) this.lines.splice(0, MOST_LINES);
  }
}
