/** The host's end of the file protocol in microcode/layout/stream-ports.mc. */

import type { Layout } from '../inspect/layout.js';
import { causeOf, FileError } from '../sexp/files.js';
import { MAX_SOURCE_BYTES, normalizeSource } from '../sexp/source-text.js';
import {
  checkWritable,
  deleteFile,
  MissingFileError,
  readText,
  trueName,
  type WriteMode,
  writeText,
} from './file-operations.js';
import { exists, type Sandbox } from './sandbox.js';
import { characterOf } from './terminal.js';

interface Conversation {
  /** What the machine has sent since its last request. */
  text: string;
  /** What it has yet to read. */
  reply?: Iterator<number>;
  output?: { readonly name: string; readonly mode: WriteMode };
}

export class FilePorts {
  /** A snapshot keeps this, so that a stream from before it cannot reach a file opened after. */
  portsMade = 0;

  private readonly conversations = new Map<number, Conversation>();

  constructor(
    private readonly layout: Layout,
    private readonly sandbox: Sandbox,
    private readonly firstPort: number,
  ) {}

  /** Answers `port.new-file`. */
  newPort(): number {
    while (this.conversations.has(this.firstPort + this.portsMade)) this.portsMade++;
    return this.firstPort + this.portsMade++;
  }

  input(port: number): number {
    return this.conversations.get(port)?.reply?.next().value ?? this.layout.constant('end-of-text');
  }

  output(port: number, value: number): void {
    const conversation = this.conversations.get(port) ?? { text: '' };
    this.conversations.set(port, conversation);
    if (value < 0) conversation.reply = this.replyOf(port, ...this.answer(conversation, -value));
    else if (conversation.text.length <= MAX_SOURCE_BYTES) conversation.text += characterOf(value);
  }

  /** Writes the files that a program has left open. */
  closeAll(): void {
    for (const conversation of this.conversations.values()) {
      if (conversation.output) this.serve(conversation, 'commit', conversation.text);
    }
  }

  private answer(conversation: Conversation, request: number): [status: string, text: string] {
    const { text } = conversation;
    conversation.text = '';
    try {
      return ['done', this.serve(conversation, this.layout.nameOf('file-request', request), text)];
    } catch (error) {
      return [error instanceof MissingFileError ? 'missing' : 'failed', causeOf(error)];
    }
  }

  private *replyOf(port: number, status: string, text: string): Generator<number> {
    const codes = Array.from(text, (character) => character.codePointAt(0) as number);
    const words = [this.layout.constant(`file-status.${status}`), codes.length].concat(codes);
    const last = words.pop() as number;
    yield* words;
    if (!this.conversations.get(port)?.output) this.conversations.delete(port);
    yield last;
  }

  private serve(conversation: Conversation, request: string | undefined, text: string): string {
    const { sandbox } = this;
    const { output } = conversation;
    conversation.output = undefined;
    switch (request) {
      case 'read':
        return readText(sandbox, text);
      case 'read-source':
        return normalizeSource(readText(sandbox, text));
      case 'probe':
        return trueName(sandbox, text);
      case 'delete':
        deleteFile(sandbox, text);
        return '';
      case 'replace':
      case 'append':
      case 'overwrite': {
        const path = checkWritable(sandbox, text);
        conversation.output = { name: text, mode: request };
        return exists(path) ? path : '';
      }
      case 'commit':
        if (!output) throw new Error('the host no longer has this file open');
        if (text.length > MAX_SOURCE_BYTES) {
          throw new FileError(output.name, `cannot be over ${MAX_SOURCE_BYTES / 2 ** 20} MB`);
        }
        writeText(sandbox, output.name, output.mode, text);
        return '';
      case 'discard':
        return '';
      default:
        throw new Error('the host knows no such request about a file');
    }
  }
}
