/** Turns whatever was thrown into a message and an exit code. */

import { TooComplexError } from '../assembler/bounds/state-graph.js';
import { AssemblyError } from '../assembler/diagnostics.js';
import { CycleLimitError, ProgramError, UsageError } from '../host/errors.js';
import { AuditFailure } from '../inspect/audit/auditor.js';
import { LayoutError } from '../inspect/layout.js';
import { HostMemoryError, MachineFault } from '../machine/fault.js';
import { FileError } from '../sexp/files.js';
import { SourceError } from '../sexp/source-error.js';
import { ExitCode } from './exit-code.js';

export interface Failure {
  readonly message: string;
  readonly exitCode: number;
}

type ErrorClass = abstract new (...parts: never[]) => Error;

/** The first that fits decides. Reports that begin with their place or cause get no prefix. */
const KINDS: ReadonlyArray<readonly [ErrorClass, ExitCode, prefix: string]> = [
  [ProgramError, ExitCode.Failure, ''],
  [AssemblyError, ExitCode.Failure, ''],
  [AuditFailure, ExitCode.Failure, 'silent: '],
  [TooComplexError, ExitCode.Failure, 'silent: '],
  [SourceError, ExitCode.Usage, ''],
  [FileError, ExitCode.Usage, 'silent: '],
  [UsageError, ExitCode.Usage, 'silent: '],
  [LayoutError, ExitCode.Usage, 'silent: '],
  [HostMemoryError, ExitCode.Usage, 'silent: '],
  [CycleLimitError, ExitCode.Fault, 'silent: '],
  [MachineFault, ExitCode.Fault, 'silent: machine fault: '],
];

/** Whether it is one of our errors, with a message for the user, rather than a bug of ours. */
export function isForeseen(error: unknown): boolean {
  return KINDS.some(([errorClass]) => error instanceof errorClass);
}

/** An error from a worker thread has lost its class, but not its name. */
function isOfKind(error: unknown, errorClass: ErrorClass): boolean {
  return error instanceof errorClass || (error instanceof Error && error.name === errorClass.name);
}

export function failureOf(error: unknown): Failure {
  const text = error instanceof Error ? error.message : String(error);
  const kind = KINDS.find(([errorClass]) => isOfKind(error, errorClass));
  if (kind) return { message: kind[2] + text, exitCode: kind[1] };
  return { message: `silent: the emulator itself failed: ${text}`, exitCode: ExitCode.Fault };
}
