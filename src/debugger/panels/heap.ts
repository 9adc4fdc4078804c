/** The collector's state, the free space of each category, and a map of the cells. */

import {
  CELL_STATES,
  type CellCounts,
  type CellState,
  collectorPhase,
  mapCells,
  objectAreas,
} from '../../inspect/heap-map.js';
import type { MachineView } from '../../inspect/machine-view.js';
import { formatCount, formatNumber } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { needProcesses } from '../lookup.js';
import { dim, type Line, type Span, styled } from '../text.js';

const MARKS: Readonly<Record<CellState, Span>> = {
  marked: styled('marked', '█'),
  live: styled('live', '▒'),
  garbage: styled('garbage', '░'),
  free: dim('·'),
};
const FRONTIER = styled('changed', '▶');
const COLUMN_WIDTH = 11;

/** That of the commonest state. */
function markOf(part: CellCounts): Span {
  return MARKS[
    CELL_STATES.reduce((best, state) => (part[state] > part[best] ? state : best), 'free')
  ];
}

function variable(view: MachineView, name: string): number | undefined {
  return view.layout.has(`variable.${name}`) ? view.variable(name) : undefined;
}

function collectorLine({ session: { view, meter } }: Debugger): Line {
  const [urgency, posted] = [variable(view, 'urgency'), variable(view, 'post-top')];
  return [
    dim('phase '),
    styled(view.collectorIsOn ? 'changed' : 'strong', collectorPhase(view) ?? 'unknown'),
    ...(urgency === undefined ? [] : [dim('  urgency '), `${view.collectorIsOn ? urgency : '-'}`]),
    ...(posted === undefined ? [] : [dim('  posted '), formatNumber(posted)]),
    `  ${formatCount(view.collectionsFinished, 'collection')}`,
    `, ${formatCount(meter.stalls(), 'stall')}`,
  ];
}

/** A column for each category: the cells, and then the areas, which count words. */
function areaTable(view: MachineView, cells: CellCounts): Line[] {
  const size = CELL_STATES.reduce((sum, state) => sum + cells[state], 0);
  const waterline = variable(view, 'cell-waterline') ?? 0;
  const areas = [
    { name: 'cells', size, free: cells.free, allowance: cells.free - waterline },
    ...objectAreas(view),
  ];
  const cellsOf = (texts: string[]): string =>
    texts.map((text) => text.padStart(COLUMN_WIDTH)).join('');
  const row = (label: string, key: 'size' | 'free' | 'allowance'): Line => [
    dim(label.padEnd(10)),
    cellsOf(areas.map((area) => formatNumber(Math.max(0, area[key])))),
  ];
  return [
    [dim(' '.repeat(10) + cellsOf(areas.map(({ name }) => name)))],
    row('holds', 'size'),
    row('free', 'free'),
    row('before gc', 'allowance'),
  ];
}

export function heapPanel(core: Debugger, width: number, height: number): Line[] {
  const { view } = core.session;
  needProcesses(view);
  const rows = Math.max(1, height - 6);
  const { total, parts, frontier } = mapCells(view, rows * width);
  const marks = parts.map((part, index) => (index === frontier ? FRONTIER : markOf(part)));
  const legend = CELL_STATES.flatMap((state) => [
    MARKS[state],
    ` ${formatNumber(total[state])}`,
    dim(` ${state}  `),
  ]);
  return [
    collectorLine(core),
    ...areaTable(view, total),
    ...Array.from({ length: rows }, (_, row) => marks.slice(row * width, (row + 1) * width)),
    [...legend, ...(frontier === undefined ? [] : [FRONTIER, dim(' sweeper')])],
  ];
}
