/**
 * Node sets 10 GB of addresses aside for each machine's memory, so that it need not check bounds.
 * Under `ulimit -v` there may be no such room, and the command starts again with a flag against that.
 */

import { fstatSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { NO_GUARD_PAGES } from '../machine/fault.js';
import { attempt, descriptorNamed } from '../sexp/paths.js';

/** Enough for a hundred machines. */
const AMPLE_BYTES = 2 ** 40;
const BYTES_PER_THREAD = 4 * 2 ** 30;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const SIGNAL_EXIT_CODES = 128;

function addressLimit(): number {
  try {
    const limits = readFileSync('/proc/self/limits', 'latin1');
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** A thread needs room for its machines, its code, and the machines that it has yet to collect. */
export function mostThreads(): number {
  return Math.max(1, Math.floor(addressLimit() / BYTES_PER_THREAD));
}

/** The standard streams, and any others that the command line names, as `<(...)` does. */
function descriptorsToPass(): Array<number | 'ignore'> {
  const named = process.argv.map((word) => descriptorNamed(word.replace(/^--[\w-]+=/, '')) ?? 0);
  const kept = [0, 1, 2, ...named.filter((descriptor) => attempt(() => fstatSync(descriptor)))];
  const length = Math.max(...kept) + 1;
  return Array.from({ length }, (_, each) => (kept.includes(each) ? each : 'ignore'));
}

export function mustStartAgain(): boolean {
  if (addressLimit() >= AMPLE_BYTES) return false;
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  return !flags.includes(NO_GUARD_PAGES) && process.allowedNodeEnvironmentFlags.has(NO_GUARD_PAGES);
}

/** Runs the same command in a child, and passes signals on to it and its exit code back. */
export async function startAgain(): Promise<void> {
  const { spawn } = await import('node:child_process');
  // A second Ctrl-C would end the child before its report. So it either shares the terminal, which
  // sends it its own, or has a process group to itself.
  const hasTerminal = [0, 1, 2].some(isatty);
  const words = [NO_GUARD_PAGES, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, words, {
    stdio: descriptorsToPass(),
    detached: !hasTerminal,
  });
  for (const signal of SIGNALS) {
    process.on(signal, () => (hasTerminal && signal === 'SIGINT') || child.kill(signal));
  }
  child.on('exit', (code, signal) => {
    process.exitCode = signal ? SIGNAL_EXIT_CODES + constants.signals[signal] : (code ?? 0);
  });
}
