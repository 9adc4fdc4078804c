import type { Debugger } from '../debugger.js';

export interface Command {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** What follows the name. Without this, nothing may. */
  readonly usage?: string;
  readonly summary: string;
  /** What `help NAME` adds. */
  readonly details?: readonly string[];
  /** Whether an empty line at the prompt does it again. */
  readonly repeats?: boolean;
  run(core: Debugger, argument: string): void | Promise<void>;
}
