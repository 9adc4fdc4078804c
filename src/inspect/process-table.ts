/** What each process is doing. Listing them is cheap; only one that is shown is summarized. */

import { atomText, isPointer } from './atoms.js';
import { backtrace, ProcessStack } from './backtrace.js';
import { opcodeName } from './byte-code.js';
import type { MachineView, Word } from './machine-view.js';
import { liveProcesses, ProcessView } from './processes.js';

interface ProcessSummary {
  readonly name: string;
  readonly state: string;
  readonly priority: number;
  readonly cpuCycles: number;
  readonly stackWords: number;
  /** Such as `resident` or `swapped`. */
  readonly residence: string;
  /** The byte code that it waits in, and what it waits on. */
  readonly waitsOn: string | undefined;
  /** The innermost function. */
  readonly call: string | undefined;
}

/** The collector's own processes, by address. Some collectors have none. */
function collectorNames({ layout }: MachineView): Map<number, string> {
  const names = new Map<number, string>();
  const add = (name: string, index: number): unknown =>
    names.set(layout.constant('table.collectors') + index * layout.constant('process.words'), name);
  for (const [name, index] of layout.members('collector')) add(name, index);
  if (!layout.has('collector.first-area-sweeper')) return names;
  const firstSweeper = layout.constant('collector.first-area-sweeper');
  for (const [name, index] of layout.members('category'))
    add(`${name}-sweeper`, firstSweeper + index);
  return names;
}

/** All that are not dormant: the collector's first, and then by pid. */
export function allProcesses(view: MachineView): ProcessView[] {
  const collectors = [...collectorNames(view).keys()].map((each) => new ProcessView(view, each));
  return collectors.filter(({ state }) => state !== 'dormant').concat(liveProcesses(view));
}

/** The one that has the processor, or has just had it. Nothing for microcode without processes. */
export function currentProcess(view: MachineView): ProcessView | undefined {
  if (!view.hasProcesses) return undefined;
  const { data } = view.register('current');
  return data === 0 ? undefined : new ProcessView(view, data);
}

/** Its pid, or the name of a process of the collector. */
export function processName(view: MachineView, process: ProcessView): string {
  return (process.pid === 0 && collectorNames(view).get(process.address)) || String(process.pid);
}

export function stateName(process: ProcessView): string {
  return process.isRunning ? 'running' : (process.state ?? '?');
}

function cpuCycles(view: MachineView, process: ProcessView): number {
  const low = view.slotData(process.address, 'process.cpu-low') >>> 0;
  const history = view.slotData(process.address, 'process.history');
  const sinceResumed = (view.state.cycles - view.register('resumed-at').data) >>> 0;
  const settled = view.layout.field('history.cpu-high', history) * 2 ** 32 + low;
  return settled + (process.isRunning ? sinceResumed : 0);
}

function residenceOf(process: ProcessView): string {
  const runs = process.stackRuns();
  const out = runs.filter((run) => run.swappedOut).length;
  if (runs.length === 0 && !process.isRunning) return 'none yet';
  if (out === 0) return 'resident';
  return out === runs.length ? 'swapped' : `${out}/${runs.length} out`;
}

/** A sleeper has its timer in acc or, in an image of release 0.1, a tick. */
function dueText(view: MachineView, acc: Word): string {
  if (!view.is(acc, 'eventbox')) return `tick ${acc.data}`;
  const [era, stamp] = ['era', 'stamp'].map((name) => view.slotData(acc.data, `eventbox.${name}`));
  return `cycle ${era * 2 ** 32 + (stamp >>> 0)}`;
}

function waitOf(view: MachineView, process: ProcessView): string | undefined {
  if (process.state !== 'waiting') return undefined;
  const stack = new ProcessStack(view, process);
  const [pc, acc] = ['pc', 'acc'].map((name) =>
    stack.wordAt(stack.top + view.layout.constant(`context.${name}`)),
  );
  const what = opcodeName(view, pc.data);
  if (view.is(acc, 'semaphore')) {
    const holder = new ProcessView(view, view.slotData(acc.data, 'semaphore.holder'));
    return `semaphore@${acc.data}, held by ${holder.pid}`;
  }
  if (what === 'sleep-until') return dueText(view, acc);
  if (what === 'lock' && view.is(acc, 'structure')) {
    return `locker@${view.slotData(acc.data, 'locker-hold.locker')}`;
  }
  const isObject = isPointer(view, acc) && !view.is(acc, 'symbol');
  return isObject ? atomText(view, acc).replace(/^#<(.*)>$/, '$1') : what;
}

export function summarize(view: MachineView, process: ProcessView): ProcessSummary {
  return {
    name: processName(view, process),
    state: stateName(process),
    priority: process.priority,
    cpuCycles: cpuCycles(view, process),
    stackWords: Math.abs(process.stackTop),
    residence: residenceOf(process),
    waitsOn: waitOf(view, process),
    call: process.pid === 0 ? undefined : backtrace(view, process).next().value?.name,
  };
}
