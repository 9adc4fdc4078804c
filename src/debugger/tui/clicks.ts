/** A click on the number of a source line sets a breakpoint there, or deletes the one that it has. */

import type { Debugger } from '../debugger.js';
import { plain } from '../text.js';
import type { Pane } from './pane.js';

export function togglingBreakpoints(core: Debugger, pane: Pane, file: string | undefined): Pane {
  const onClick = (row: number, column: number): string | undefined => {
    const [gutter, mark, line] = /^([● ]) *(\d+)/.exec(plain(pane.lines[row] ?? [])) ?? [];
    if (!file || !gutter || column > gutter.length) return undefined;
    if (mark === ' ') return `break ${file}:${line}`;
    const isHere = new RegExp(`${file.replace(/\W/g, '\\$&')}:${line}\\b`);
    const there = core.target.breakpoints.list.filter(({ location }) =>
      isHere.test(location.description),
    );
    return there.length > 0 ? `delete ${there.map(({ number }) => number).join(' ')}` : undefined;
  };
  return { ...pane, onClick };
}
