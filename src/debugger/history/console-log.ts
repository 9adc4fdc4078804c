/** What the console has shown and when, so that it can be seen as it was at an earlier cycle. */

import type { Stream, Terminal } from '../../host/terminal.js';
import { type Line, type Span, type Style, styled } from '../text.js';

const MOST_PIECES = 200_000;

export class ConsoleLog implements Terminal {
  /** Gives the cycle from which text that the machine is now writing has been seen. */
  clock: () => number = () => 0;

  private pieces: Array<Span & { readonly cycle: number }> = [];

  /** `echo` hears the machine's text, the first time that it is written. */
  constructor(private readonly echo: Terminal) {}

  write(stream: Stream, text: string): void {
    this.add(this.clock(), text, stream === 'output' ? undefined : 'error');
    this.echo.write(stream, text);
  }

  /** Text of the host's own, on a line to itself. */
  addLine(cycle: number, text: string, style: Style): void {
    const isMidLine = this.pieces.at(-1)?.text.endsWith('\n') === false;
    this.add(cycle, `${isMidLine ? '\n' : ''}${text}\n`, style);
  }

  /** What was typed follows the program's prompt, as on a terminal. */
  echoInput(cycle: number, text: string): void {
    this.add(cycle, text, 'dim');
  }

  /** Takes back a line, if nothing has followed it. */
  retract(text: string): void {
    if (this.pieces.at(-1)?.text === `${text}\n`) this.pieces.pop();
  }

  forgetAfter(cycle: number): void {
    this.pieces.length = this.countUpTo(cycle);
  }

  linesUpTo(cycle: number, most: number): Line[] {
    const lines: Span[][] = [[]];
    for (let index = this.countUpTo(cycle) - 1; index >= 0 && lines.length <= most; index--) {
      const { text, style } = this.pieces[index];
      const [last, ...earlier] = text.split('\n').reverse();
      lines[lines.length - 1].push(styled(style, last));
      for (const part of earlier) lines.push([styled(style, part)]);
    }
    if (lines[0].every(({ text }) => text === '')) lines.shift();
    return lines
      .slice(0, most)
      .map((line) => line.reverse())
      .reverse();
  }

  private countUpTo(cycle: number): number {
    return this.pieces.findLastIndex((piece) => piece.cycle <= cycle) + 1;
  }

  private add(cycle: number, text: string, style: Style | undefined): void {
    if (this.pieces.push({ cycle, text, style }) > MOST_PIECES) {
      this.pieces = this.pieces.slice(MOST_PIECES / 2);
    }
  }
}
