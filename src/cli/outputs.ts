/** What the commands that write results have in common. */

import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { FileError } from '../sexp/files.js';
import { claimOutput } from '../sexp/ledger.js';

function checkWritable(path: string): void {
  let isFolder: boolean;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    isFolder = existing?.isDirectory() ?? false;
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch {
    throw new FileError(path, 'cannot be written: no such folder, or permission denied');
  }
  if (isFolder) throw new FileError(path, 'cannot be written: it is a folder');
}

/** A long run should not end in finding that its results have nowhere to go, or would replace an input. */
export function checkOutputs(paths: ReadonlyArray<string | undefined>): void {
  for (const path of paths.filter((each) => each !== undefined)) {
    checkWritable(path);
    claimOutput(path);
  }
}

export function jsonText(data: unknown): string {
  return `${JSON.stringify(data, null, 2)}\n`;
}

export function emphasize(text: string): string {
  const isPlain = !process.stdout.isTTY || process.env.NO_COLOR || process.env.TERM === 'dumb';
  return isPlain ? text : `\x1b[1m${text}\x1b[22m`;
}
