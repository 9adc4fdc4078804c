/** Standard output and error, as the program, its results and the progress bar share them. */

import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';
import type { Stream, Terminal } from '../host/terminal.js';

const BAR_WIDTH = 20;
const SHUTTLE_WIDTH = 4;
const SHUTTLE_MILLISECONDS = 100;
/** The bar appears once the screen has been still for this long, so a quick run shows none. */
const PATIENCE_MILLISECONDS = 400;

/** A bar filled to `fraction`; when the end is unknown, a shuttle that goes to and fro. */
function drawBar(fraction: number | undefined): string {
  if (fraction !== undefined) {
    return '█'.repeat(Math.min(1, fraction) * BAR_WIDTH).padEnd(BAR_WIDTH, '░');
  }
  const travel = BAR_WIDTH - SHUTTLE_WIDTH;
  const step = Math.floor(performance.now() / SHUTTLE_MILLISECONDS) % (2 * travel);
  const before = '░'.repeat(travel - Math.abs(step - travel));
  return (before + '█'.repeat(SHUTTLE_WIDTH)).padEnd(BAR_WIDTH, '░');
}

function startBar(line: string): SingleBar {
  const progress: typeof import('cli-progress') = createRequire(import.meta.url)('cli-progress');
  // With `linewrap`, a long line is cut, and the terminal's modes need no restoring.
  const bar = new progress.SingleBar({ format: '{line}', clearOnComplete: true, linewrap: true });
  bar.start(1, 0, { line });
  return bar;
}

export class Screen implements Terminal {
  private bar: SingleBar | undefined;
  private lastWriteAt = performance.now();
  private hasOutput = false;
  private readonly isMidLine: Record<Stream, boolean> = { output: false, diagnostics: false };

  write(stream: Stream, text: string): void {
    const target = stream === 'output' ? process.stdout : process.stderr;
    if (target.isTTY) {
      this.hideProgress();
      this.lastWriteAt = performance.now();
    }
    target.write(text);
    this.hasOutput ||= stream === 'output';
    this.isMidLine[stream] = !text.endsWith('\n');
  }

  /** Prints a result on a line of its own. */
  line(text: string): void {
    this.endLine('output');
    this.write('output', `${text}\n`);
  }

  /** Prints whole lines, apart from whatever came before. */
  paragraph(lines: string): void {
    this.endLine('output');
    this.write('output', this.hasOutput ? `\n${lines}` : lines);
  }

  /** Only on a terminal, and never over a line that the program has begun. */
  showProgress(fraction: number | undefined, status: string): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || this.cursorIsMidLine) return;
    if (performance.now() - this.lastWriteAt < PATIENCE_MILLISECONDS) return;
    const line = `${drawBar(fraction)} ${status}`;
    if (this.bar) this.bar.update({ line });
    else this.bar = startBar(line);
  }

  /** Clears the way for a message on standard error. */
  settle(): void {
    this.hideProgress();
    this.endLine('diagnostics');
    if (process.stdout.isTTY) this.endLine('output');
  }

  private get cursorIsMidLine(): boolean {
    return this.isMidLine.diagnostics || (this.isMidLine.output && process.stdout.isTTY);
  }

  private endLine(stream: Stream): void {
    if (this.isMidLine[stream]) this.write(stream, '\n');
  }

  private hideProgress(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
