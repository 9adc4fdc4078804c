/** The debugger without a screen: commands from lines of text, and plain text out. */

import { UsageError } from '../host/errors.js';
import { type Stream, type Terminal, TerminalBuffer } from '../host/terminal.js';
import { type Debugger, isMistake, type Output } from './debugger.js';
import { type Line, plain } from './text.js';

export interface Console extends Terminal {
  /** Prints on a line of its own. */
  line(text: string): void;
}

export class PlainOutput implements Output {
  readonly width = 80;

  private readonly buffer: TerminalBuffer;

  constructor(private readonly console: Console) {
    this.buffer = new TerminalBuffer(console);
  }

  write(stream: Stream, text: string): void {
    for (const character of text) this.buffer.put(stream, character.codePointAt(0) ?? 0);
  }

  progress(): void {
    this.buffer.flush();
  }

  print(lines: readonly Line[]): void {
    this.buffer.flush();
    if (lines.length > 0) this.console.line(lines.map((line) => plain(line).trimEnd()).join('\n'));
  }

  printPosition(lines: readonly Line[]): void {
    this.print(lines);
  }

  printView(_: string, draw: () => readonly Line[]): void {
    this.print(draw());
  }
}

/** The first mistake ends it, with an error that gives `name` and the line. */
export async function runScript(
  core: Debugger,
  lines: Iterable<string> | AsyncIterable<string>,
  name: string,
): Promise<void> {
  let number = 0;
  for await (const line of lines) {
    number++;
    try {
      await core.execute(line);
    } catch (error) {
      if (!isMistake(error)) throw error;
      throw new UsageError(`${name}, line ${number}: ${error.message}`);
    }
    if (core.hasQuit) return;
  }
}
