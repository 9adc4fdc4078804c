/** Carries out a workload for a command: output, progress, Ctrl-C, the JSON file and the exit code. */

import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { CycleLimitError, UsageError } from '../host/errors.js';
import { Session } from '../host/session.js';
import { loadSnapshot } from '../host/snapshots.js';
import { readSource, type Source } from '../host/sources.js';
import type { Terminal } from '../host/terminal.js';
import { loadImage } from '../image/image-file.js';
import { MachineFault } from '../machine/fault.js';
import { Measurement, type Workload } from '../measure/measurement.js';
import { formatCount, formatDuration } from '../measure/units.js';
import { FileError, writeWholeFile } from '../sexp/files.js';
import { ExitCode, exitCodeOfHalt } from './exit-code.js';
import type { WorkloadOptions } from './options.js';
import { Screen } from './screen.js';
import { StandardInput } from './standard-input.js';

const MILLISECONDS_BETWEEN_BREATHS = 30;

const screen = new Screen();

/** A long run should not end in finding that its results have nowhere to go. */
function checkWritable(path: string): void {
  let isFolder: boolean;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    isFolder = existing?.isDirectory() ?? false;
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch {
    throw new FileError(path, 'cannot be written: no such folder, or permission denied');
  }
  if (isFolder) throw new FileError(path, 'cannot be written: it is a folder');
}

export function readFiles(paths: readonly string[], encoding: string | undefined): Source[] {
  return paths.map((path) => readSource(path, encoding));
}

/** Boots the image, or goes on from the snapshot. */
export function openSession(
  options: WorkloadOptions,
  terminal: Terminal,
  sources: readonly string[] = [],
): Session {
  const {
    eval: _forms,
    dialect: _dialect,
    json: _json,
    microcode,
    restore,
    writable,
    encoding,
    ...chosen
  } = options;
  const settings = { ...chosen, files: { folder: '.', sources, writable, encoding } };
  if (restore !== undefined) return loadSnapshot(restore, settings, terminal);
  return new Session(loadImage(microcode), settings, terminal);
}

/** Reads every file and boots the machine, so that bad input is refused before anything runs. */
export function prepare(
  paths: readonly string[],
  options: WorkloadOptions,
  extras: Partial<Workload> = {},
): Measurement {
  const { eval: forms = [], dialect, json } = options;
  const files = readFiles(paths, options.encoding);
  if (json !== undefined) checkWritable(json);
  const session = openSession(options, screen, paths);
  if (session.image.rom && !session.origin && files.length + forms.length === 0) {
    throw new UsageError('there is nothing to run; name a file, or give a form with -e');
  }
  return new Measurement(session, { files, forms, dialect, ...extras });
}

function showProgress({ session, latency, workload }: Measurement): void {
  const { cycles } = session.machine.state;
  const { maxCycles, period } = session.settings;
  const samples = latency.all.count;
  const share = Math.max(cycles / maxCycles, samples / (workload.samples ?? Infinity));
  const endIsKnown = maxCycles !== Infinity || workload.samples !== undefined;
  const status = [
    `${formatDuration(cycles)} of machine time`,
    formatCount(session.view.collectionsFinished, 'collection'),
    ...(period === undefined ? [] : [formatCount(samples, 'sample')]),
  ];
  screen.showProgress(endIsKnown ? share : undefined, status.join(', '));
}

/** Works until the end or Ctrl-C, and says whether it was the end. */
async function work(measurement: Measurement): Promise<boolean> {
  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
  };
  const input = new StandardInput(measurement.session);
  process.once('SIGINT', interrupt);
  try {
    let nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
    for (const values of measurement.steps()) {
      for (const value of values ?? []) screen.line(value);
      if (input.isWanted) await input.attend();
      if (performance.now() < nextBreath) continue;
      if (!input.isWanted) showProgress(measurement);
      await breathe();
      if (isInterrupted) return false;
      nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
    }
    measurement.session.ports.streams.files.closeAll();
    return true;
  } finally {
    input.close();
    process.off('SIGINT', interrupt);
    screen.settle();
  }
}

/** A program's own code stands, unless it is 0 and a background process has failed. */
function exitCodeOf({ haltCode, ports }: Session): number {
  if (haltCode === 0) return ports.backgroundFailures > 0 ? ExitCode.Failure : ExitCode.Success;
  process.stderr.write(`silent: the machine halted with code ${haltCode}\n`);
  return exitCodeOfHalt(haltCode);
}

async function reportFault(session: Session, fault: MachineFault): Promise<void> {
  const { faultHeading, faultHistory } = await import('./fault-report.js');
  process.stderr.write(faultHeading(session.image, fault));
  process.stderr.write(faultHistory(session, fault));
  process.exitCode = ExitCode.Fault;
}

/**
 * `report` is called unless the program or the machine fails: a run that is cut short has still
 * measured something. The JSON is written however the run ends.
 */
export async function execute(
  measurement: Measurement,
  jsonPath: string | undefined,
  report?: (screen: Screen) => void,
): Promise<void> {
  const { session } = measurement;
  let error: string | null = null;
  try {
    if (await work(measurement)) {
      process.exitCode = exitCodeOf(session);
    } else {
      error = `interrupted at cycle ${session.machine.state.cycles}`;
      process.stderr.write(`silent: ${error}\n`);
      process.exitCode = ExitCode.Interrupted;
    }
    report?.(screen);
  } catch (thrown) {
    error = (thrown as Error).message;
    if (thrown instanceof CycleLimitError) report?.(screen);
    if (!(thrown instanceof MachineFault)) throw thrown;
    await reportFault(session, thrown);
  } finally {
    if (jsonPath !== undefined) {
      writeWholeFile(jsonPath, `${JSON.stringify({ ...measurement.results(), error }, null, 2)}\n`);
    }
  }
}
