/** `silent paper`: the published figures beside what `classic` and `tight` measure. */

import type { Command } from 'commander';
import { UsageError } from '../host/errors.js';
import { markdownTable } from '../measure/markdown.js';
import type { ExperimentName, ExperimentOutcome } from '../measure/paper/experiments.js';
import { align } from '../measure/table.js';
import { formatCount } from '../measure/units.js';
import { writeWholeFile } from '../sexp/files.js';
import { jsonOption } from './options.js';
import { checkOutputs, jsonText } from './outputs.js';
import { addPoolOptions, type PoolOptions, runTasks } from './pool.js';

interface PaperOptions extends PoolOptions {
  readonly full?: boolean;
  readonly only?: string;
  readonly json?: string;
}

const SCALED_NOTE = `* From a run that is scaled down; the totals are scaled up again, and events come more often.
  --full runs them whole.
`;

const EXAMPLES = `
Examples:
  silent paper
  silent paper --only mfib-loop --full`;

async function paper(options: PaperOptions): Promise<void> {
  const { EXPERIMENTS } = await import('../measure/paper/experiments.js');
  const { FIGURES, figuresOf, figureTable, IMAGES } = await import('../measure/paper/figures.js');
  const { full = false, only = '', json, markdown } = options;
  checkOutputs([json]);
  const wanted = FIGURES.filter(([what]) => what.includes(only));
  if (wanted.length === 0) throw new UsageError(`no figure has "${only}" in its name`);
  const tasks = (Object.keys(EXPERIMENTS) as ExperimentName[])
    .filter((name) => wanted.some(([, , experiment]) => experiment === name))
    .flatMap((name) => IMAGES.map((microcode) => ({ experiment: { name, microcode, full } })));
  const outcomes = await runTasks<ExperimentOutcome>(tasks, options);
  const figures = figuresOf(outcomes).filter(({ what }) => what.includes(only));
  const cycles = outcomes.reduce((sum, outcome) => sum + outcome.cycles, 0);
  if (json !== undefined) writeWholeFile(json, jsonText({ format: 1, full, cycles, figures }));
  const table = figureTable(figures);
  process.stdout.write(markdown ? markdownTable(table, [0]) : `${align(table, [0]).join('\n')}\n`);
  process.stdout.write(
    `\nTimes are cycles of 30 ns; a ratio is ours to theirs. The runs took ${formatCount(cycles, 'cycle')}.\n`,
  );
  if (figures.some(({ scaled }) => scaled)) {
    process.stdout.write(markdown ? `\\${SCALED_NOTE}` : SCALED_NOTE);
  }
}

export function register(program: Command): void {
  const command = program
    .command('paper')
    .description("print the papers' figures beside what classic and tight measure")
    .option('--full', 'run the long workloads whole, which takes minutes')
    .option('--only <text>', 'just the figures with this in their names')
    .addOption(jsonOption());
  addPoolOptions(command).addHelpText('after', EXAMPLES).action(paper);
}
