import type { Position } from './datum.js';

export function formatPosition({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

/** Something wrong at a place in a source text. */
export class SourceError extends Error {
  override readonly name = 'SourceError';

  constructor(
    readonly at: Position,
    /** The message without its position. */
    readonly reason: string,
  ) {
    super(`${formatPosition(at)}: ${reason}`);
  }
}
