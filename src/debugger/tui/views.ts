/** The views, in the order of their digits. */

import { ProcessView } from '../../inspect/processes.js';
import { stackBlocks } from '../../inspect/stack-map.js';
import type { Debugger } from '../debugger.js';
import { heapPanel } from '../panels/heap.js';
import { inspectorPanel } from '../panels/inspector.js';
import { latencyPanel } from '../panels/latency.js';
import { stackGrid, stackMapPanel } from '../panels/stack-map.js';
import type { FocusMove } from '../selection.js';
import { dim } from '../text.js';
import { CodeView } from './code-view.js';
import { CallsView, ProcessesView } from './list-views.js';
import { wrap } from './message-log.js';
import { type Area, type Pane, titled } from './pane.js';
import { SourceView } from './source-view.js';
import { moved, type View } from './view.js';

const FOCUS_KEYS = new Map<string, FocusMove>([
  ['down', 'in'],
  ['up', 'out'],
  ['right', 'next'],
  ['left', 'previous'],
  ['home', 'root'],
]);
const FOCUS_PAGE = 20;
const CONSOLE_PAGE = 10;

class StackView implements View {
  readonly name = 'Stack';
  readonly hint = '←↑↓→ block  ⏎ its calls';

  /** Until it is moved, it follows sp. */
  private cursor: number | undefined;
  private perRow = 1;

  panes(core: Debugger, area: Area): Pane[] {
    const { perRow, blockAt } = stackGrid(core.session.view, area.width);
    const cursor = this.cursorIn(core);
    const pane = titled(area, 'Hardware stack', (width, height) =>
      stackMapPanel(core, width, height, cursor),
    );
    const onClick = (row: number, column: number): undefined => {
      this.cursor = blockAt(pane.lines[row] ?? [], column) ?? this.cursor;
    };
    this.perRow = perRow;
    return [{ ...pane, onClick }];
  }

  onKey(core: Debugger, key: string): boolean {
    const asInList = { left: 'up', right: 'down', up: 'pageup', down: 'pagedown' }[key];
    if (key === 'home') this.cursor = undefined;
    if (asInList === undefined) return key === 'home';
    this.cursor = moved(
      this.cursorIn(core),
      asInList,
      stackBlocks(core.session.view).length,
      this.perRow,
    );
    return true;
  }

  onEnter(core: Debugger): string {
    const { view } = core.session;
    const { owner } = stackBlocks(view)[this.cursorIn(core)];
    if (owner === 0 || new ProcessView(view, owner).pid === 0) return this.name;
    core.selection.choose(new ProcessView(view, owner));
    return 'Calls';
  }

  private cursorIn({ session }: Debugger): number {
    const blocks = stackBlocks(session.view);
    return Math.min(this.cursor ?? blocks.findIndex(({ holdsSp }) => holdsSp), blocks.length - 1);
  }
}

class ConsoleView implements View {
  readonly name = 'Console';
  readonly hint = 'type Lisp, or :command';

  private scroll = 0;

  panes({ target: { timeline } }: Debugger, area: Area): Pane[] {
    const pane = titled(area, "The machine's console", (width, height) => {
      const lines = timeline.log.linesUpTo(timeline.now, height + this.scroll);
      const rows = lines.flatMap((line) => wrap(line, width));
      this.scroll = Math.max(0, Math.min(this.scroll, rows.length - height));
      const end = rows.length - this.scroll;
      return rows.length > 0
        ? rows.slice(Math.max(0, end - height), end)
        : [[dim('Nothing has been printed yet.')]];
    });
    return [pane];
  }

  onKey(_: Debugger, key: string): boolean {
    if (key !== 'pageup' && key !== 'pagedown') return false;
    this.scroll = Math.max(0, this.scroll + (key === 'pageup' ? CONSOLE_PAGE : -CONSOLE_PAGE));
    return true;
  }
}

const INSPECT: View = {
  name: 'Inspect',
  hint: '←→ along  ↓ in  ↑ out',
  panes: (core, area) => [
    titled(area, 'Inspector', (width, height) => inspectorPanel(core, width, height)),
  ],
  onKey: ({ selection }, key) => {
    const move = FOCUS_KEYS.get(key);
    if (move) selection.moveFocus(move);
    else if (key === 'pagedown') selection.moveFocus('next', FOCUS_PAGE);
    else if (key === 'pageup') selection.moveFocus('previous', FOCUS_PAGE);
    else return false;
    return true;
  },
};

const HEAP: View = {
  name: 'Heap',
  hint: 'try: break phase',
  panes: (core, area) => [titled(area, 'Heap', (width, height) => heapPanel(core, width, height))],
};

const LATENCY: View = {
  name: 'Latency',
  hint: 'try: break latency 100',
  panes: (core, area) => [
    titled(area, 'Wake-up latency', (_, height) => latencyPanel(core, height)),
  ],
};

export function createViews(): View[] {
  const lists = [new CallsView(), new ProcessesView(), new StackView()];
  return [new CodeView(), ...lists, HEAP, LATENCY, new ConsoleView(), INSPECT, new SourceView()];
}
