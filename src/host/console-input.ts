/** The host's end of `port.input`: what has been typed or piped in, until the machine takes it. */

import type { Layout } from '../inspect/layout.js';

/** Text, or a mark for a line that could not be decoded, or for the end. */
export type InputItem = { readonly text: string } | 'unreadable' | 'end';

export class ConsoleInput {
  /** The machine found nothing when it last asked, and may be waiting for the channel. */
  isWanted = false;
  /** Whether anything may yet come. If not, the machine reads the end of the text. */
  isOpen = false;

  private readonly items: InputItem[] = [];
  private position = 0;

  constructor(private readonly layout: Layout) {}

  /** Gives whether the machine must be told. */
  add(item: InputItem): boolean {
    const { isWanted } = this;
    this.items.push(item);
    this.isWanted = false;
    return isWanted;
  }

  clear(): void {
    this.items.length = 0;
    this.position = 0;
  }

  /** Answers `port.input`. */
  next(): number {
    const { items, layout } = this;
    while (typeof items[0] === 'object') {
      const code = items[0].text.codePointAt(this.position);
      if (code !== undefined) {
        this.position += String.fromCodePoint(code).length;
        return code;
      }
      items.shift();
      this.position = 0;
    }
    const mark = items.shift();
    if (mark === 'unreadable') return layout.constant('unreadable-input');
    this.isWanted = mark === undefined && this.isOpen;
    return layout.constant(this.isWanted ? 'no-input-yet' : 'end-of-text');
  }
}
