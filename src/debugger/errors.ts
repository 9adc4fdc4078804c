import { UsageError } from '../host/errors.js';
import { LayoutError } from '../inspect/layout.js';
import { FileError } from '../sexp/files.js';
import { SourceError } from '../sexp/source-error.js';

/** A command that cannot be carried out. The machine is as it was. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

/** Ends a run at Ctrl-C, wherever it has come to. */
export class Interrupted extends Error {}

/** Whether an error is the user's to put right, with the machine as it was. */
export function isMistake(error: unknown): error is Error {
  const kinds = [CommandError, UsageError, FileError, LayoutError, SourceError];
  return kinds.some((kind) => error instanceof kind);
}
