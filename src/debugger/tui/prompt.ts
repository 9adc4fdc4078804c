/** The line being typed, with the usual keys for editing it and recalling earlier ones. */

import { type Line, styled } from '../text.js';
import { type Key, textWidth } from './canvas.js';

const MOST_REMEMBERED = 500;

export class Prompt {
  private before: string[] = [];
  private after: string[] = [];
  private readonly history: string[] = [];
  /** How many lines back the one shown is. */
  private recalled = 0;

  get text(): string {
    return [...this.before, ...this.after].join('');
  }

  set text(text: string) {
    [this.before, this.after] = [[...text], []];
  }

  /** Gives the line, and starts another. */
  take(): string {
    const { text, history } = this;
    if (text.trim() !== '' && history.at(-1) !== text) history.push(text);
    history.splice(0, history.length - MOST_REMEMBERED);
    this.text = '';
    this.recalled = 0;
    return text;
  }

  edit({ name, text }: Key): void {
    const { before, after } = this;
    if (text !== undefined) before.push(text);
    else if (name === 'backspace') before.pop();
    else if (name === 'delete' || name === 'C-d') after.shift();
    else if (name === 'left' || name === 'C-b') after.unshift(...before.splice(-1));
    else if (name === 'right' || name === 'C-f') before.push(...after.splice(0, 1));
    else if (name === 'home' || name === 'C-a') after.unshift(...before.splice(0));
    else if (name === 'end' || name === 'C-e') before.push(...after.splice(0));
    else if (name === 'C-u') this.before = [];
    else if (name === 'C-k') this.after = [];
    else if (name === 'C-w') this.before = [...before.join('').replace(/\S*\s*$/, '')];
    else if (name === 'up' || name === 'C-p') this.recall(1);
    else if (name === 'down' || name === 'C-n') this.recall(-1);
  }

  /** A long line scrolls, so that the cursor stays in sight. */
  line(width: number): Line {
    const before = this.before.slice(-width);
    while (before.length > 0 && textWidth(before.join('')) > width - 2) before.shift();
    const [under = ' ', ...rest] = this.after;
    return [before.join(''), styled('selected', under), rest.join('')];
  }

  private recall(step: number): void {
    this.recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    this.text = this.recalled === 0 ? '' : this.history[this.history.length - this.recalled];
  }
}
