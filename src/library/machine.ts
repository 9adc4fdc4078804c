/** What `boot` and `measure` share: the options of a machine, and the care of its failures. */

import { CycleLimitError as Limit } from '../host/errors.js';
import { Session } from '../host/session.js';
import { ENGINES } from '../host/settings.js';
import type { Stream } from '../host/terminal.js';
import type { Results } from '../measure/measurement.js';
import { formatCount } from '../measure/units.js';
import { encoding, type Microcode, microcode } from './microcode.js';
import { choice, count, flag, type OptionsRead, such, text, warn, wholeTime } from './options.js';

/** A number, or text such as `'544K'`. */
export type Size = number | string;
/** A number of cycles, or text such as `'500us'`. */
export type Time = number | string;

/** Each means what the command's flag of that name does. */
export interface BootOptions {
  readonly microcode?: Microcode;
  readonly cells?: Size;
  readonly stackWords?: Size;
  readonly memory?: Size;
  readonly engine?: 'fast' | 'reference';
  readonly maxCycles?: Size;
  readonly period?: Time | undefined;
  readonly seed?: Size;
  readonly audit?: boolean;
  /** Of the files that are not in Unicode. */
  readonly encoding?: string;
  /** Programs may read the files under this folder. Without it, they read none. */
  readonly readable?: string;
  /** Programs may read and write the files under this folder. */
  readonly writable?: string;
  /** Gets what programs print. Without it, the failure of a background process gives a warning. */
  readonly onOutput?: (text: string, stream: Stream) => void;
}

/** The machine reached `maxCycles`. */
export class CycleLimitError extends Limit {
  constructor(
    limit: number,
    /** As far as the run had come. */
    readonly results: Results,
  ) {
    super(limit);
  }
}

export const BOOT_OPTIONS = {
  microcode,
  cells: count,
  stackWords: count,
  memory: count,
  engine: choice(ENGINES),
  maxCycles: count,
  period: wholeTime,
  seed: count,
  audit: flag,
  encoding,
  readable: text,
  writable: text,
  onOutput: such<BootOptions['onOutput']>('a function', (value) => typeof value === 'function'),
} satisfies Record<keyof BootOptions, unknown>;

export class ScriptedMachine {
  readonly session: Session;

  constructor(private readonly options: OptionsRead<typeof BOOT_OPTIONS>) {
    const { microcode: image, encoding, readable, writable, onOutput, ...settings } = options;
    this.session = new Session(
      image ?? microcode('tight', 'microcode'),
      { ...settings, files: { folder: readable, writable, encoding } },
      { write: (stream, text) => onOutput?.(text, stream) },
    );
  }

  /** Does work that runs the machine. */
  run<Result>(work: () => Result, resultsSoFar: () => Results): Result {
    const failedBefore = this.session.ports.backgroundFailures;
    try {
      return work();
    } catch (error) {
      throw error instanceof Limit ? new CycleLimitError(error.limit, resultsSoFar()) : error;
    } finally {
      if (!this.options.onOutput) this.warnOfFailures(failedBefore);
    }
  }

  private warnOfFailures(before: number): void {
    const { backgroundFailures, failures } = this.session.ports;
    if (backgroundFailures === before) return;
    const processes = formatCount(backgroundFailures - before, 'background chore');
    const first = failures[before];
    const cause = first ? `, first in process ${first.process}: ${first.message}` : '';
    warn(`an uncaught error ended ${processes}${cause}`);
  }
}
