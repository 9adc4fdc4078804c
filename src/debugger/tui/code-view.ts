/** The microcode, the byte code and the registers; on a large screen, calls and stack too. */

import { sourceLineAt } from '../../image/source-map.js';
import type { Debugger } from '../debugger.js';
import { callLine, microBacktrace } from '../panels/backtrace.js';
import { byteCodeLines } from '../panels/byte-code.js';
import { registerGrid, statusLines } from '../panels/registers.js';
import { fieldLines, sourceLines, sourceTitle } from '../panels/source.js';
import { frameWords, topOfStack } from '../panels/words.js';
import { dim, type Line, plain } from '../text.js';
import { togglingBreakpoints } from './clicks.js';
import { wrap } from './message-log.js';
import { type Area, type Pane, splitColumns, splitRows, titled } from './pane.js';
import type { View } from './view.js';

const LARGE_WIDTH = 120;
const LARGE_HEIGHT = 26;
const FIELD_ROWS = 4;
const TITLE_MARGIN = 3;
const SCROLL_LINES = 5;

export function byteCodePane({ session, selection }: Debugger, area: Area): Pane {
  const { call, process } = selection;
  const what = process?.isRunning ? 'byte code' : 'paused';
  const full = call ? `${call.name}: ${what}` : 'Byte code';
  const title = call && full.length + TITLE_MARGIN > area.width ? call.name : full;
  return titled(area, title, (_, height) =>
    call ? byteCodeLines(session.view, call.code, call.offset, height) : [[dim('none')]],
  );
}

export function stackWordsPane({ session: { view }, selection }: Debugger, area: Area): Pane {
  const { process, call } = selection;
  return titled(area, call ? `Frame of ${call.name}` : 'Stack', (_, height) =>
    process && call ? frameWords(view, process, call, height) : topOfStack(view, height),
  );
}

function callsPane({ session, selection }: Debugger, area: Area): Pane {
  const { process } = selection;
  return titled(area, process ? `Calls of process ${process.pid}` : 'Micro-calls', (_, height) => {
    if (!process) return microBacktrace(session);
    return selection.calls(height).map((call, index): Line => callLine(session.view, call, index));
  });
}

export class CodeView implements View {
  readonly name = 'Code';
  readonly hint = 'PgUp PgDn source';

  private scroll = 0;
  private scrolledAt = 0;

  panes(core: Debugger, area: Area): Pane[] {
    const isLarge = area.width >= LARGE_WIDTH && area.height >= LARGE_HEIGHT;
    return isLarge ? this.largePanes(core, area) : this.smallPanes(core, area);
  }

  onKey({ session }: Debugger, key: string): boolean {
    if (key !== 'pageup' && key !== 'pagedown') return false;
    this.scroll += key === 'pageup' ? -SCROLL_LINES : SCROLL_LINES;
    this.scrolledAt = session.machine.state.cycles;
    return true;
  }

  private smallPanes(core: Debugger, area: Area): Pane[] {
    const registerRows = Math.max(5, Math.floor(area.height / 3));
    const [upper, registers] = splitRows(area, area.height - registerRows);
    const [code, fields] = splitRows(upper, upper.height - FIELD_ROWS + 1);
    const [source, side] = splitColumns(code, Math.max(24, Math.floor(area.width * 0.3)));
    const sidePane = core.session.view.hasProcesses ? byteCodePane : stackWordsPane;
    const [status, microStack] = statusLines(core);
    const { image, machine } = core.session;
    const [text = [], ...decoded] = fieldLines(image, machine.nextAddress, area.width);
    return [
      this.sourcePane(core, source),
      sidePane(core, side),
      titled(fields, plain(text), () => decoded),
      titled(registers, 'Registers', (width, height) => [
        [...status, '  ', ...microStack],
        ...registerGrid(core, width, height - 1),
      ]),
    ];
  }

  private largePanes(core: Debugger, area: Area): Pane[] {
    const { image, machine, view } = core.session;
    const [main, registers] = splitColumns(area, Math.min(50, Math.floor(area.width * 0.28)));
    const [upper, lower] = splitRows(main, Math.ceil(area.height * 0.62));
    const [source, fields] = splitRows(upper, upper.height - FIELD_ROWS);
    const [left, words] = splitColumns(lower, Math.floor(lower.width * 0.32));
    const [byteCode, calls] = splitColumns(left, Math.floor(left.width * 0.64));
    return [
      this.sourcePane(core, source),
      titled(fields, 'Microinstruction', (width) => fieldLines(image, machine.nextAddress, width)),
      ...(view.hasProcesses ? [byteCodePane(core, byteCode)] : []),
      callsPane(core, view.hasProcesses ? calls : left),
      stackWordsPane(core, words),
      titled(registers, 'Registers', (width, height) => {
        const status = statusLines(core).flatMap((line) => wrap(line, width));
        return [...status, [], ...registerGrid(core, width, height - status.length - 1)];
      }),
    ];
  }

  private sourcePane(core: Debugger, area: Area): Pane {
    const { image, machine } = core.session;
    if (machine.state.cycles !== this.scrolledAt) this.scroll = 0;
    const pane = titled(area, sourceTitle(image, machine.nextAddress), (_, height) =>
      sourceLines(core, machine.nextAddress, height, this.scroll),
    );
    return togglingBreakpoints(core, pane, sourceLineAt(image, machine.nextAddress)?.file);
  }
}
