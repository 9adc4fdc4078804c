/** `silent latency`: runs a form while external events wake an urgent process, and reports how late. */

import type { Command } from 'commander';
import { UsageError } from '../host/errors.js';
import type { LatencySummary } from '../measure/latency.js';
import { formatCount, formatMicroseconds } from '../measure/units.js';
import { ExitCode } from './exit-code.js';
import {
  addWorkloadOptions,
  jsonOption,
  positiveCount,
  time,
  type WorkloadOptions,
} from './options.js';

interface LatencyOptions extends WorkloadOptions {
  readonly samples?: number;
  /** In cycles. */
  readonly maxLatency?: number;
}

const EXAMPLE = `
Example:
  silent latency examples/cell-churn.tao -e '(churn 500 1000 100000)' --max-latency 50us`;

function emphasize(text: string): string {
  const isPlain = !process.stdout.isTTY || process.env.NO_COLOR || process.env.TERM === 'dumb';
  return isPlain ? text : `\x1b[1m${text}\x1b[22m`;
}

function cyclesAndTime(cycles: number): string {
  return `${formatCount(Math.floor(cycles), 'cycle')} (${formatMicroseconds(cycles)} µs)`;
}

function judge({ max }: LatencySummary, limit: number = Infinity): void {
  if (max === null) {
    process.stderr.write('silent: there are no samples; --samples N repeats a short form\n');
  } else if (max > limit) {
    const [worst, allowed] = [max, limit].map(cyclesAndTime);
    process.stderr.write(`silent: a wake-up took ${worst}, over the limit of ${allowed}\n`);
    process.exitCode ||= ExitCode.Failure;
  }
}

async function latency(files: string[], options: LatencyOptions): Promise<void> {
  const { execute, prepare } = await import('./execute.js');
  const { latencyReport } = await import('../measure/report.js');
  const measurement = prepare(files, options, { watchEvents: true, samples: options.samples });
  if (measurement.session.image.rom && !options.eval) {
    throw new UsageError('latency needs a form to run while it measures; give one with -e');
  }
  await execute(measurement, options.json, (screen) => {
    const results = measurement.results();
    screen.paragraph(latencyReport(measurement, results, emphasize));
    judge(results.latency, options.maxLatency);
  });
}

export function register(program: Command): void {
  const command = program
    .command('latency')
    .description('measure how late external events wake a process while a form runs');
  addWorkloadOptions(command, '1ms')
    .addOption(jsonOption())
    .option('--samples <n>', 'repeat the last form, and stop at this many samples', positiveCount)
    .option('--max-latency <time>', 'exit with 1 if any wake-up takes longer', time)
    .addHelpText('after', EXAMPLE)
    .action(latency);
}
