/** The listener's desk at a terminal: Node's line editor, with output kept clear of the line. */

import {
  type CompleterResult,
  clearScreenDown,
  createInterface,
  cursorTo,
  type Interface,
  moveCursor,
} from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import type { Stream } from '../../host/terminal.js';
import { HISTORY_SIZE, type History } from './history.js';
import type { Desk, Listener } from './listener.js';

const LAST_WORD = /[^\s()[\]'`,"!#@]*$/;
const CONTINUATION = /^\.\./;
/** Text that could change its meaning if the next line were joined to it. */
const HAS_COMMENT_OR_OPEN_STRING = /;|^[^"]*("[^"]*"[^"]*)*"[^"]*$/;

/**
 * Node turns completion off during a paste. Node 20 then appends, wherever the cursor is, and loses
 * count of the rows; so it is left off only for a Tab.
 */
function pasteAtCursor(lines: Interface & { isCompletionEnabled?: boolean }, keys: Readable): void {
  let wasEnabled: boolean | undefined;
  keys.prependListener('keypress', (text) => {
    wasEnabled = lines.isCompletionEnabled;
    if (text !== '\t') lines.isCompletionEnabled = true;
  });
  keys.on('keypress', () => {
    lines.isCompletionEnabled = wasEnabled;
  });
}

export class Editor implements Desk {
  readonly keepsRealTime = true;
  private lines: Interface | undefined;
  /** The listener's prompt, while a line is being asked for. */
  private prompt: string | undefined;
  /** The output since the last line end. While a line is asked for, it is drawn as a prompt. */
  private tail = '';
  /** The newest entry of the history, which the next line may yet continue. */
  private unsaved: string | undefined;

  constructor(
    private readonly input: Readable,
    private readonly output: Writable,
    private readonly errors: Writable & { isTTY?: boolean },
    private readonly history: History,
  ) {}

  open(listener: Listener): void {
    const lines = createInterface({
      input: this.input,
      output: this.output,
      terminal: true,
      prompt: '',
      history: this.history.lines,
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, result: CompleterResult) => void) =>
        this.complete(listener, line, (result) => done(null, result)),
    });
    this.lines = lines;
    pasteAtCursor(lines, this.input);
    lines.on('history', (entries) => this.remember(entries));
    lines.on('line', (line) => {
      this.stopAsking();
      listener.giveLine(line);
    });
    lines.on('SIGINT', () => {
      this.dropLine(lines);
      listener.interrupt();
    });
    lines.on('SIGCONT', () => lines.resume());
    lines.on('close', () => {
      if (this.prompt !== undefined || this.tail !== '') this.output.write('\n');
      this.lines = undefined;
      this.stopAsking();
      listener.endInput();
    });
  }

  askForLine(prompt: string): void {
    if (!this.lines || prompt === this.prompt) return;
    if (this.prompt === undefined) this.lines.setPrompt(this.tail);
    this.redraw(this.lines, prompt, '');
  }

  write(stream: Stream, text: string): void {
    if (stream === 'diagnostics' && !this.errors.isTTY) {
      this.errors.write(text);
    } else if (this.lines && this.prompt !== undefined) {
      this.redraw(this.lines, this.prompt, text);
    } else {
      this.output.write(text);
      this.takeWholeLines(text);
    }
  }

  close(): void {
    this.lines?.close();
    if (this.unsaved !== undefined) this.history.save(this.unsaved);
  }

  /** Adds text to the tail, and gives the lines that it finishes. */
  private takeWholeLines(text: string): string {
    const all = this.tail + text;
    const end = all.lastIndexOf('\n') + 1;
    this.tail = all.slice(end);
    return all.slice(0, end);
  }

  /** Erases the prompt and the line, writes the text there, and draws them again below it. */
  private redraw(lines: Interface, prompt: string, text: string): void {
    const { output } = this;
    const { rows } = lines.getCursorPos();
    moveCursor(output, 0, -rows);
    cursorTo(output, 0);
    clearScreenDown(output);
    output.write(this.takeWholeLines(text));
    // The editor starts by going up as many rows as it drew last.
    if (this.prompt !== undefined) output.write('\n'.repeat(rows));
    this.prompt = prompt;
    lines.setPrompt(this.tail && prompt ? `${this.tail}\n${prompt}` : this.tail + prompt);
    lines.prompt(true);
  }

  private stopAsking(): void {
    this.prompt = undefined;
    this.tail = '';
    this.lines?.setPrompt('');
  }

  /** Leaves what was typed on the screen, and starts afresh below it. */
  private dropLine(lines: Interface): void {
    const isDrawn = this.prompt !== undefined;
    if (isDrawn) lines.write(null, { ctrl: true, name: 'e' });
    const rows = isDrawn ? lines.getCursorPos().rows : 0;
    this.output.write(`^C\n${'\n'.repeat(rows)}`);
    this.stopAsking();
    lines.write(null, { ctrl: true, name: 'e' });
    lines.write(null, { ctrl: true, name: 'u' });
  }

  /** A form of several lines becomes one entry. */
  private remember(entries: string[]): void {
    const { unsaved } = this;
    const continues = CONTINUATION.test(this.prompt ?? '') && entries[1] === unsaved;
    if (unsaved !== undefined && continues && !HAS_COMMENT_OR_OPEN_STRING.test(unsaved)) {
      entries.splice(0, 2, `${unsaved} ${entries[0].trim()}`);
    } else if (unsaved !== undefined && unsaved !== entries[0]) {
      this.history.save(unsaved);
    }
    this.unsaved = entries[0];
  }

  /** A name keeps the case in which its start was typed. */
  private complete(listener: Listener, line: string, done: (found: CompleterResult) => void): void {
    const word = LAST_WORD.exec(line)?.[0] ?? '';
    if (word === '') {
      done([['  '], '']);
      return;
    }
    listener.complete(word, (names) => {
      const spelled = names.map((name) => (name.startsWith(word) ? name : name.toLowerCase()));
      done([[...new Set(spelled)].filter((name) => name.startsWith(word)).sort(), word]);
    });
  }
}
