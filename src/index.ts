/** The library: boot an image, evaluate forms, measure. docs/api.md describes all of it. */

import { type Dialect, dialectJob } from './host/dialect.js';
import { UsageError } from './host/errors.js';
import { type FormResult, Session } from './host/session.js';
import type { Settings } from './host/settings.js';
import { readSource } from './host/sources.js';
import type { Stream } from './host/terminal.js';
import { loadImage } from './image/image-file.js';
import { Measurement, type Results } from './measure/measurement.js';
import { normalizeSource } from './sexp/source-text.js';

export { CycleLimitError, ProgramError, UsageError } from './host/errors.js';
export { AuditFailure } from './inspect/audit/auditor.js';
export { MachineFault } from './machine/fault.js';
export { FileError } from './sexp/files.js';
export { SourceError } from './sexp/source-error.js';
export type { Dialect, FormResult, Results };

type Setting =
  'cells' | 'stackWords' | 'memory' | 'engine' | 'maxCycles' | 'period' | 'seed' | 'audit';

/** Each means what the command's flag of that name does. Sizes are numbers, and times are cycles. */
export interface BootOptions extends Partial<Pick<Settings, Setting>> {
  /** The name of a shipped image, or a file. */
  readonly microcode?: string;
  /** Of the files that are not in Unicode. */
  readonly encoding?: string;
  /** Programs may read the files under this folder. Without it, they read none. */
  readonly readable?: string;
  /** Programs may read and write the files under this folder. */
  readonly writable?: string;
  /** Gets what programs print. */
  readonly onOutput?: (text: string, stream: Stream) => void;
}

export interface MeasureOptions extends BootOptions {
  /** Loaded in order, before the forms. */
  readonly files?: readonly string[];
  readonly forms: readonly string[];
  readonly dialect?: Dialect;
  /** Repeats the last form until there are this many latency samples. */
  readonly samples?: number;
}

/** A booted machine. It runs only within these calls, and can go on after a `ProgramError`. */
export interface Silent {
  /** Runs the forms of a text. Messages call it `name`, whose extension may set the dialect. */
  load(source: string, name?: string): void;
  /** Runs the forms of a file, or of a shipped example. */
  loadFile(path: string): void;
  /** Gives the values as printed, and the cycles. A dialect that is given stays in force. */
  evaluate(form: string, dialect?: Dialect): FormResult;
}

function openSession(options: BootOptions): Session {
  const { microcode = 'tight', encoding, readable, writable, onOutput, ...settings } = options;
  return new Session(
    loadImage(microcode),
    { ...settings, files: { folder: readable, writable, encoding } },
    { write: (stream, text) => onOutput?.(text, stream) },
  );
}

export function boot(options: BootOptions = {}): Silent {
  const session = openSession(options);
  return {
    load: (source, name) => session.load(normalizeSource(source), name),
    loadFile: (path) => session.loadFile(path),
    evaluate(form, dialect) {
      if (dialect) session.load(dialectJob(dialect).source);
      return session.evaluate(form);
    },
  };
}

/** Gives what `silent run --json` writes or, with a `period`, what `silent latency --json` does. */
export function measure(options: MeasureOptions): Results {
  const { files: paths = [], forms, dialect, samples, ...machine } = options;
  const watchEvents = machine.period !== undefined;
  if (samples !== undefined && !(watchEvents && Number.isInteger(samples) && samples > 0)) {
    throw new UsageError('samples must be a positive whole number, and needs a period');
  }
  const files = paths.map((path) => readSource(path, machine.encoding));
  const workload = { files, forms, dialect, samples, watchEvents };
  return new Measurement(openSession(machine), workload).complete();
}
