/** Reads the arguments of an editor's launch as those of `silent debug`, and serves the protocol. */

import { Command, CommanderError } from 'commander';
import { Adapter, type Launch } from '../debugger/dap/adapter.js';
import { UsageError } from '../host/errors.js';
import { causeOf, FileError } from '../sexp/files.js';
import { addDebugOptions, type DebugOptions } from './debug.js';
import { setupOf } from './debug-session.js';

type Parameters = Readonly<Record<string, unknown>>;

/** One string will do for a list of one. */
function strings(parameters: Parameters, name: string): string[] {
  const list = [parameters[name] ?? []].flat();
  if (list.every((item) => typeof item === 'string')) return list;
  throw new UsageError(`the launch's ${name} must be a string, or a list of strings`);
}

function optionsOf(parameters: Parameters): DebugOptions {
  const flagged = (flag: string, name: string): string[] =>
    strings(parameters, name).flatMap((value) => [flag, value]);
  const command = addDebugOptions(new Command()).exitOverride().helpOption(false);
  try {
    command
      .configureOutput({ writeErr: () => {} })
      .parse(
        [
          ...flagged('--eval', 'forms'),
          ...flagged('--microcode', 'microcode'),
          ...flagged('--input', 'input'),
          ...strings(parameters, 'flags'),
        ],
        { from: 'user' },
      );
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new UsageError(`in the launch's flags: ${error.message.replace(/^error: /, '')}`);
  }
  const options = command.opts<DebugOptions>();
  const { script, goto, eventAt, fromReset } = options;
  if (command.args.length > 0 || (script ?? goto ?? eventAt ?? fromReset) !== undefined) {
    throw new UsageError(
      "the launch's flags take no file, --script, --goto, --event-at or --from-reset",
    );
  }
  return options;
}

async function prepare(given: object): Promise<Launch> {
  const parameters = given as Parameters;
  for (const folder of strings(parameters, 'cwd')) {
    try {
      process.chdir(folder);
    } catch (error) {
      throw new FileError(folder, `cannot be entered: ${causeOf(error)}`);
    }
  }
  const [files, options] = [strings(parameters, 'files'), optionsOf(parameters)];
  const setup = await setupOf(files, options, true);
  const isEmpty = files.length + setup.workload.forms.length === 0 && !options.restore;
  if (isEmpty && parameters.microcode === undefined) {
    throw new UsageError('there is nothing to run; give the launch files, forms or microcode');
  }
  // Errors stop the machine as the editor's own filters say.
  return {
    setup: { ...setup, atSource: false },
    microcode: options.microcode,
    stopOnEntry: parameters.stopOnEntry === true,
  };
}

export function serve(): void {
  const adapter = new Adapter(prepare);
  adapter.on('error', ({ body }) => {
    process.stderr.write(`silent: ${body}\n`);
  });
  process.stdin.on('end', () => adapter.shutdown());
  adapter.start(process.stdin, process.stdout);
}
