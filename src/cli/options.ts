/** The arguments and flags that the commands which run a workload share. */

import { type Command, InvalidArgumentError, Option } from 'commander';
import { DIALECTS, type Dialect } from '../host/dialect.js';
import { UsageError } from '../host/errors.js';
import { ENGINES, type Settings } from '../host/settings.js';
import type { Workload } from '../measure/measurement.js';
import { parseCount, parseTime } from '../measure/units.js';
import { encodingNamed } from '../sexp/encodings.js';

export interface WorkloadOptions extends Partial<Settings> {
  readonly eval?: readonly string[];
  readonly dialect?: Dialect;
  readonly microcode: string;
  readonly restore?: string;
  readonly encoding?: string;
  readonly writable?: string;
}

export interface RecordingOptions {
  readonly json?: string;
  readonly html?: string;
  readonly svg?: string;
  readonly trace?: string;
  readonly profile?: string;
  readonly hdrLog?: string;
}

export function settingsOf(
  options: Omit<WorkloadOptions, 'microcode'>,
  sources: readonly string[],
): Partial<Settings> {
  const { cells, stackWords, memory, engine, maxCycles, period, seed, audit } = options;
  const files = { folder: '.', sources, writable: options.writable, encoding: options.encoding };
  const events = { period, seed, expectsOneEvent: options.expectsOneEvent };
  return { cells, stackWords, memory, engine, maxCycles, audit, files, ...events };
}

type Parser = (text: string) => number;

/** Lets commander name the flag whose value a parser refuses. */
export function forFlag<Value>(parse: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };
}

function flagParser(parse: Parser, least: number): Parser {
  return forFlag((text) => {
    const value = parse(text);
    if (value < least) throw new Error('It is too small.');
    return value;
  });
}

export const positiveCount: Parser = flagParser(parseCount, 1);
export const time: Parser = flagParser(parseTime, 0);
const period: Parser = flagParser((text) => Math.round(parseTime(text)), 1);

export function append(item: string, earlier: readonly string[] = []): string[] {
  return [...earlier, item];
}

const ONE_IMAGE = new Option(
  '--microcode <image>',
  'a shipped image by name, an image file, or a .mc source',
).default('tight');

/** Without a default period, there are external events only if the user asks for them. */
export function addWorkloadOptions(
  command: Command,
  defaultPeriod?: string,
  images: Option = ONE_IMAGE,
): Command {
  const periodOption = new Option(
    '--period <time>',
    'time between external events: 1ms, 500us, or a number of cycles',
  ).argParser(period);
  if (defaultPeriod) periodOption.default(period(defaultPeriod), defaultPeriod);
  return command
    .argument('[file...]', 'sources in TAO, or in Common Lisp (.lisp, .lsp, .cl), loaded in order')
    .option('-e, --eval <form>', 'a form to evaluate; may be given several times', append)
    .addOption(
      new Option('--dialect <name>', "of the forms (default: the last file's, or tao)").choices(
        DIALECTS,
      ),
    )
    .addOption(encodingOption())
    .option('--writable <dir>', 'let the program write files under this folder')
    .addOption(images)
    .option('--cells <n>', 'size of the cons area; K is 1,024 (default: 1M)', positiveCount)
    .option(
      '--stack-words <n>',
      'size of the hardware stack: 128K or 256K (default)',
      positiveCount,
    )
    .option('--memory <n>', 'size of main memory, in cells (default: 64M)', positiveCount)
    .addOption(
      new Option('--engine <name>', 'what runs the microcode').choices(ENGINES).default('fast'),
    )
    .option('--max-cycles <n>', 'stop at this cycle, with exit code 3', positiveCount)
    .option('--audit', 'check every collection, and the limits of loops, from the host')
    .addOption(periodOption)
    .option(
      '--seed <n>',
      'seed of the jitter of the events (default: 1)',
      flagParser(parseCount, 0),
    );
}

export function encodingOption(): Option {
  const description = 'of text that is not in Unicode: shift_jis, euc-jp, latin1, ...';
  return new Option('--encoding <name>', description).argParser((label) => {
    if (encodingNamed(label)) return label;
    throw new InvalidArgumentError('There is no such encoding; try shift_jis, euc-jp or latin1.');
  });
}

export function jsonOption(): Option {
  return new Option('--json <file>', 'write the results as data');
}

export function addPictureOptions(command: Command): Command {
  return command
    .option('--html <file>', 'write the results as a page with plots')
    .option('--svg <file>', 'write the main plots alone');
}

export function addRecordingOptions(command: Command): Command {
  return addPictureOptions(command.addOption(jsonOption()))
    .option('--trace <file>', 'write a timeline for Perfetto')
    .option('--profile <file>', 'write exact cycles by function and routine, for speedscope')
    .option('--hdr-log <file>', 'write the latencies as an HdrHistogram log');
}

export function handlerOption(): Option {
  return new Option('--handler <function>', 'call this function, with no arguments, at each event');
}

export function checkOption(): Option {
  return new Option(
    '--check <form>',
    "once the form and the handler have ended, take this one's value",
  );
}

/** For the commands that measure wake-ups. */
export function addSamplingOptions(command: Command): Command {
  return command
    .option('--samples <n>', 'repeat the form, and stop at this many samples', positiveCount)
    .addOption(handlerOption())
    .option('--deadline <time>', 'for the handler to have returned (default: the period)', time);
}

export type SamplingOptions = Pick<Workload, 'samples' | 'handler' | 'deadline'>;

export function samplingOf({ samples, handler, deadline }: SamplingOptions): Partial<Workload> {
  if (deadline !== undefined && handler === undefined) {
    throw new UsageError('--deadline is for a handler; name one with --handler');
  }
  return { watchEvents: true, samples, handler, deadline };
}

/** A snapshot brings its own image and settings. */
export function restoreOption(): Option {
  return new Option(
    '--restore <file>',
    'go on from a snapshot that the debugger has saved',
  ).conflicts(['microcode', 'cells', 'stackWords', 'memory', 'period', 'seed']);
}
