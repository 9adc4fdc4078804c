/** Where the machine's text goes. */

export type Stream = 'output' | 'diagnostics';

export interface Terminal {
  write(stream: Stream, text: string): void;
}

/** A terminal that keeps what it is sent. */
export class Transcript implements Terminal {
  output = '';
  diagnostics = '';

  write(stream: Stream, text: string): void {
    this[stream] += text;
  }
}

export const NO_TERMINAL: Terminal = { write: () => {} };

const MAX_CODE_POINT = 0x10ffff;
const REPLACEMENT_CHARACTER = '\ufffd';

/** Microcode may send any 32 bits where a character is due. */
export function characterOf(code: number): string {
  return code >= 0 && code <= MAX_CODE_POINT ? String.fromCodePoint(code) : REPLACEMENT_CHARACTER;
}

const CHARACTERS_BETWEEN_FLATTENINGS = 2 ** 20;

/** Text that grows a character at a time takes V8 32 bytes for each, until something reads it. */
export function withCharacter(text: string, code: number): string {
  const longer = text + characterOf(code);
  if (longer.length % CHARACTERS_BETWEEN_FLATTENINGS < 2) longer.search(/^/);
  return longer;
}

/** Gathers single characters into writes, and keeps the two streams in order. */
export class TerminalBuffer {
  private stream: Stream = 'output';
  private text = '';

  constructor(private readonly terminal: Terminal) {}

  put(stream: Stream, code: number): void {
    if (stream !== this.stream) this.flush();
    this.stream = stream;
    this.text += characterOf(code);
  }

  flush(): void {
    const { stream, text } = this;
    this.text = '';
    if (text !== '') this.terminal.write(stream, text);
  }
}
