/** `silent latency`: runs a form while external events wake an urgent process, and reports how late. */

import type { Command } from 'commander';
import { UsageError } from '../host/errors.js';
import type { LatencySummary } from '../measure/latency.js';
import { sectionsText } from '../measure/table.js';
import { formatCount, formatMicroseconds } from '../measure/units.js';
import { ExitCode } from './exit-code.js';
import {
  addRecordingOptions,
  addSamplingOptions,
  addWorkloadOptions,
  type RecordingOptions,
  type SamplingOptions,
  samplingOf,
  time,
  type WorkloadOptions,
} from './options.js';
import { emphasize } from './outputs.js';
import type { Screen } from './screen.js';

interface LatencyOptions extends WorkloadOptions, RecordingOptions, SamplingOptions {
  /** In cycles. */
  readonly maxLatency?: number;
  readonly search?: boolean;
}

const EXAMPLE = `
Example:
  silent latency examples/cell-churn.tao -e '(churn 500 1000 100000)' --max-latency 50us`;

function cyclesAndTime(cycles: number): string {
  return `${formatCount(Math.floor(cycles), 'cycle')} (${formatMicroseconds(cycles)} µs)`;
}

/** An event that still waits has taken at least that long, and what a search found can happen. */
function judge({ max, unservedFor }: LatencySummary, searched = 0, limit: number = Infinity): void {
  if (max === null) {
    process.stderr.write('silent: there are no samples; --samples N repeats a short form\n');
  }
  const longest = Math.max(max ?? 0, unservedFor ?? 0, searched);
  if (longest <= limit) return;
  const [worst, allowed] = [longest, limit].map(cyclesAndTime);
  const what = longest === unservedFor ? 'an event was still waiting after' : 'a wake-up took';
  process.stderr.write(`silent: ${what} ${worst}, over the limit of ${allowed}\n`);
  process.exitCode ||= ExitCode.Failure;
}

async function latency(files: string[], options: LatencyOptions): Promise<void> {
  const { execute, prepare } = await import('./execute.js');
  const { Recordings } = await import('./recordings.js');
  const { latencySections, searchSection } = await import('../measure/report.js');
  const measurement = await prepare(files, options, { ...samplingOf(options), watchesHeap: true });
  if (measurement.session.image.rom && !options.eval) {
    throw new UsageError('latency needs a form to run while it measures; give one with -e');
  }
  const recordings = new Recordings(measurement, options);
  const report = (screen: Screen): void => {
    const { search, debugCommand } = recordings;
    const results = measurement.results();
    const sections = [
      ...latencySections(measurement, results, debugCommand),
      ...(search ? [searchSection(search, debugCommand)] : []),
      ...recordings.sections(),
    ];
    screen.paragraph(sectionsText(sections, emphasize));
    judge(results.latency, search?.worst.cycles, options.maxLatency);
  };
  await execute(measurement, recordings, report, options.search);
}

export function register(program: Command): void {
  const command = program
    .command('latency')
    .description('measure how late external events wake a process while a form runs');
  addSamplingOptions(addRecordingOptions(addWorkloadOptions(command, '1ms')))
    .option('--search', 'then raise the event at every cycle around the longest sections')
    .option('--max-latency <time>', 'exit with 1 if any wake-up takes longer', time)
    .addHelpText('after', EXAMPLE)
    .action(latency);
}
