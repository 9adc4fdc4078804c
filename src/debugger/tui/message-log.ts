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
  /** The rows by which a long answer has been scrolled. */
  scroll = 0;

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
  }

  /** At least `usual` rows and at most `most`; and how many more of the answer follow them. */
  rows(width: number, usual: number, most: number): { rows: Line[]; hidden: number } {
    const last = (count: number): Line[] =>
      this.lines.slice(Math.max(0, this.lines.length - count)).flatMap((line) => wrap(line, width));
    const answer = last(this.answerLines);
    if (answer.length <= usual) return { rows: last(usual).slice(-usual), hidden: 0 };
    this.scroll = Math.max(0, Math.min(this.scroll, answer.length - most));
    const rows = answer.slice(this.scroll, this.scroll + most);
    return { rows, hidden: answer.length - this.scroll - rows.length };
  }

  private append(line: Line): void {
    if (this.lines.push(line) > 2 * MOST_LINES) this.lines.splice(0, MOST_LINES);
  }
}
