/** Times whole commands, each in a process of its own, as a user would run them. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const SILENT = fileURLToPath(new URL('../bin/silent.cjs', import.meta.url));
const SMALLEST_RUN = [SILENT, 'run', '-e', '(+ 1 2)'];
const START_UP_TRIALS = 11;
const PRINT_PEAK_MEMORY =
  'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

const PRINT_CPU_TIME = `data:text/javascript,import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => console.log(JSON.stringify(process.cpuUsage())))`;
const RACED = ['examples/lost-update.tao', '-e', '(dotimes 700 (deposit 10))'];
export const RACE_TRIALS = 10_000;

export interface Timing {
  /** Since boot, without idle cycles. */
  readonly busyCycles: number;
  /** Of the whole command. */
  readonly seconds: number;
}

interface StartUp {
  readonly silentSeconds: number;
  readonly nodeSeconds: number;
  readonly peakMegabytes: number;
}

function node(args: readonly string[]): string {
  return execFileSync(process.execPath, args, { cwd: PROJECT, encoding: 'utf8' });
}

function secondsOf(args: readonly string[]): number {
  const startedAt = performance.now();
  node(args);
  return (performance.now() - startedAt) / 1000;
}

function median(values: number[]): number {
  return values.sort((x, y) => x - y)[values.length >> 1];
}

function cpuSecondsOf(args: readonly string[]): number {
  const output = node(['--import', PRINT_CPU_TIME, SILENT, ...args]);
  const { user, system }: NodeJS.CpuUsage = JSON.parse(output.trim().split('\n').at(-1) ?? '');
  return (user + system) / 1e6;
}

/** In CPU time. */
export function timeRaces(): { racesSeconds: number; runSeconds: number } {
  const runs = Array.from({ length: START_UP_TRIALS }, () => cpuSecondsOf(['run', ...RACED]));
  const race = ['--handler', 'pay-interest', '--max-trials', String(RACE_TRIALS)];
  return { racesSeconds: cpuSecondsOf(['races', ...RACED, ...race]), runSeconds: median(runs) };
}

export function timeSilent(args: readonly string[]): Timing {
  const folder = mkdtempSync(join(tmpdir(), 'silent-bench-'));
  try {
    const file = join(folder, 'results.json');
    const seconds = secondsOf([SILENT, ...args, '--json', file]);
    const results: { cycles: number; idleCycles: number } = JSON.parse(readFileSync(file, 'utf8'));
    return { busyCycles: results.cycles - results.idleCycles, seconds };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The two commands take turns, so that a change in the host's load touches both. */
export function timeStartUp(): StartUp {
  const trials = Array.from({ length: START_UP_TRIALS }, () => ({
    silent: secondsOf(SMALLEST_RUN),
    bare: secondsOf(['-e', '0']),
  }));
  const output = node(['--import', PRINT_PEAK_MEMORY, ...SMALLEST_RUN]);
  return {
    silentSeconds: median(trials.map(({ silent }) => silent)),
    nodeSeconds: median(trials.map(({ bare }) => bare)),
    peakMegabytes: Number(output.trim().split('\n').at(-1)) / 1024,
  };
}
