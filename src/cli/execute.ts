/** Carries out a workload for a command: output, progress, Ctrl-C, files and the exit code. */

import { setImmediate as breathe } from 'node:timers/promises';
import { CycleLimitError, UsageError } from '../host/errors.js';
import { Session } from '../host/session.js';
import { loadSnapshot } from '../host/snapshots.js';
import { readSource, type Source } from '../host/sources.js';
import type { Terminal } from '../host/terminal.js';
import { loadImage } from '../image/image-file.js';
import { isMicrocodeSource } from '../image/shipped.js';
import { MachineFault } from '../machine/fault.js';
import { Measurement, type Step, type Workload } from '../measure/measurement.js';
import { formatCount, formatDuration } from '../measure/units.js';
import { ExitCode, exitCodeOfHalt } from './exit-code.js';
import { settingsOf, type WorkloadOptions } from './options.js';
import type { Recordings } from './recordings.js';
import { Screen } from './screen.js';
import { StandardInput } from './standard-input.js';

const MILLISECONDS_BETWEEN_BREATHS = 30;

const screen = new Screen();

export function readFiles(paths: readonly string[], encoding: string | undefined): Source[] {
  return paths.map((path) => readSource(path, encoding));
}

/** Gives a way to boot the image, or to go on from the snapshot. Only a source loads the assembler. */
export async function openerOf(
  options: WorkloadOptions,
  sources: readonly string[] = [],
): Promise<(terminal: Terminal) => Session> {
  const { microcode, restore, encoding } = options;
  const settings = settingsOf(options, sources);
  if (restore !== undefined) return (terminal) => loadSnapshot(restore, settings, terminal);
  const image = isMicrocodeSource(microcode)
    ? (await import('../host/microcode.js')).loadMicrocode(microcode, encoding)
    : loadImage(microcode);
  return (terminal) => new Session(image, settings, terminal);
}

/** Reads every file and boots the machine, so that bad input is refused before anything runs. */
export async function prepare(
  paths: readonly string[],
  options: WorkloadOptions,
  extras: Partial<Workload> = {},
): Promise<Measurement> {
  const { eval: forms = [], dialect } = options;
  const files = readFiles(paths, options.encoding);
  const session = (await openerOf(options, paths))(screen);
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
async function work(
  session: Session,
  steps: Iterable<Step>,
  onStep: () => void,
  onBreath: () => void,
): Promise<boolean> {
  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
  };
  const input = new StandardInput(session);
  process.once('SIGINT', interrupt);
  try {
    let nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
    for (const values of steps) {
      onStep();
      for (const value of values ?? []) screen.line(value);
      if (input.isWanted) await input.attend();
      if (performance.now() < nextBreath) continue;
      if (!input.isWanted) onBreath();
      await breathe();
      if (isInterrupted) return false;
      nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
    }
    session.ports.streams.files.closeAll();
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

/** Says whether it came to its end. If not, it has still found something. */
async function search({ session, latency }: Measurement, recordings: Recordings): Promise<boolean> {
  if (latency.all.count === 0) return true;
  const { Search } = await import('../measure/search.js');
  const hunt = new Search(session, latency.sites);
  const keep = (): void => {
    recordings.search = hunt.result;
  };
  const isDone = await work(session, hunt.steps(), keep, () =>
    screen.showProgress(
      hunt.progress,
      `searching; the worst is ${formatCount(hunt.result.worst.cycles, 'cycle')}`,
    ),
  );
  keep();
  return isDone;
}

/**
 * `report` is called unless the program or the machine fails: a run that is cut short has still
 * measured something. The files are written however the run ends.
 */
export async function execute(
  measurement: Measurement,
  recordings: Recordings,
  report: (screen: Screen) => void,
  searches = false,
): Promise<void> {
  const { session } = measurement;
  let error: string | null = null;
  try {
    const look = (): void => recordings.look();
    if (!(await work(session, measurement.steps(), look, () => showProgress(measurement)))) {
      error = `interrupted at cycle ${session.machine.state.cycles}`;
    } else if (searches && !(await search(measurement, recordings))) {
      error = 'interrupted in the search';
    }
    if (error !== null) process.stderr.write(`silent: ${error}\n`);
    process.exitCode = error === null ? exitCodeOf(session) : ExitCode.Interrupted;
    report(screen);
  } catch (thrown) {
    error = (thrown as Error).message;
    if (thrown instanceof CycleLimitError) report(screen);
    if (!(thrown instanceof MachineFault)) throw thrown;
    await reportFault(session, thrown);
  } finally {
    await recordings.write(error);
  }
}
