/** `silent races`: tries one event at every point of a form, and lists what came of it. */

import type { Command } from 'commander';
import { UsageError } from '../host/errors.js';
import type { Outcome } from '../measure/races/outcomes.js';
import { sectionsText } from '../measure/table.js';
import { formatNumber } from '../measure/units.js';
import { writeWholeFile } from '../sexp/files.js';
import { ExitCode } from './exit-code.js';
import {
  addWorkloadOptions,
  checkOption,
  jsonOption,
  positiveCount,
  settingsOf,
  type WorkloadOptions,
} from './options.js';
import { checkOutputs, emphasize, jsonText } from './outputs.js';
import { type PoolOptions, runTasks, threadsOption } from './pool.js';

interface RacesOptions extends WorkloadOptions, PoolOptions {
  readonly handler: string;
  readonly check?: string;
  readonly maxTrials?: number;
  readonly json?: string;
}

/** The shared flags that mean something else here. Those with no text are refused. */
const MEANINGS: Readonly<Record<string, string>> = {
  eval: 'the form to preempt; any earlier ones run first, undisturbed',
  maxCycles: 'a trial that takes this many cycles has failed (default: several times its due)',
  seed: 'seed of the sample that --max-trials takes (default: 1)',
  period: '',
  writable: '',
};

const EXAMPLE = `
The exit code is 1 if the outcomes differ, or if any is an error or a deadlock.

Example:
  silent races examples/lost-update.tao -e '(deposit 10)' --handler pay-interest --check '*balance*'`;

async function races(paths: string[], options: RacesOptions): Promise<void> {
  const { eval: forms, handler, check, dialect, microcode, maxTrials, json } = options;
  if (!forms) throw new UsageError('races needs a form to preempt; give one with -e');
  if (options.period !== undefined) throw new UsageError('a trial has one event, so no --period');
  if (options.writable !== undefined) {
    throw new UsageError('a trial cannot undo the writing of a file, so there is no --writable');
  }
  const { readFiles } = await import('./execute.js');
  const { debugWords } = await import('./debug-command.js');
  const { batchesOf, racerFor } = await import('../measure/races/batches.js');
  const { distinct, trialsIn } = await import('../measure/races/outcomes.js');
  const { planRace, resultsOf } = await import('../measure/races/plan.js');
  const { isClean, raceSections, verdictOf } = await import('../measure/races/report.js');
  checkOutputs([json]);
  const program = { files: readFiles(paths, options.encoding), dialect };
  const race = { forms, handler, check };
  const question = { microcode, settings: settingsOf(options, paths), program, race };
  const plan = planRace(racerFor(question), maxTrials);
  const status = (done: readonly Outcome[][]): string =>
    `${formatNumber(trialsIn(done.flat()))} of ${formatNumber(plan.cycles.length)} trials`;
  const tasks = batchesOf(question, plan).map((batch) => ({ batch }));
  const results = resultsOf(plan, distinct((await runTasks(tasks, options, status)).flat()));
  if (json !== undefined) writeWholeFile(json, jsonText(results));
  const words = debugWords({ ...program, ...race }, options);
  const audit = options.audit ? ' --audit' : '';
  const sections = raceSections(results, (cycle) => `${words}${audit} --event-at ${cycle}`);
  if (sections.length > 0) process.stdout.write(`${sectionsText(sections, emphasize)}\n`);
  process.stdout.write(`${verdictOf(results)}\n`);
  if (!isClean(results)) process.exitCode ||= ExitCode.Failure;
}

export function register(program: Command): void {
  const command = program
    .command('races')
    .description('raise one event at every point of a form in turn, and list the outcomes');
  for (const option of addWorkloadOptions(command).options) {
    option.description = MEANINGS[option.attributeName()] ?? option.description;
    option.hideHelp(option.description === '');
  }
  command
    .requiredOption('--handler <function>', 'call this at the event, at priority 63')
    .addOption(checkOption())
    .option('--max-trials <n>', 'try a sample of this many points', positiveCount)
    .addOption(threadsOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLE)
    .action(races);
}
