/** `silent bound`: the longest sections and the wake-up bound, from the microcode alone. */

import type { Command } from 'commander';
import { ExitCode } from './exit-code.js';
import { positiveCount } from './options.js';
import { checkOutputs, jsonText } from './outputs.js';

const EXAMPLES = `
The exit code is 1 if a section has no bound.

Examples:
  silent bound tight
  silent bound classic --paths 3 --json classic.json`;

interface BoundOptions {
  readonly json?: string;
  readonly paths: number;
}

async function printBounds(nameOrFile: string, { json, paths }: BoundOptions): Promise<void> {
  const { boundsOf, SECTIONS_LISTED } = await import('../assembler/bounds/bounds.js');
  const { loadMicrocode } = await import('../host/microcode.js');
  const { writeWholeFile } = await import('../sexp/files.js');
  const { boundReport } = await import('./bound-report.js');
  checkOutputs([json]);
  const bounds = boundsOf(loadMicrocode(nameOrFile), Math.max(paths, SECTIONS_LISTED));
  if (json !== undefined) writeWholeFile(json, jsonText({ format: 1, ...bounds }));
  process.stdout.write(boundReport(bounds, paths));
  if (bounds.longestSection === null) process.exitCode = ExitCode.Failure;
}

export function register(program: Command): void {
  program
    .command('bound')
    .description('bound the inseparable sections and the wake-up, from the microcode alone')
    .argument('<image>', 'the name of a shipped image, or a file')
    .option('--paths <n>', 'how many sections to show line by line', positiveCount, 1)
    .option('--json <file>', 'write the results as data')
    .addHelpText('after', EXAMPLES)
    .action(printBounds);
}
