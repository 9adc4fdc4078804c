/** The listener's desk when no person is typing: there are no prompts, and nothing is echoed. */

import { Screen } from '../screen.js';
import { StandardInput } from '../standard-input.js';
import type { Desk, Listener } from './listener.js';

export class Pipe extends Screen implements Desk {
  readonly keepsRealTime = false;
  private input: StandardInput | undefined;

  open(listener: Listener): void {
    this.input = new StandardInput(listener.session, () => listener.wake());
  }

  async askForLine(): Promise<void> {
    await this.input?.attend();
  }

  close(): void {
    this.input?.close();
    this.settle();
  }
}
