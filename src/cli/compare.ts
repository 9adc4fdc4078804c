/** `silent compare`: workloads under several images and settings. */

import { type Command, Option } from 'commander';
import { UsageError } from '../host/errors.js';
import {
  HEAP_RULES,
  type HeapRule,
  parseShard,
  parseVariation,
  type Shard,
  type Variation,
} from '../measure/compare/choices.js';
import type { Comparison } from '../measure/compare/result-file.js';
import type { Row } from '../measure/compare/trial.js';
import { sectionsText } from '../measure/table.js';
import { writeWholeFile } from '../sexp/files.js';
import { ExitCode } from './exit-code.js';
import {
  addPictureOptions,
  addSamplingOptions,
  addWorkloadOptions,
  append,
  forFlag,
  jsonOption,
  type RecordingOptions,
  type SamplingOptions,
  samplingOf,
  settingsOf,
  type WorkloadOptions,
} from './options.js';
import { checkOutputs, emphasize, jsonText } from './outputs.js';
import { addPoolOptions, type PoolOptions, runTasks } from './pool.js';

interface CompareOptions
  extends Omit<WorkloadOptions, 'microcode'>,
    RecordingOptions,
    SamplingOptions,
    PoolOptions {
  readonly microcode?: readonly string[];
  readonly vary?: readonly Variation[];
  readonly smallestHeap?: HeapRule;
  readonly csv?: string;
  readonly shard?: Shard;
  readonly merge?: boolean;
}

const EXAMPLES = `
Each -e is a workload of its own, on a machine of its own.

Examples:
  silent compare examples/cell-churn.tao -e '(churn 300 1000 100000)' \\
    --microcode tight --microcode stop-the-world --vary cells=512K,1M --html page.html
  silent compare --merge shard-*.json --csv all.csv`;

async function measure(paths: readonly string[], options: CompareOptions): Promise<Comparison> {
  const { planOf, trialsOf } = await import('../measure/compare/plan.js');
  const { readFiles } = await import('./execute.js');
  const { eval: forms, dialect, microcode = ['tight'], vary = [], smallestHeap, shard } = options;
  if (!forms) throw new UsageError('compare needs a form to run; give one or more with -e');
  const plan = planOf({
    images: microcode,
    variations: vary,
    settings: settingsOf(options, paths),
    workload: { files: readFiles(paths, options.encoding), forms, dialect, ...samplingOf(options) },
    heapRule: smallestHeap,
  });
  const rows = await runTasks<Row>(
    trialsOf(plan, shard).map((trial) => ({ trial })),
    options,
  );
  return { format: 1, plan: plan.fingerprint, trials: plan.trials.length, rows };
}

async function compare(paths: string[], options: CompareOptions): Promise<void> {
  const { mergeFiles } = await import('../measure/compare/result-file.js');
  const report = await import('../measure/compare/report.js');
  const { json, csv, html, svg, merge, markdown } = options;
  checkOutputs([json, csv, html, svg]);
  const comparison = merge ? mergeFiles(paths) : await measure(paths, options);
  const { rows } = comparison;
  if (json !== undefined) writeWholeFile(json, jsonText(comparison));
  if (csv !== undefined) writeWholeFile(csv, report.comparisonCsv(rows));
  if (html !== undefined || svg !== undefined) {
    const { comparisonFigure, comparisonPage } = await import(
      '../measure/pages/comparison-page.js'
    );
    if (html !== undefined) writeWholeFile(html, comparisonPage(rows));
    if (svg !== undefined) writeWholeFile(svg, comparisonFigure(rows));
  }
  const tables = markdown
    ? report.comparisonMarkdown(rows)
    : sectionsText(report.comparisonSections(rows), emphasize);
  if (rows.length > 0) process.stdout.write(`${tables}\n${report.notesOf(rows).join('\n')}\n`);
  for (const failure of report.failuresOf(rows)) {
    process.stderr.write(`silent: ${failure}\n`);
    process.exitCode ||= ExitCode.Failure;
  }
}

export function register(program: Command): void {
  const command = program
    .command('compare')
    .description('run workloads under several images and settings, side by side');
  const images = new Option(
    '--microcode <image>',
    'a shipped name or a file; may be given several times (default: tight)',
  ).argParser(append);
  addSamplingOptions(addWorkloadOptions(command, '1ms', images))
    .option(
      '--vary <setting=values>',
      'try each value, as in cells=512K,1M; may be given several times',
      (text: string, earlier: Variation[] = []) => [...earlier, forFlag(parseVariation)(text)],
    )
    .addOption(
      new Option('--smallest-heap [rule]', 'find the fewest cells that are workable')
        .choices(HEAP_RULES)
        .preset('no-stall'),
    )
    .addOption(jsonOption())
    .option('--csv <file>', 'write the table as CSV');
  addPoolOptions(addPictureOptions(command))
    .option('--shard <i/n>', 'run only the Ith of N shares, from 1', forFlag(parseShard))
    .addOption(
      new Option('--merge', 'run nothing: the files are the JSON of shards').conflicts([
        'eval',
        'microcode',
        'vary',
        'shard',
        'smallestHeap',
      ]),
    )
    .addHelpText('after', EXAMPLES)
    .action(compare);
}
