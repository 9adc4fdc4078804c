/** A file that cannot be read or written at all. */
export class FileError extends Error {
  override readonly name: string = 'FileError';

  constructor(
    readonly path: string,
    reason: string,
  ) {
    super(`${path}: ${reason}`);
  }
}
