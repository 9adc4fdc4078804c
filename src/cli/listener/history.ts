/** The lines that were typed, kept in a file from one run to the next. */

import { appendFileSync, readFileSync } from 'node:fs';

export const HISTORY_SIZE = 1000;

/** The listener works as well without the file, so one that cannot be used is passed over. */
export class History {
  /** Newest first. */
  readonly lines: string[] = [];

  constructor(private readonly path: string) {
    try {
      this.lines = readFileSync(path, 'utf8').split('\n').filter(Boolean).reverse();
      this.lines.splice(HISTORY_SIZE);
    } catch {}
  }

  save(line: string): void {
    try {
      appendFileSync(this.path, `${line}\n`, { mode: 0o600 });
    } catch {}
  }
}
