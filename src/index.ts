/** The library. docs/api.md describes all of it. */

export { TooComplexError } from './assembler/bounds/state-graph.js';
export type { Dialect } from './host/dialect.js';
export { ProgramError, UsageError } from './host/errors.js';
export type { Failure } from './host/failures.js';
export { AuditFailure } from './inspect/audit/auditor.js';
export { boot, type FormResult, type Silent } from './library/boot.js';
export { type BootOptions, CycleLimitError, type Size, type Time } from './library/machine.js';
export { type MeasureOptions, measure, type Results } from './library/measure.js';
export {
  type AssembleOptions,
  assemble,
  type BoundOptions,
  type Bounds,
  bound,
  type Microcode,
} from './library/microcode.js';
export { HostMemoryError, MachineFault } from './machine/fault.js';
export { FileError } from './sexp/files.js';
export { SourceError } from './sexp/source-error.js';
