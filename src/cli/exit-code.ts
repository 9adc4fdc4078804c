export const enum ExitCode {
  Success = 0,
  /** The program or a check failed. */
  Failure = 1,
  /** Bad usage, or a file that cannot be read or written. */
  Usage = 2,
  /** A machine fault, or the cycle limit. */
  Fault = 3,
  /** As a shell reports a command that SIGINT or SIGPIPE has ended. */
  Interrupted = 130,
  ClosedPipe = 141,
}

const LARGEST_EXIT_CODE = 255;

/** The code with which the machine halted, if a shell can take it. */
export function exitCodeOfHalt(haltCode: number): number {
  return haltCode >= 0 && haltCode <= LARGEST_EXIT_CODE ? haltCode : ExitCode.Failure;
}
