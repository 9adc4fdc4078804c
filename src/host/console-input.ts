/** The host's end of `port.input`: what has been typed or piped in, until the machine takes it. */

import type { Layout } from '../inspect/layout.js';

/** Text, or a mark for a line that could not be decoded, or for the end. */
export type InputItem = { readonly text: string } | 'unreadable' | 'end';

/** How much had been given, and how much of it taken, at some moment. */
export interface InputMark {
  readonly given: number;
  readonly taken: number;
  readonly position: number;
  readonly isWanted: boolean;
  readonly isOpen: boolean;
}

export class ConsoleInput {
  /** The machine found nothing when it last asked, and may be waiting for the channel. */
  isWanted = false;
  /** Whether anything may yet come. If not, the machine reads the end of the text. */
  isOpen = false;

  private readonly items: InputItem[] = [];
  /** The items before this one have been read. */
  private taken = 0;
  private position = 0;
  private keepsAll = false;

  constructor(private readonly layout: Layout) {}

  /** Gives whether the machine must be told. */
  add(item: InputItem): boolean {
    const { isWanted } = this;
    this.items.push(item);
    this.isWanted = false;
    return isWanted;
  }

  /** For a debugger. What is read is kept from now on, so that a mark can be gone back to. */
  preload(text: string, isOpen: boolean): void {
    this.keepsAll = true;
    this.isOpen = isOpen;
    this.items.push({ text });
  }

  get mark(): InputMark {
    const { items, taken, position, isWanted, isOpen } = this;
    return { given: items.length, taken, position, isWanted, isOpen };
  }

  set mark({ given, ...rest }: InputMark) {
    this.items.length = given;
    Object.assign(this, rest);
  }

  clear(): void {
    this.items.length = 0;
    this.taken = 0;
    this.position = 0;
  }

  /** Answers `port.input`. */
  next(): number {
    const { items, layout } = this;
    let mark: InputItem | undefined = items[this.taken];
    for (; typeof mark === 'object'; mark = items[++this.taken]) {
      const code = mark.text.codePointAt(this.position);
      if (code !== undefined) {
        this.position += String.fromCodePoint(code).length;
        return code;
      }
      this.position = 0;
    }
    if (mark !== undefined) this.taken++;
    else if (!this.keepsAll) this.clear();
    if (mark === 'unreadable') return layout.constant('unreadable-input');
    this.isWanted = mark === undefined && this.isOpen;
    return layout.constant(this.isWanted ? 'no-input-yet' : 'end-of-text');
  }
}
