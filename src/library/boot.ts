/** One machine, which a script gives its jobs one at a time. */

import { DIALECTS, type Dialect, dialectJob } from '../host/dialect.js';
import type { Failure } from '../host/failures.js';
import type { FormResult as Evaluation } from '../host/session.js';
import { Measurement, type Results } from '../measure/measurement.js';
import { normalizeSource } from '../sexp/source-text.js';
import { BOOT_OPTIONS, type BootOptions, ScriptedMachine } from './machine.js';
import { choice, readOptions, text } from './options.js';

export interface FormResult extends Evaluation {
  /** Those that came during this call. */
  readonly failures: readonly Failure[];
}

/** A booted machine. It runs only within these calls, and can go on after a `ProgramError`. */
export interface Silent {
  /** The uncaught errors that have ended background processes since the boot. */
  readonly failures: readonly Failure[];
  /** Runs the forms of a text. Messages call it `name`, whose extension may set the dialect. */
  load(source: string, name?: string): void;
  /** Runs the forms of a file, or of a shipped example. */
  loadFile(path: string): void;
  /** Gives the values as printed, and the cycles. A dialect that is given stays in force. */
  evaluate(form: string, dialect?: Dialect): FormResult;
}

export function boot(options: BootOptions = {}): Silent {
  const machine = new ScriptedMachine(readOptions('boot', options, BOOT_OPTIONS));
  const { session } = machine;
  const { ports } = session;
  const instruments = new Measurement(session, { forms: [] });

  function run<Result>(work: () => Result, form?: string): Result {
    const runsBefore = ports.runs;
    return machine.run(work, (): Results => {
      const results = instruments.results();
      if (form === undefined) return results;
      const { cost } = session.meter;
      const forms = [{ form, value: null, runs: ports.runs - runsBefore, ...cost }];
      return { ...results, forms, processes: { ...results.processes, created: cost.created } };
    });
  }

  return {
    get failures() {
      return ports.failures;
    },
    load(source, name) {
      const normal = normalizeSource(text(source, 'the source'));
      run(() => session.load(normal, text(name ?? 'source', 'the name')));
    },
    loadFile: (path) => run(() => session.loadFile(text(path, 'the path'))),
    evaluate(form, dialect) {
      text(form, 'the form');
      const before = ports.failures.length;
      if (dialect)
        run(() => session.complete(dialectJob(choice(DIALECTS)(dialect, 'the dialect'))));
      const result = run(() => session.evaluate(form), form);
      return { ...result, failures: ports.failures.slice(before) };
    },
  };
}
