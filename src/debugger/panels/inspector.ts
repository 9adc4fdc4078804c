/** The word under inspection, abbreviated around its focus to fill the room that there is. */

import { rawText } from '../../inspect/atoms.js';
import { fisheyeLines, type Piece } from '../../inspect/fisheye.js';
import type { TreeNode } from '../../inspect/object-tree.js';
import type { Debugger } from '../debugger.js';
import { dim, type Line, type Style, styled, windowStart } from '../text.js';

const COLUMNS_PER_NODE = 10;
const LEAST_BUDGET = 12;
const MOST_BUDGET = 400;

const STYLES: Readonly<Record<Piece['role'], Style | undefined>> = {
  plain: undefined,
  focus: 'changed',
  hidden: 'dim',
  label: 'name',
};

/** Tries ever smaller budgets, and then shows the part where the focus starts. */
function fitted(focus: TreeNode, width: number, height: number): Piece[][] {
  let budget = Math.min(MOST_BUDGET, (width * height) / COLUMNS_PER_NODE);
  let lines = fisheyeLines(focus, budget, width);
  while (lines.length > height && budget > LEAST_BUDGET) {
    budget *= 0.7;
    lines = fisheyeLines(focus, budget, width);
  }
  const row = lines.findIndex((line) => line.some(({ role }) => role === 'focus'));
  const first = windowStart(row, lines.length, height);
  return lines.slice(first, first + height);
}

export function inspectorPanel(
  { selection, session }: Debugger,
  width: number,
  height: number,
): Line[] {
  const { inspection, focus } = selection;
  if (!inspection || !focus)
    return [[dim('inspect EXPRESSION shows a word here, such as: inspect acc')]];
  const { origin, path, word } = focus;
  const trail = path.length > 8 ? ['…', ...path.slice(-8)] : path;
  const heading = [
    styled('strong', inspection.title),
    dim(origin ? `  focus ${trail.join(' › ')} at [${origin.address}]: ` : '  '),
    rawText(session.view, word),
  ];
  const body = fitted(focus, width, Math.max(1, height - 1));
  return [heading, ...body.map((line) => line.map(({ text, role }) => styled(STYLES[role], text)))];
}
