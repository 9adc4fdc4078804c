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
