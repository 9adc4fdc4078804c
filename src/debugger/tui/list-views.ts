/** The views in which a cursor moves through a list: of calls, and of processes. */

import { backtrace } from '../../inspect/backtrace.js';
import { allProcesses, currentProcess } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import type { Debugger } from '../debugger.js';
import { needProcesses } from '../lookup.js';
import { backtraceHeading, callLine, frameLine, microBacktrace } from '../panels/backtrace.js';
import { processCounts, processHeading, processLine } from '../panels/processes.js';
import { type Line, plain, restyle, windowStart } from '../text.js';
import { byteCodePane, stackWordsPane } from './code-view.js';
import { type Area, type Pane, splitColumns, splitRows, titled } from './pane.js';
import { moved, type View } from './view.js';

const PAGE_ROWS = 10;
const TALL_ROWS = 26;

/** Only the items in sight are made into lines. */
function listLines<Item>(
  items: readonly Item[],
  cursor: number,
  height: number,
  line: (item: Item, index: number) => Line,
): Line[] {
  const first = windowStart(cursor, items.length, height);
  return items.slice(first, first + height).map((item, offset) => {
    const text = line(item, first + offset);
    return first + offset === cursor ? restyle(text, 'selected') : text;
  });
}

export class CallsView implements View {
  readonly name = 'Calls';
  readonly hint = '↑↓ call  ←→ process';

  panes(core: Debugger, area: Area): Pane[] {
    const { session, selection } = core;
    const { process, frame } = selection;
    const [list, lower] = splitRows(area, Math.ceil(area.height * 0.6));
    if (!process)
      return [
        titled(list, 'Micro-calls', () => microBacktrace(session)),
        stackWordsPane(core, lower),
      ];
    const [byteCode, words] = splitColumns(lower, Math.floor(area.width * 0.6));
    const calls = titled(list, 'Backtrace', (_, height) => [
      backtraceHeading(session.view, process),
      ...listLines(core.lisp.frames(process, frame + height), frame, height - 1, (each) =>
        each.isSystem
          ? restyle(frameLine(session.view, each), 'dim')
          : frameLine(session.view, each),
      ),
    ]);
    const onClick = (row: number): undefined => {
      const [, index = frame] = /^#(\d+)/.exec(plain(calls.lines[row] ?? [])) ?? [];
      selection.frame = Number(index);
    };
    return [{ ...calls, onClick }, byteCodePane(core, byteCode), stackWordsPane(core, words)];
  }

  onKey({ session, selection }: Debugger, key: string): boolean {
    const { process } = selection;
    if (process && (key === 'left' || key === 'right')) {
      const all = allProcesses(session.view).filter(({ pid }) => pid !== 0);
      const index = all.findIndex(({ address }) => address === process.address);
      selection.choose(all.at((index + (key === 'left' ? -1 : 1)) % all.length) ?? process);
      return true;
    }
    const count = Math.max(
      1,
      selection.calls(key === 'end' ? Infinity : selection.frame + 2 * PAGE_ROWS).length,
    );
    const frame = moved(selection.frame, key, count, PAGE_ROWS);
    selection.frame = frame ?? selection.frame;
    return frame !== undefined;
  }
}

export class ProcessesView implements View {
  readonly name = 'Processes';
  readonly hint = '↑↓ ⏎ calls  → running';

  private cursor = 0;

  panes({ session: { view } }: Debugger, area: Area): Pane[] {
    const isTall = area.height >= TALL_ROWS && view.hasProcesses;
    const [list, below] = splitRows(area, isTall ? Math.ceil(area.height * 0.7) : area.height);
    let chosen: ProcessView | undefined;
    let title = 'Processes';
    const table = titled(list, title, (width, height) => {
      needProcesses(view);
      const all = allProcesses(view);
      this.cursor = Math.max(0, Math.min(this.cursor, all.length - 1));
      [chosen, title] = [all[this.cursor], processCounts(all)];
      const line = (process: ProcessView): Line => processLine(view, process, width);
      return [processHeading(width), ...listLines(all, this.cursor, height - 1, line)];
    });
    const calls = titled(below, 'Backtrace', (_, height) => {
      if (!chosen?.pid) return [];
      const lines = [backtraceHeading(view, chosen)];
      for (const call of backtrace(view, chosen)) {
        if (lines.push(callLine(view, call, lines.length - 1)) >= height) break;
      }
      return lines;
    });
    const onClick = (row: number): undefined => {
      if (row < 1 || row >= table.lines.length) return;
      this.cursor = windowStart(this.cursor, allProcesses(view).length, list.height - 2) + row - 1;
    };
    return [{ ...table, title, onClick }, calls];
  }

  onKey({ session: { view } }: Debugger, key: string): boolean {
    if (!view.hasProcesses) return false;
    const all = allProcesses(view);
    const running = currentProcess(view)?.address;
    const cursor =
      key === 'right'
        ? all.findIndex(({ address }) => address === running)
        : moved(this.cursor, key, all.length, PAGE_ROWS);
    this.cursor = Math.max(0, cursor ?? this.cursor);
    return cursor !== undefined;
  }

  onEnter({ session: { view }, selection }: Debugger): string {
    const process = view.hasProcesses ? allProcesses(view)[this.cursor] : undefined;
    if (!process?.pid) return this.name;
    selection.choose(process);
    return 'Calls';
  }
}
