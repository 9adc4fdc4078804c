/** A whole workload on a machine of its own. */

import { DIALECTS, type Dialect } from '../host/dialect.js';
import { UsageError } from '../host/errors.js';
import { readSource } from '../host/sources.js';
import { Measurement, type Results as RunResults } from '../measure/measurement.js';
import { Search, type SearchResult } from '../measure/search.js';
import {
  BOOT_OPTIONS,
  type BootOptions,
  ScriptedMachine,
  type Size,
  type Time,
} from './machine.js';
import { choice, flag, positiveCount, readOptions, text, texts, time } from './options.js';

export interface MeasureOptions extends BootOptions {
  /** Loaded in order, before the forms. */
  readonly files?: readonly string[];
  readonly forms: readonly string[];
  readonly dialect?: Dialect;
  /** Repeats the last form until there are this many latency samples. */
  readonly samples?: Size;
  /** The name of a function to call at each event. */
  readonly handler?: string;
  /** For the handler to have returned. By default, the period. */
  readonly deadline?: Time;
  /** Whether to look afterwards for a worse wake-up than any sample. */
  readonly search?: boolean;
}

export interface Results extends RunResults {
  /** If it was asked for, and there was a sample to start from. */
  readonly search?: SearchResult;
}

const MEASURE_OPTIONS = {
  ...BOOT_OPTIONS,
  files: texts,
  forms: texts,
  dialect: choice(DIALECTS),
  samples: positiveCount,
  handler: text,
  deadline: time,
  search: flag,
} satisfies Record<keyof MeasureOptions, unknown>;

/** Gives what `silent run --json` writes or, with a `period`, what `silent latency --json` does. */
export function measure(options: MeasureOptions): Results {
  const given = readOptions('measure', options, MEASURE_OPTIONS);
  const { files: paths = [], forms, dialect, samples, handler, deadline, search, ...rest } = given;
  const watchEvents = rest.period !== undefined;
  const needy = (['samples', 'handler', 'search'] as const).find((name) => given[name]);
  if (needy && !watchEvents) throw new UsageError(`${needy} needs events, so give a period`);
  if (deadline !== undefined && handler === undefined) {
    throw new UsageError('a deadline is for a handler; name one');
  }
  const files = paths.map((path) => readSource(path, rest.encoding));
  const sampling = { watchEvents, samples, handler, deadline };
  const workload = { files, forms: texts(forms, 'forms'), dialect, ...sampling, watchesHeap: true };
  const machine = new ScriptedMachine(rest);
  const measurement = new Measurement(machine.session, workload);
  const work = (): Results => {
    const results = measurement.complete();
    if (!search || results.latency.samples === 0) return results;
    return {
      ...results,
      search: new Search(machine.session, measurement.latency.sites).complete(),
    };
  };
  return machine.run(work, () => measurement.results());
}
