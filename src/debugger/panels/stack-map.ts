/** The hardware stack as a map: for each block, a letter for its owner and dots for its flags. */

import type { MachineView } from '../../inspect/machine-view.js';
import { processName } from '../../inspect/process-table.js';
import { ProcessView } from '../../inspect/processes.js';
import { type StackBlock, stackBlocks } from '../../inspect/stack-map.js';
import type { Debugger } from '../debugger.js';
import { dim, type Line, plain, type Span, styled, windowStart } from '../text.js';
import { crowdHeading, ownerLines, stateMark } from './stack-crowd.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const BRAILLE = 0x2800;
/** The dots of a braille cell, by row, in its left and its right column. */
const DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];
const MOST_OWNERS_LISTED = 20;
const LABEL_WIDTH = 5;
/** A crowded map has a space after so many blocks. */
const GROUP = 8;

interface StackGrid {
  /** Whether there are more owners than letters. A block then takes one column, and not two. */
  readonly isCrowded: boolean;
  readonly perRow: number;
  /** The block that a column of one of the panel's lines shows. */
  blockAt(line: Line, column: number): number | undefined;
}

export function stackGrid(view: MachineView, width: number): StackGrid {
  const owners = new Set(stackBlocks(view).flatMap(({ owner }) => owner || []));
  const isCrowded = owners.size > LETTERS.length;
  const columns = isCrowded ? 1 + 1 / GROUP : 2;
  const perRow = [64, 32].find((count) => LABEL_WIDTH + count * columns < width) ?? 16;
  const blockAt = (line: Line, column: number): number | undefined => {
    const label = plain(line).slice(0, LABEL_WIDTH);
    const offset = Math.floor((column - LABEL_WIDTH + Number(isCrowded) * 0.9) / columns);
    return /^ +\d+ $/.test(label) && offset >= 0 && offset < perRow
      ? Number(label) + offset
      : undefined;
  };
  return { isCrowded, perRow, blockAt };
}

function dots({ dirty }: StackBlock): string {
  const bits = DOTS.reduce(
    (all, [left, right], row) => all | (dirty[row] & 1 ? left : 0) | (dirty[row] & 2 ? right : 0),
    0,
  );
  return bits === 0 ? ' ' : String.fromCodePoint(BRAILLE + bits);
}

function ownerMark(view: MachineView, { owner, isPending, holdsSp }: StackBlock): Span {
  if (owner === 0) return dim(holdsSp && !view.hasProcesses ? '▶' : '·');
  const { pid, isRunning } = new ProcessView(view, owner);
  const letter = pid === 0 ? '#' : LETTERS[(pid - 1) % LETTERS.length];
  return styled(isRunning ? 'changed' : pid, isPending ? letter.toUpperCase() : letter);
}

function ownerName(view: MachineView, { owner }: StackBlock): string {
  if (owner === 0) return view.hasProcesses ? 'vacant' : 'no owner';
  const process = new ProcessView(view, owner);
  return `${process.pid === 0 ? '' : 'process '}${processName(view, process)}`;
}

function blockLine(view: MachineView, block: StackBlock, index: number, markOf = ownerMark): Line {
  const flags = (mask: number): string =>
    Array.from(block.dirty, (each) => (each & mask ? 1 : 0)).join('');
  const [first, second] = view.hasProcesses ? ['since swap', 'since scan'] : ['flag 1', 'flag 2'];
  return [
    markOf(view, block),
    ` block ${index}: ${ownerName(view, block)}${block.isPending ? ', swapping in' : ''}`,
    `${block.holdsSp ? ', at sp' : ''}; dirty ${first} ${flags(1)}, ${second} ${flags(2)}`,
  ];
}

function mapRows(view: MachineView, blocks: StackBlock[], perRow: number, cursor?: number): Line[] {
  return Array.from({ length: Math.ceil(blocks.length / perRow) }, (_, row) => [
    dim(`${String(row * perRow).padStart(4)} `),
    ...blocks.slice(row * perRow, (row + 1) * perRow).flatMap((block, column) => {
      const mark = ownerMark(view, block);
      if (row * perRow + column === cursor) return styled('selected', mark.text + dots(block));
      return [mark, styled(mark.style, dots(block))];
    }),
  ]);
}

/** The other blocks of the cursor's owner are picked out too. */
function crowdedPanel(view: MachineView, perRow: number, height: number, cursor?: number): Line[] {
  const blocks = stackBlocks(view);
  const chosen = blocks[cursor ?? -1];
  const marks = blocks.map((block, index): Line => {
    const mark = stateMark(view, block);
    const isKin = block.owner !== 0 && block.owner === chosen?.owner;
    const shown = index === cursor ? styled('selected', '◆') : isKin ? styled('strong', '◇') : mark;
    return index % GROUP === GROUP - 1 ? [shown, ' '] : [shown];
  });
  const rows = Array.from(
    { length: blocks.length / perRow },
    (_, row): Line => [
      dim(`${String(row * perRow).padStart(4)} `),
      ...marks.slice(row * perRow, (row + 1) * perRow).flat(),
    ],
  );
  const heading = crowdHeading(view, blocks);
  const detail =
    cursor === undefined ? [] : [blockLine(view, chosen, cursor, () => styled('selected', '◆'))];
  const room = Math.min(rows.length, height - heading.length - detail.length);
  const first = windowStart(Math.floor((cursor ?? 0) / perRow), rows.length, room);
  const spare = Math.min(MOST_OWNERS_LISTED, height - room - heading.length - detail.length - 1);
  const largest =
    spare > 0 ? [[dim('With the most blocks:')], ...ownerLines(view, blocks, spare)] : [];
  return [...heading, ...rows.slice(first, first + room), ...detail, ...largest];
}

/** The block at the cursor is described. Any rows that are left list others that are owned. */
export function stackMapPanel(
  { session }: Debugger,
  width: number,
  height: number,
  cursor?: number,
): Line[] {
  const { view } = session;
  const blocks = stackBlocks(view);
  const { isCrowded, perRow } = stackGrid(view, width);
  if (isCrowded) return crowdedPanel(view, perRow, height, cursor);
  const owned = [...blocks.entries()].filter(([, block]) => block.owner !== 0);
  const owners = new Set(owned.map(([, block]) => block.owner)).size;
  const usage = view.hasProcesses
    ? `${owned.length} of ${blocks.length} blocks, ${owners} owners. `
    : '';
  const legend = [usage, dim('a-z by pid, # collector; ⡇⢸ two flags a D-block')];
  const rows = mapRows(view, blocks, perRow, cursor);
  const detail = cursor === undefined ? [] : [blockLine(view, blocks[cursor], cursor)];
  const room = Math.min(rows.length, height - 1 - detail.length);
  const first = windowStart(Math.floor((cursor ?? 0) / perRow), rows.length, room);
  const spare = Math.min(height - room - 3, height === Infinity ? MOST_OWNERS_LISTED : Infinity);
  const later = owned.filter(([index]) => index > (cursor ?? -1));
  const listed = [...new Set([...later, ...owned])].filter(([index]) => index !== cursor);
  const others = listed
    .slice(0, Math.max(0, spare))
    .map(([index, block]) => blockLine(view, block, index));
  return [
    legend,
    ...rows.slice(first, first + room),
    ...detail,
    ...(others.length > 0 ? [[], ...others] : []),
  ];
}
