/** A command that cannot be carried out. The machine is as it was. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

/** Ends a run at Ctrl-C, wherever it has come to. */
export class Interrupted extends Error {}
