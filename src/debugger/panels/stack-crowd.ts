/** The hardware stack when it has more owners than there are letters: blocks by their owners' state. */

import type { MachineView } from '../../inspect/machine-view.js';
import { allProcesses, summarize } from '../../inspect/process-table.js';
import { ProcessView } from '../../inspect/processes.js';
import type { StackBlock } from '../../inspect/stack-map.js';
import { formatCount, formatNumber } from '../../measure/units.js';
import { dim, type Line, type Span, styled } from '../text.js';

const MARKS = {
  running: styled('notice', '█'),
  ready: styled('live', '▓'),
  waiting: styled('name', '░'),
  'swapping in': styled('marked', '▒'),
  collector: styled('marked', '#'),
  vacant: dim('·'),
} as const;

export function stateMark(view: MachineView, { owner, isPending }: StackBlock): Span {
  if (owner === 0) return MARKS.vacant;
  if (isPending) return MARKS['swapping in'];
  const { pid, isRunning, state } = new ProcessView(view, owner);
  if (pid === 0) return MARKS.collector;
  return isRunning ? MARKS.running : state === 'waiting' ? MARKS.waiting : MARKS.ready;
}

function blocksByOwner(blocks: readonly StackBlock[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { owner } of blocks) if (owner !== 0) counts.set(owner, (counts.get(owner) ?? 0) + 1);
  return counts;
}

export function crowdHeading(view: MachineView, blocks: readonly StackBlock[]): Line[] {
  const marks = blocks.map((block) => stateMark(view, block));
  const legend = Object.entries(MARKS).flatMap(([name, mark]) => {
    const count = marks.filter((each) => each === mark).length;
    return count > 0 ? [mark, ` ${count}`, dim(` ${name}  `)] : [];
  });
  const owners = blocksByOwner(blocks);
  const outside = allProcesses(view).filter(({ address }) => !owners.has(address)).length;
  const used = blocks.filter(({ owner }) => owner !== 0).length;
  const usage = `${used} of ${blocks.length} blocks, ${owners.size} owners`;
  return [[`${usage}; ${formatCount(outside, 'process has', 'processes have')} none.`], legend];
}

/** Those with the most blocks. */
export function ownerLines(view: MachineView, blocks: readonly StackBlock[], most: number): Line[] {
  const largest = [...blocksByOwner(blocks)]
    .sort((a, b) => b[1] - a[1])
    .slice(0, Math.max(0, most));
  return largest.map(([owner, count]) => {
    const { name, state, call, stackWords } = summarize(view, new ProcessView(view, owner));
    const size = `${formatCount(count, 'block')}, ${formatNumber(stackWords)} words`;
    return [`process ${name}: ${size}, ${state}`, ...(call ? [' in ', styled('name', call)] : [])];
  });
}
