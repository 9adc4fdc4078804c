/** Rectangles of the screen, and the text in them. */

import { isMistake } from '../debugger.js';
import { dim, type Line } from '../text.js';

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Pane extends Area {
  /** Written in a rule along its top. */
  readonly title?: string;
  readonly lines: readonly Line[];
}

/** The first `height` rows, and the rest. */
export function splitRows(area: Area, height: number): [Area, Area] {
  return [
    { ...area, height },
    { ...area, top: area.top + height, height: area.height - height },
  ];
}

/** The rest, and the last `width` columns, with one column between them. */
export function splitColumns(area: Area, width: number): [Area, Area] {
  return [
    { ...area, width: area.width - width - 1 },
    { ...area, left: area.left + area.width - width, width },
  ];
}

/** If the image lacks what `draw` needs, the pane says so. */
export function titled(
  area: Area,
  title: string,
  draw: (width: number, height: number) => readonly Line[],
): Pane {
  try {
    return { ...area, title, lines: draw(area.width, Math.max(1, area.height - 1)) };
  } catch (error) {
    if (!isMistake(error)) throw error;
    return { ...area, title, lines: [[dim(`Nothing to show: ${error.message}.`)]] };
  }
}
