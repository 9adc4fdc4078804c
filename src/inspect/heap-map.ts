/** The heap at a glance: the collector's state, the areas, and a map of the cells. */

import { Scalar } from '../machine/state.js';
import { FreeCells } from './free-cells.js';
import type { MachineView } from './machine-view.js';

/** A damaged list may never end. */
const MOST_CHUNKS = 1_000_000;

/** A cell in use is `live` unless it is marked, or is unmarked and still to be swept. */
export const CELL_STATES = ['marked', 'live', 'garbage', 'free'] as const;
export type CellState = (typeof CELL_STATES)[number];
export type CellCounts = Record<CellState, number>;

interface CellMap {
  readonly total: CellCounts;
  /** Equal parts of the cons area, in rising order of address. */
  readonly parts: readonly CellCounts[];
  /** The part that the sweeper is in. */
  readonly frontier: number | undefined;
}

export interface Area {
  readonly name: string;
  /** In words: its regions, what is free in them, and what it may take before a collection. */
  readonly size: number;
  readonly free: number;
  readonly allowance: number;
}

/** Nothing if the microcode has no phases. */
export function collectorPhase({ layout, state }: MachineView): string | undefined {
  if (!layout.has('psw.phase')) return undefined;
  const phase = layout.field('psw.phase', state.scalars[Scalar.Psw]);
  return layout.nameOf('phase', phase) ?? String(phase);
}

/** In the open chunk and on the lists. */
function freeWords(view: MachineView, area: number): number {
  const { layout } = view;
  const next = layout.constant('chunk.next');
  let words = view.slotData(area, 'area.limit') - view.slotData(area, 'area.pointer');
  let left = MOST_CHUNKS;
  for (let list = layout.constant('area.lists'); list < layout.constant('area.spare'); list++) {
    for (
      let chunk = view.data(area + list);
      chunk !== 0 && left-- > 0;
      chunk = view.data(chunk + next)
    ) {
      words += view.data(chunk);
    }
  }
  return words;
}

export function objectAreas(view: MachineView): Area[] {
  const { layout } = view;
  return layout.members('category').map(([name, category]) => {
    const area = layout.constant('table.areas') + category * layout.constant('area.words');
    const slot = (field: string): number => view.slotData(area, `area.${field}`);
    return {
      name,
      size: slot('size'),
      free: freeWords(view, area),
      allowance: slot('free') - slot('waterline'),
    };
  });
}

function sweepRange(view: MachineView): readonly [number, number] | undefined {
  if (collectorPhase(view) !== 'sweep') return undefined;
  return [view.variable('sweep-frontier'), view.variable('sweep-limit')];
}

/** Says whether a segment is still to be swept. A paced collector takes them in no order. */
function unsweptTest(view: MachineView): (segment: number) => boolean {
  const { layout } = view;
  const sweep = sweepRange(view);
  if (!sweep) return () => false;
  if (!layout.has('pacer.swept-stamp'))
    return (segment) => segment >= sweep[0] && segment < sweep[1];
  const stamp = view.data(layout.constant('pacer.swept-stamp'));
  const [table, shift] = ['table.segments', 'segment-shift'].map((name) => layout.constant(name));
  return (segment) => segment < sweep[1] && view.data(table + (segment >> shift)) !== stamp;
}

function noCells(): CellCounts {
  return { marked: 0, live: 0, garbage: 0, free: 0 };
}

export function mapCells(view: MachineView, partCount: number): CellMap {
  const freeCells = new FreeCells(view);
  const { start, end, segmentWords } = freeCells;
  const headerWords = view.layout.constant('segment.words');
  const partWords = Math.max(2, (end - start) / partCount);
  const parts = Array.from({ length: partCount }, noCells);
  const partAt = (address: number): number => Math.floor((address - start) / partWords);
  const sweep = sweepRange(view);
  const isStillToSweep = unsweptTest(view);
  const isFree = new Uint8Array(segmentWords);
  for (let segment = start; segment + segmentWords <= end; segment += segmentWords) {
    isFree.fill(0);
    for (const [from, to] of freeCells.runsIn(segment))
      isFree.fill(1, from - segment, to - segment);
    const isUnswept = isStillToSweep(segment);
    for (let offset = headerWords; offset < segmentWords; offset += 2) {
      const part = parts[partAt(segment + offset)];
      if (isFree[offset]) part.free++;
      else if (view.flag(segment + offset)) part.marked++;
      else if (isUnswept) part.garbage++;
      else part.live++;
    }
  }
  const total = noCells();
  for (const part of parts) for (const state of CELL_STATES) total[state] += part[state];
  const isSweeping = sweep !== undefined && sweep[0] < sweep[1];
  return { total, parts, frontier: isSweeping ? partAt(sweep[0]) : undefined };
}
