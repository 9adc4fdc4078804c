/** The host's end of `port.errand`, and what the listener says besides its output. */

import type { Layout } from '../inspect/layout.js';

export type Errand = 'break' | 'complete' | 'deadlock';

export class Errands {
  /** Whether the attendant has asked for one. It then waits on the channel for ever. */
  isAttended = false;
  /** What to show when the machine wants a line; empty if a program, not the listener, wants it. */
  prompt = '';
  /** The listener's answer to the last `complete`, until it is taken. */
  completions: string[] | undefined;
  /** The breaks that have been sent since the listener last set a prompt. */
  unansweredBreaks = 0;

  private readonly codes: number[] = [];

  constructor(private readonly layout: Layout) {}

  /** The caller must raise the channel. */
  add(errand: Errand, text?: string): void {
    const { codes, layout } = this;
    if (errand === 'break') this.unansweredBreaks++;
    codes.push(layout.constant(`errand.${errand}`));
    if (text === undefined) return;
    for (const character of text) codes.push(character.codePointAt(0) as number);
    codes.push(layout.constant('end-of-text'));
  }

  /** Answers `port.errand`. */
  next(): number {
    this.isAttended = true;
    return this.codes.shift() ?? this.layout.constant('errand.none');
  }

  setPrompt(prompt: string): void {
    this.prompt = prompt;
    this.unansweredBreaks = 0;
  }

  setCompletions(lines: string): void {
    this.completions = lines.split('\n').slice(0, -1);
  }
}
