/** Hands standard input to the machine a line at a time, and reads none until it is asked for. */

import { setTimeout as pause } from 'node:timers/promises';
import type { InputItem } from '../host/console-input.js';
import type { Session } from '../host/session.js';
import { decodeText } from '../sexp/source-text.js';

const LINE_FEED = 0x0a;
/** Input that is ready costs the same cycles in every run, as the machine stands still this long. */
const PATIENCE_MILLISECONDS = 100;

function decodeLine(bytes: Uint8Array): InputItem {
  try {
    return { text: decodeText(bytes, 'standard input', 'utf-8') };
  } catch {
    return 'unreadable';
  }
}

/** Gives the whole lines of each piece that arrives. */
async function* linesOf(stream: AsyncIterable<Buffer>): AsyncGenerator<InputItem[]> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const piece of stream) {
    const lines: InputItem[] = [];
    rest = Buffer.concat([rest, piece]);
    for (let end = rest.indexOf(LINE_FEED); end >= 0; end = rest.indexOf(LINE_FEED)) {
      lines.push(decodeLine(rest.subarray(0, end + 1)));
      rest = rest.subarray(end + 1);
    }
    if (lines.length > 0) yield lines;
  }
  yield [decodeLine(rest)];
}

export class StandardInput {
  private lines: AsyncGenerator<InputItem[]> | undefined;
  private reading: Promise<void> | undefined;

  constructor(private readonly session: Session) {
    session.ports.streams.console.isOpen = true;
  }

  get isWanted(): boolean {
    return this.session.ports.streams.console.isWanted;
  }

  /** Call it when input is wanted. It waits only briefly, and not again while the machine has work. */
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
    const { value } = await this.lines.next().catch(() => ({ value: undefined }));
    if (!value) this.session.ports.streams.console.isOpen = false;
    for (const item of value ?? ['end']) this.session.giveInput(item);
    this.reading = undefined;
  }
}
