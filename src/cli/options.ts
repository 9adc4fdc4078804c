/** The arguments and flags that the commands which run a workload share. */

import { type Command, InvalidArgumentError, Option } from 'commander';
import { DIALECTS, type Dialect } from '../host/dialect.js';
import { ENGINES, type Settings } from '../host/settings.js';
import { parseCount, parseTime } from '../measure/units.js';
import { encodingNamed } from '../sexp/encodings.js';

export interface WorkloadOptions extends Partial<Settings> {
  readonly eval?: readonly string[];
  readonly dialect?: Dialect;
  readonly microcode: string;
  readonly restore?: string;
  readonly encoding?: string;
  readonly writable?: string;
  readonly json?: string;
}

type Parser = (text: string) => number;

/** Lets commander name the flag whose value a parser refuses. */
function flagParser(parse: Parser, least: number): Parser {
  return (text) => {
    try {
      const value = parse(text);
      if (value < least) throw new Error('It is too small.');
      return value;
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };
}

export const positiveCount: Parser = flagParser(parseCount, 1);
export const time: Parser = flagParser(parseTime, 0);
const period: Parser = flagParser((text) => Math.round(parseTime(text)), 1);

function append(item: string, earlier: readonly string[] = []): string[] {
  return [...earlier, item];
}

/** Without a default period, there are external events only if the user asks for them. */
export function addWorkloadOptions(command: Command, defaultPeriod?: string): Command {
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
    .option('--microcode <image>', 'a shipped image by name, or a file', 'tight')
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

/** A snapshot brings its own image and settings. */
export function restoreOption(): Option {
  return new Option(
    '--restore <file>',
    'go on from a snapshot that the debugger has saved',
  ).conflicts(['microcode', 'cells', 'stackWords', 'memory', 'period', 'seed']);
}
