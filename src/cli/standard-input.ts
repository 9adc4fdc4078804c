/** Hands standard input to the machine a line at a time, and reads none until it is asked for. */

import { setTimeout as pause } from 'node:timers/promises';
import type { InputItem } from '../host/console-input.js';
import type { Session } from '../host/session.js';
import { FileError } from '../sexp/files.js';
import { decodeText } from '../sexp/source-text.js';
import { linesOf, STANDARD_INPUT } from './input-lines.js';

/** The machine stands still this long, so input that is ready always costs the same cycles. */
const PATIENCE_MILLISECONDS = 100;

function decodeLine(bytes: Uint8Array, encoding: string | undefined): InputItem {
  try {
    return { text: decodeText(bytes, STANDARD_INPUT, encoding) };
  } catch {
    return 'unreadable';
  }
}

export class StandardInput {
  private lines: AsyncGenerator<Buffer[]> | undefined;
  private reading: Promise<void> | undefined;

  constructor(
    private readonly session: Session,
    private readonly onArrival?: () => void,
  ) {
    session.ports.streams.console.isOpen = true;
  }

  get isWanted(): boolean {
    return this.session.ports.streams.console.isWanted;
  }

  /** For when input is wanted. It waits briefly, and not again while the machine has work. */
  async attend(): Promise<void> {
    if (this.reading && !this.session.awaitsInput) return;
    this.reading ??= this.readMore();
    await Promise.race([this.reading, pause(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
  }

  /** Lets the command end, though a process is still waiting for input. */
  close(): void {
    if (this.lines) process.stdin.destroy();
  }

  private async readMore(): Promise<void> {
    this.lines ??= linesOf(process.stdin);
    const encoding = this.session.settings.files?.encoding;
    const items: InputItem[] = await this.lines.next().then(
      (next) => (next.done ? ['end'] : next.value.map((line) => decodeLine(line, encoding))),
      (error) => (error instanceof FileError ? ['unreadable', 'end'] : ['end']),
    );
    if (items.at(-1) === 'end') this.session.ports.streams.console.isOpen = false;
    for (const item of items) this.session.giveInput(item);
    this.reading = undefined;
    this.onArrival?.();
  }
}
