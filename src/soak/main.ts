/** `npm run soak`: random programs under the audit, compared with a model, on all the cores. */

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Command, Option } from 'commander';
import { ExitCode } from '../cli/exit-code.js';
import { failureOf } from '../cli/failure.js';
import { positiveCount } from '../cli/options.js';
import { shippedImageNames } from '../image/shipped.js';
import { formatCount, formatNumber } from '../measure/units.js';
import { planSoak, type Stint } from './plan.js';
import type { Outcome } from './stint.js';

interface SoakOptions {
  readonly seeds: number;
  readonly cycles: number;
  readonly firstSeed: number;
  readonly microcode: readonly string[];
  readonly threads: number;
}

function parseOptions(): SoakOptions {
  const images = new Option('--microcode <name...>', 'the shipped images that run each seed')
    .choices(shippedImageNames())
    .default(['tight', 'classic']);
  return new Command('npm run soak --')
    .option('--seeds <n>', 'how many random programs', positiveCount, 1000)
    .option('--cycles <n>', 'the least number of busy cycles in all', positiveCount, 100e9)
    .option('--first-seed <n>', 'the seed of the first program', positiveCount, 1)
    .addOption(images)
    .option('--threads <n>', 'how many machines run at once', positiveCount, availableParallelism())
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : ExitCode.Usage))
    .parse()
    .opts();
}

/** Takes stints from the queue until it is empty. */
async function runThread(queue: Stint[], outcomes: Outcome[], total: number): Promise<void> {
  const thread = new Worker(new URL('thread.js', import.meta.url));
  for (let stint = queue.shift(); stint; stint = queue.shift()) {
    thread.postMessage(stint);
    const [outcome]: Outcome[] = await once(thread, 'message');
    outcomes.push(outcome);
    const seeds = `seeds ${stint.firstSeed} to ${stint.firstSeed + stint.seeds - 1}`;
    const verdict = outcome.failure ? 'FAILED' : 'passed';
    console.error(`[${outcomes.length}/${total}] ${seeds} on ${stint.image} ${verdict}`);
    if (outcome.failure) console.log(`${outcome.failure.report}\n`);
  }
  await thread.terminate();
}

function printTotals({ seeds, microcode }: SoakOptions, outcomes: readonly Outcome[]): void {
  const sum = (count: (outcome: Outcome) => number): string =>
    formatNumber(outcomes.reduce((total, outcome) => total + count(outcome), 0));
  const runs = formatCount(seeds * microcode.length, 'run');
  console.log(`Seeds           ${formatNumber(seeds)}, on ${microcode.join(' and ')}`);
  console.log(`Passed          ${sum((one) => one.seeds)} of ${runs}`);
  console.log(`Busy cycles     ${sum((one) => one.cycles)}`);
  console.log(`Collections     ${sum((one) => one.collections)}`);
  console.log(`Audit failures  ${sum((one) => Number(one.failure?.isAudit === true))}`);
  console.log(`Other failures  ${sum((one) => Number(one.failure?.isAudit === false))}`);
  console.log(`Seconds         ${formatNumber(process.uptime())}`);
}

try {
  const options = parseOptions();
  const queue = planSoak(options.microcode, options.firstSeed, options.seeds, options.cycles);
  const total = queue.length;
  const outcomes: Outcome[] = [];
  const length = Math.min(options.threads, total);
  await Promise.all(Array.from({ length }, () => runThread(queue, outcomes, total)));
  printTotals(options, outcomes);
  if (outcomes.some((outcome) => outcome.failure)) process.exitCode = ExitCode.Failure;
} catch (error) {
  const { message, exitCode } = failureOf(error);
  console.error(message);
  process.exit(exitCode);
}
