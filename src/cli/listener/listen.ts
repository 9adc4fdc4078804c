/** Sets up the listener on the process's own streams. */

import { homedir } from 'node:os';
import { join } from 'node:path';
import { dialectJob } from '../../host/dialect.js';
import type { Job } from '../../host/job-channel.js';
import { openerOf, readFiles } from '../execute.js';
import { ExitCode, exitCodeOfHalt } from '../exit-code.js';
import type { WorkloadOptions } from '../options.js';
import { Editor } from './editor.js';
import { History } from './history.js';
import { Listener } from './listener.js';
import { Pipe } from './pipe.js';

const GREETING = 'TAO/SILENT. Tab completes, Ctrl-C interrupts, Ctrl-D leaves; help says more.\n';

function openEditor(): Editor {
  const history = new History(process.env.SILENT_HISTORY ?? join(homedir(), '.silent_history'));
  return new Editor(process.stdin, process.stdout, process.stderr, history);
}

export async function listen(paths: readonly string[], options: WorkloadOptions): Promise<void> {
  const { eval: forms = [], dialect, encoding } = options;
  const choice = dialect ? [dialectJob(dialect)] : [];
  const jobs: Job[] = [
    ...choice,
    ...readFiles(paths, encoding).flatMap((file): Job[] => [{ kind: 'load', ...file }, ...choice]),
    ...forms.map((source): Job => ({ kind: 'evaluate', name: 'form', source })),
  ];
  const open = await openerOf(options, paths);
  const isTyped = process.stdin.isTTY && process.stdout.isTTY;
  const desk = isTyped ? openEditor() : new Pipe();
  const session = open(desk);
  if (isTyped) desk.write('output', GREETING);

  const ending = await new Listener(session, desk).run(jobs);
  if (ending === 'abandoned') process.exitCode = ExitCode.Interrupted;
  else if (ending === 'halted') process.exitCode = exitCodeOfHalt(session.haltCode);
  else if (ending === 'failed' && !isTyped) process.exitCode = ExitCode.Failure;
}
