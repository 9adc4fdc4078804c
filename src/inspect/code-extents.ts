/** Where in main memory compiled code may lie. */

import { PAGE_SLOTS } from '../machine/state.js';
import type { MachineView } from './machine-view.js';

type Extent = readonly [start: number, end: number];

/** Nothing while a region is on its way between two lists, when their sizes do not add up. */
function regionsOfCode(view: MachineView): Extent[] | undefined {
  const { layout, state } = view;
  const area =
    layout.constant('table.areas') +
    layout.constant('category.code') * layout.constant('area.words');
  const regions = new Map<number, number>();
  for (const list of ['area.regions', 'area.unswept']) {
    let region = view.slotData(area, list);
    for (; region > 0 && !regions.has(region); region = view.slotData(region, 'region.next')) {
      regions.set(region, view.data(region));
    }
  }
  const extents = Array.from(regions, ([start, size]): Extent => [start, start + size]);
  const words = extents.reduce((sum, [start, end]) => sum + end - start, 0);
  const isWhole = words === view.slotData(area, 'area.size') && words <= state.memoryWords;
  return isWhole ? extents.sort((a, b) => a[0] - b[0]) : undefined;
}

function pagesOutsideCells(view: MachineView): Extent[] {
  const [cells, cellsEnd] = [view.variable('cells-start'), view.variable('cells-end')];
  const words = PAGE_SLOTS / 2;
  const pages = view.state.pagesInUse().map((page): Extent => [page * words, (page + 1) * words]);
  return pages.filter(([start, end]) => start < cells || end > cellsEnd);
}

export function codeExtents(view: MachineView): Extent[] {
  return regionsOfCode(view) ?? pagesOutsideCells(view);
}
