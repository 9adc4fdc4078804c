/** Lays out the screen: the bars, a view with its terms, the log, and the prompt. */

import type { Debugger } from '../debugger.js';
import { dim, type Line, styled } from '../text.js';
import { commandOfKeyBar, keyBar, statusBar, viewBar, viewOfViewBar } from './bars.js';
import type { Caret } from './canvas.js';
import type { Controls } from './controls.js';
import { type Area, type Pane, splitRows } from './pane.js';
import { TERMS } from './terms.js';

const TOP_ROWS = 2;
const WHEEL_ROWS = 3;
/** From this height, a view has room for all its terms. */
const TALL_ROWS = 36;

function splitLast(area: Area, rows: number): [Area, Area] {
  return splitRows(area, Math.max(0, area.height - rows));
}

/** On a small screen, the views that are fullest leave their terms to `?`. */
function termLines({ view }: Controls, height: number): Line[] {
  const all = TERMS[view.name] ?? [];
  const isFull = view.name === 'Code' || view.name === 'Source';
  return all
    .slice(0, height >= TALL_ROWS ? all.length : Number(!isFull))
    .map((each) => [dim(each)]);
}

export function layOut(core: Debugger, controls: Controls, whole: Area): [Pane[], Caret] {
  const { view, views, log, prompt, label } = controls;
  const { width, height } = whole;
  const typed = prompt.rows(width - label.length, Math.max(1, Math.floor(height / 3)));
  const [top, rest] = splitRows(whole, TOP_ROWS);
  const [aboveKeys, keys] = splitLast(rest, 1);
  const [middle, entry] = splitLast(aboveKeys, typed.rows.length);
  const usual = Math.max(3, Math.floor(height / 8));
  const { rows, title } = log.rows(width, usual, Math.max(usual, middle.height - 1));
  const terms = termLines(controls, height);
  const [main, legend] = splitLast(splitLast(middle, usual + 1)[0], terms.length);
  const [, messages] = splitLast(middle, Math.max(usual, rows.length) + 1);
  const margin = (row: number): string => (row === 0 ? label : ' '.repeat(label.length));
  const bar = keyBar(core, controls);
  const showView = (row: number, column: number): undefined => {
    if (row === 0) controls.show(viewOfViewBar(views, column)?.name ?? view.name);
  };
  const panes: Pane[] = [
    { ...top, lines: [viewBar(views, view), statusBar(core, width)], onClick: showView },
    ...view.panes(core, main),
    { ...legend, lines: terms },
    { ...messages, title, lines: rows, onWheel: (turn) => log.scrollBy(turn * WHEEL_ROWS) },
    { ...entry, lines: typed.rows.map((text, row) => [styled('name', margin(row)), text]) },
    { ...keys, lines: [bar], onClick: (_, column) => commandOfKeyBar(bar, column) },
  ];
  return [panes, { row: entry.top + typed.caret.row, column: label.length + typed.caret.column }];
}
