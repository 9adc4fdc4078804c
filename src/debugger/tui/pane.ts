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
  /** Gets the row of `lines` and the column. It may give a command to run. */
  readonly onClick?: (row: number, column: number) => string | undefined;
  /** Without this, the wheel is the view's arrows or page keys. */
  readonly onWheel?: (turn: -1 | 1) => void;
}

/** The first rows, as far as there are any, and the rest. */
export function splitRows(area: Area, rows: number): [Area, Area] {
  const height = Math.max(0, Math.min(rows, area.height));
  return [
    { ...area, height },
    { ...area, top: area.top + height, height: area.height - height },
  ];
}

/** The rest, and the last columns, with one column between them. */
export function splitColumns(area: Area, columns: number): [Area, Area] {
  const width = Math.min(columns, area.width);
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
    return { ...area, title, lines: draw(Math.max(1, area.width), Math.max(1, area.height - 1)) };
  } catch (error) {
    if (!isMistake(error)) throw error;
    return { ...area, title, lines: [[dim(`Nothing to show: ${error.message}.`)]] };
  }
}
