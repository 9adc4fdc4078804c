/** The debugger without a screen: commands from lines of text, and plain text out. */

import { UsageError } from '../host/errors.js';
import { type Stream, type Terminal, TerminalBuffer } from '../host/terminal.js';
import { readSourceFile } from '../sexp/source-text.js';
import type { Debugger, Output } from './debugger.js';
import { CommandError, isMistake } from './errors.js';
import { type Line, plain } from './text.js';

const MOST_OPEN_SCRIPTS = 8;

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
  endsAtInterrupt = false,
): Promise<void> {
  let number = 0;
  const locating = async (action: () => Promise<void> | void): Promise<void> => {
    try {
      await action();
    } catch (error) {
      if (!isMistake(error)) throw error;
      core.reactions.recording = undefined;
      throw new UsageError(`${name}, line ${number}: ${error.message}`);
    }
  };
  for await (const line of lines) {
    const { lastStop } = core;
    number++;
    await locating(async () => {
      await core.execute(line);
      await core.reactions.runLists();
    });
    const wasInterrupted = core.lastStop !== lastStop && core.lastStop?.isInterrupted;
    if (core.hasQuit || (endsAtInterrupt && wasInterrupted)) return;
  }
  await locating(() => core.reactions.checkComplete());
}

/** For `source` and `-x`. Ctrl-C ends it. */
export async function runScriptFile(core: Debugger, path: string): Promise<void> {
  const { openScripts, session } = core;
  if (openScripts.length >= MOST_OPEN_SCRIPTS) {
    throw new CommandError(`scripts are nested more than ${MOST_OPEN_SCRIPTS} deep`);
  }
  const lines = readSourceFile(path, session.settings.files?.encoding).trimEnd().split('\n');
  openScripts.push(path);
  try {
    await runScript(core, lines, path, true);
  } finally {
    openScripts.pop();
  }
}
