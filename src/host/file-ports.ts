/** The host's end of the file protocol in microcode/layout/stream-ports.mc. */

import type { Layout } from '../inspect/layout.js';
import { causeOf, FileError } from '../sexp/files.js';
import { MAX_SOURCE_BYTES, normalizeSource } from '../sexp/source-text.js';
import { ProgramError } from './errors.js';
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
import { characterOf, withCharacter } from './terminal.js';

/** The host keeps these, so no program may make it keep more and more. */
const MAX_CONVERSATIONS = 1000;
const MAX_HELD_CHARACTERS = 2 * MAX_SOURCE_BYTES;
const CHARACTERS_BETWEEN_CHECKS = 4096;

/** The machine reads the numbers first, and then the characters of the text from `position`. */
export interface Reply {
  readonly numbers: readonly number[];
  readonly text: string;
  readonly position: number;
}

export interface Output {
  readonly name: string;
  readonly mode: WriteMode;
}

export interface Conversation {
  /** What the machine has sent since its last request. */
  text: string;
  /** What it has yet to read. */
  reply?: Reply | undefined;
  output?: Output | undefined;
}

/** Plain data, by port. */
export interface FileState {
  readonly portsMade: number;
  readonly conversations: Readonly<Record<string, Conversation>>;
}

/** Of a file that the machine knows by number. */
export type NameOfFile = (file: number) => string | undefined;

export class FilePorts {
  private conversations = new Map<number, Conversation>();
  private portsMade = 0;

  constructor(
    private readonly layout: Layout,
    private readonly sandbox: Sandbox,
    private readonly firstPort: number,
    private readonly nameOf: NameOfFile,
  ) {}

  /** Nothing until a file has been used. */
  get state(): FileState | undefined {
    const { portsMade } = this;
    if (portsMade === 0) return undefined;
    const copies = Array.from(this.conversations, ([port, each]) => [port, { ...each }]);
    return { portsMade, conversations: Object.fromEntries(copies) };
  }

  set state(state: FileState | undefined) {
    const entries = Object.entries(state?.conversations ?? {});
    this.portsMade = state?.portsMade ?? 0;
    this.conversations = new Map(entries.map(([port, each]) => [Number(port), { ...each }]));
  }

  /** Answers `port.new-file`. */
  newPort(): number {
    while (this.conversations.has(this.firstPort + this.portsMade)) this.portsMade++;
    return this.firstPort + this.portsMade++;
  }

  input(port: number): number {
    const conversation = this.conversations.get(port);
    if (!conversation?.reply) return this.layout.constant('end-of-text');
    const { text, position, numbers } = conversation.reply;
    const word = numbers[0] ?? text.codePointAt(position) ?? this.layout.constant('end-of-text');
    const taken = numbers.length > 0 ? 0 : characterOf(word).length;
    const isLast = numbers.length <= 1 && position + taken >= text.length;
    const rest = { text, position: position + taken, numbers: numbers.slice(1) };
    conversation.reply = isLast ? undefined : rest;
    if (isLast && !conversation.output) this.conversations.delete(port);
    return word;
  }

  output(port: number, value: number): void {
    const conversation = this.conversations.get(port) ?? { text: '' };
    this.conversations.set(port, conversation);
    const { length } = conversation.text;
    if (value < 0) conversation.reply = this.replyOf(...this.answer(conversation, -value));
    else if (length <= MAX_SOURCE_BYTES)
      conversation.text = withCharacter(conversation.text, value);
    if (value < 0 || length % CHARACTERS_BETWEEN_CHECKS < 2) this.checkHoldings();
  }

  /** Writes the files that a program has left open. */
  closeAll(): void {
    for (const conversation of this.conversations.values()) {
      if (conversation.output) this.serve(conversation, 'commit', conversation.text);
    }
  }

  private checkHoldings(): void {
    if (this.conversations.size > MAX_CONVERSATIONS) {
      throw new ProgramError(`more than ${MAX_CONVERSATIONS} files are open`);
    }
    let held = 0;
    for (const { text, reply } of this.conversations.values()) {
      held += text.length + (reply?.text.length ?? 0);
    }
    if (held > MAX_HELD_CHARACTERS) {
      throw new ProgramError(`the open files hold more than ${MAX_HELD_CHARACTERS} characters`);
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

  private replyOf(status: string, text: string): Reply {
    const characters = text.replace(/[\u{10000}-\u{10ffff}]/gu, '?').length;
    const numbers = [this.layout.constant(`file-status.${status}`), characters];
    return { numbers, text, position: 0 };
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
      case 'exists':
        trueName(sandbox, text);
        return '';
      case 'name':
        return this.nameOf(Number(text)) ?? `file ${text}`;
      case 'delete':
        deleteFile(sandbox, text);
        return '';
      case 'replace':
      case 'append':
      case 'overwrite': {
        const path = checkWritable(sandbox, text);
        conversation.output = { name: text, mode: request };
        return exists(path) ? 'exists' : '';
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
