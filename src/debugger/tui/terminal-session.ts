/** Runs the screen on the process's own terminal, and gives that back on every way out. */

import { constants } from 'node:os';
import { setTimeout as pause } from 'node:timers/promises';
import type { Setup } from '../debugger.js';
import { Tui } from './tui.js';

const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** A shell reports a command that a signal has ended as this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

/** Time for the signal to stop every thread, before the terminal is taken again. */
const STOPPING_MILLISECONDS = 50;

/** The signal goes to the whole job, as the terminal's own would, so that a shell gets its turn. */
async function suspend(): Promise<void> {
  if (process.platform === 'win32') return;
  process.kill(0, 'SIGTSTP');
  await pause(STOPPING_MILLISECONDS);
  // The window may have changed meanwhile.
  process.kill(process.pid, 'SIGWINCH');
}

export async function debugOnScreen(setup: Setup): Promise<void> {
  const tui = new Tui(setup, { input: process.stdin, output: process.stdout, suspend });
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => {
      process.exitCode = SIGNAL_EXIT_BASE + constants.signals[signal];
      tui.quit();
    });
  }
  process.on('SIGINT', () => tui.core.interrupt());
  process.stdin.on('end', () => tui.quit());
  process.stdin.on('error', () => tui.quit());
  // First, so that the report of the error is not written on a screen that is about to go.
  process.prependListener('uncaughtException', () => tui.close());
  await tui.run();
}
