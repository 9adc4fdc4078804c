/** The `silent debug` command that goes through the same run, and stops at a cycle of it. */

import type { Measurement, Workload } from '../measure/measurement.js';
import type { DebugCommand } from '../measure/report.js';
import { formatSize } from '../measure/units.js';
import type { WorkloadOptions } from './options.js';

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function flag(name: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [name, String(value)];
}

function machineFlags(options: WorkloadOptions): string[] {
  const size = (count: number | undefined): string | undefined =>
    count ? formatSize(count) : undefined;
  if (options.restore !== undefined) return ['--restore', options.restore];
  return [
    ...flag('--microcode', options.microcode === 'tight' ? undefined : options.microcode),
    ...flag('--cells', size(options.cells)),
    ...flag('--stack-words', size(options.stackWords)),
    ...flag('--memory', size(options.memory)),
    ...flag('--period', options.period),
    ...flag('--seed', options.seed),
  ];
}

/** All of the command but where it stops. */
export function debugWords(
  workload: Workload & { readonly check?: string },
  options: WorkloadOptions,
): string {
  const { files = [], forms, dialect, handler, check, samples, watchEvents } = workload;
  const words = [
    ...files.map(({ name }) => name),
    ...forms.flatMap((form) => ['-e', form]),
    ...flag('--dialect', dialect),
    ...flag('--encoding', options.encoding),
    ...flag('--writable', options.writable),
    ...machineFlags(options),
    ...flag('--handler', handler),
    ...flag('--check', check),
    ...(watchEvents || options.period === undefined ? [] : ['--no-watcher']),
    ...(samples === undefined ? [] : ['--repeat']),
  ];
  return `silent debug ${words.map(quoted).join(' ')}`;
}

export function debugCommandOf({ workload }: Measurement, options: WorkloadOptions): DebugCommand {
  return (cycle) => `${debugWords(workload, options)} --goto ${cycle}`;
}
