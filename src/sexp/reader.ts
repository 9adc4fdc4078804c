/** Reads S-expressions: lists, case-sensitive symbols, integers, strings and comments. */

import type { Datum, Position } from './datum.js';
import { SourceError } from './source-error.js';

export const MAX_NESTING = 500;

/** Called just past its prefix, which was at `at`. */
export type ReaderMacro<Extra> = (reader: Reader<Extra>, at: Position) => Datum<Extra>;

/** What a dialect adds to the reader. */
export interface Syntax<Extra = never> {
  /** By the text that starts them, such as `'` or `#\`. The longest match wins. */
  readonly macros?: Readonly<Record<string, ReaderMacro<Extra>>>;
  /** Further characters that end a token. One that starts no macro closes something, as `]`. */
  readonly delimiters?: string;
  /** Has the first look at each token; nothing leaves it to be an integer or a symbol. */
  token?(text: string, at: Position): Datum<Extra> | undefined;
  /** Makes the datum for the items between parentheses, among which a dot is the symbol `.`. */
  list?(items: Datum<Extra>[], at: Position): Datum<Extra>;
}

const SPACE = /\s/;
const INTEGER = /^(?:[+-]?\d+|#x[+-]?[\da-f]+|#b[+-]?[01]+)$/i;
const RADIXES: Readonly<Record<string, number>> = { '#x': 16, '#b': 2 };

/** The value of a token that is a decimal, `#x` or `#b` integer. */
export function parseInteger(text: string): number | undefined {
  if (!INTEGER.test(text)) return undefined;
  const radix = RADIXES[text.slice(0, 2).toLowerCase()];
  // Adding 0 turns -0 into 0.
  return (radix ? Number.parseInt(text.slice(2), radix) : Number(text)) + 0;
}

export class Reader<Extra = never> {
  private offset = 0;
  private line = 1;
  private column = 1;
  private depth = 0;
  private readonly delimiters: string;
  private readonly macros: ReadonlyArray<[string, ReaderMacro<Extra>]>;

  /** The text must have been through `decodeSource` or `normalizeSource`. */
  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly syntax: Syntax<Extra> = {},
  ) {
    this.delimiters = `()";${syntax.delimiters ?? ''}`;
    this.macros = Object.entries(syntax.macros ?? {}).sort(([a], [b]) => b.length - a.length);
  }

  get position(): Position {
    return { file: this.file, line: this.line, column: this.column };
  }

  /** The next character, or '' at the end. */
  peek(): string {
    const code = this.text.codePointAt(this.offset);
    return code === undefined ? '' : String.fromCodePoint(code);
  }

  /** Takes the next character. */
  next(): string {
    const character = this.peek();
    this.offset += character.length;
    if (character === '\n') {
      this.line++;
      this.column = 1;
    } else {
      this.column++;
    }
    return character;
  }

  readAll(): Datum<Extra>[] {
    const data: Datum<Extra>[] = [];
    while (this.skipBlanks() !== '') data.push(this.read());
    return data;
  }

  read(): Datum<Extra> {
    const character = this.skipBlanks();
    const at = this.position;
    if (character === '') throw new SourceError(at, 'the text ends where a form should be');
    if (++this.depth > MAX_NESTING) {
      throw new SourceError(at, `forms are nested more than ${MAX_NESTING} deep`);
    }
    const datum = this.readDatum(at);
    this.depth--;
    return datum;
  }

  /** Reads forms up to and including `closer`, for a bracket opened at `opened`. */
  readUntil(closer: string, opened: Position): Datum<Extra>[] {
    const items: Datum<Extra>[] = [];
    while (this.skipBlanks() !== closer) {
      if (this.peek() === '') throw new SourceError(opened, `this form has no closing ${closer}`);
      items.push(this.read());
    }
    this.next();
    return items;
  }

  /** Takes the characters up to the next space or delimiter; perhaps none. */
  readToken(): string {
    const start = this.offset;
    while (!this.endsToken(this.peek())) this.next();
    return this.text.slice(start, this.offset);
  }

  private endsToken(character: string): boolean {
    return character === '' || this.delimiters.includes(character) || SPACE.test(character);
  }

  private take(prefix: string): boolean {
    if (!this.text.startsWith(prefix, this.offset)) return false;
    const end = this.offset + prefix.length;
    while (this.offset < end) this.next();
    return true;
  }

  /** Skips spaces and comments, and gives the character after them. */
  private skipBlanks(): string {
    for (;;) {
      const character = this.peek();
      if (character === ';') {
        while (this.peek() !== '' && this.peek() !== '\n') this.next();
      } else if (this.text.startsWith('#|', this.offset)) {
        this.skipBlockComment();
      } else if (SPACE.test(character)) {
        this.next();
      } else {
        return character;
      }
    }
  }

  private skipBlockComment(): void {
    const at = this.position;
    let open = 0;
    do {
      if (this.take('#|')) open++;
      else if (this.take('|#')) open--;
      else if (this.next() === '') throw new SourceError(at, 'this comment has no closing |#');
    } while (open > 0);
  }

  private readDatum(at: Position): Datum<Extra> {
    for (const [prefix, macro] of this.macros) {
      if (this.take(prefix)) return macro(this, at);
    }
    if (this.take('"')) return { kind: 'string', value: this.readString(at), at };
    if (this.take('(')) {
      const items = this.readUntil(')', at);
      return this.syntax.list ? this.syntax.list(items, at) : { kind: 'list', items, at };
    }
    const token = this.readToken();
    if (token === '') throw new SourceError(at, `this ${this.peek()} closes nothing`);
    return this.syntax.token?.(token, at) ?? atom(token, at);
  }

  /** A backslash takes the next character as it is. */
  private readString(at: Position): string {
    let value = '';
    while (!this.take('"')) {
      this.take('\\');
      if (this.peek() === '') throw new SourceError(at, 'this string has no closing "');
      value += this.next();
    }
    return value;
  }
}

function atom(token: string, at: Position): Exclude<Datum, { kind: 'list' }> {
  const value = parseInteger(token);
  if (value === undefined) {
    if (token.startsWith('#')) throw new SourceError(at, `${token} is not a number or a symbol`);
    return { kind: 'symbol', name: token, at };
  }
  if (!Number.isSafeInteger(value)) throw new SourceError(at, `the number ${token} is too large`);
  return { kind: 'number', value, at };
}

export function readAll<Extra = never>(
  text: string,
  file: string,
  syntax?: Syntax<Extra>,
): Datum<Extra>[] {
  return new Reader(text, file, syntax).readAll();
}
