/** The byte code of a function, around where it has come to. */

import type { CodeView } from '../../inspect/byte-code.js';
import { briefText } from '../../inspect/fisheye.js';
import type { MachineView } from '../../inspect/machine-view.js';
import { dim, type Line, styled, windowStart } from '../text.js';

const LITERAL_BUDGET = 8;

export function byteCodeLines(
  view: MachineView,
  code: CodeView,
  current: number | undefined,
  height: number,
): Line[] {
  const all = code.instructions();
  const at = current === undefined ? -1 : all.findLastIndex(({ offset }) => offset <= current);
  const first = all.length <= height ? 0 : windowStart(at, all.length, height, 0.4);
  return all.slice(first, first + height).map(({ offset, text, literal }, index) => {
    const number = String(offset).padStart(3);
    const value = literal ? ` ${briefText(view, literal, LITERAL_BUDGET)}` : '';
    if (first + index === at) return [styled('selected', `${number}▶${text}${value}`)];
    return [dim(`${number} `), text, styled('name', value)];
  });
}
