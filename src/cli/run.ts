/** `silent run`: loads files, evaluates forms and prints their values. */

import type { Command } from 'commander';
import { sectionsText } from '../measure/table.js';
import {
  addRecordingOptions,
  addWorkloadOptions,
  type RecordingOptions,
  restoreOption,
  type WorkloadOptions,
} from './options.js';
import { emphasize } from './outputs.js';

const EXAMPLE = `
Example:
  silent run examples/fibonacci.tao -e '(fibonacci 22)'`;

async function run(files: string[], options: WorkloadOptions & RecordingOptions): Promise<void> {
  const { execute, prepare } = await import('./execute.js');
  const { Recordings } = await import('./recordings.js');
  const ignoresPauses = (options.json ?? options.html ?? options.svg) === undefined;
  const measurement = await prepare(files, options, { ignoresPauses, watchesHeap: !ignoresPauses });
  const recordings = new Recordings(measurement, options);
  await execute(measurement, recordings, (screen) => {
    const sections = recordings.sections();
    if (sections.length > 0) screen.paragraph(sectionsText(sections, emphasize));
  });
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('load files, evaluate forms and print their values');
  addRecordingOptions(addWorkloadOptions(command).addOption(restoreOption()))
    .addHelpText('after', EXAMPLE)
    .action(run);
}
