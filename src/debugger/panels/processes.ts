/** The table of processes. */

import type { MachineView } from '../../inspect/machine-view.js';
import { summarize } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import { formatCount, formatDuration, formatNumber } from '../../measure/units.js';
import { dim, fit, type Line, styled } from '../text.js';

function columns(
  pid: string,
  priority: string,
  state: string,
  cpu: string,
  words: string,
  residence: string,
): string {
  const left = `${pid.padStart(5)} ${priority.padStart(3)} ${state.padEnd(7)}`;
  return `${left} ${cpu.padStart(9)} ${words.padStart(5)} ${fit(residence, 8)} `;
}

/** The function gets what the other columns leave. */
function callWidth(width: number): number {
  return Math.max(12, Math.min(32, width - 66));
}

export function processHeading(width: number): Line {
  const figures = columns('PID', 'PRI', 'STATE', 'CPU', 'STACK', '');
  return [dim(`${figures}${fit('IN', callWidth(width))} WAITS ON`)];
}

export function processCounts(all: readonly ProcessView[]): string {
  const waiting = all.filter(({ state }) => state === 'waiting').length;
  const total = formatCount(all.length, 'process', 'processes');
  return `${total}: ${formatNumber(all.length - waiting)} ready, ${formatNumber(waiting)} waiting`;
}

export function processLine(view: MachineView, process: ProcessView, width: number): Line {
  const { name, priority, state, cpuCycles, stackWords, residence, call, waitsOn } = summarize(
    view,
    process,
  );
  const isCollector = process.pid === 0;
  const cpu = formatDuration(cpuCycles);
  const figures = columns(
    isCollector ? 'gc' : name,
    `${priority}`,
    state,
    cpu,
    `${stackWords}`,
    residence,
  );
  const doing = isCollector ? name : (call ?? '');
  return [
    styled(state === 'running' ? 'strong' : undefined, figures),
    styled('name', waitsOn ? fit(doing, callWidth(width)) : doing),
    ` ${waitsOn ?? ''}`,
  ];
}
