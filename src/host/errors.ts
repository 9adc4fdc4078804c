/** The ways in which a session ends badly, apart from a machine fault and a failed audit. */

/** A setting or a request that makes no sense. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** The program failed. For an uncaught error, the message is the machine's own report. */
export class ProgramError extends Error {
  override readonly name = 'ProgramError';
}

export class DeadlockError extends ProgramError {
  constructor() {
    super('deadlock: the machine is idle, and nothing can ever wake it');
  }
}

export class CycleLimitError extends Error {
  override readonly name = 'CycleLimitError';

  constructor(readonly limit: number) {
    super(`stopped at the limit of ${limit} cycles`);
  }
}
