/** The Lisp that is running and its variables, above its byte code and microcode. */

import { sourceLineAt } from '../../image/source-map.js';
import type { Debugger } from '../debugger.js';
import { folded, foldedLine } from '../panels/backtrace.js';
import { lispLines, variableLines } from '../panels/lisp-source.js';
import { sourceLines, sourceTitle } from '../panels/source.js';
import type { Frame } from '../source/frames.js';
import { givenFiles, placeName } from '../source/texts.js';
import { dim, type Line, restyle } from '../text.js';
import { togglingBreakpoints } from './clicks.js';
import { byteCodePane } from './code-view.js';
import { wrap } from './message-log.js';
import { type Area, type Pane, splitColumns, splitRows, titled } from './pane.js';
import type { View } from './view.js';

const LARGE_WIDTH = 120;
const SCROLL_LINES = 5;
const MOST_FRAMES = 100;

function isHighlighted(part: Line[number]): boolean {
  return typeof part !== 'string' && part.style === 'selected' && part.text !== '';
}

function microcodePane(core: Debugger, area: Area): Pane {
  const { image, machine } = core.session;
  const address = machine.nextAddress;
  const pane = titled(area, sourceTitle(image, address), (_, rows) =>
    sourceLines(core, address, rows),
  );
  return togglingBreakpoints(core, pane, sourceLineAt(image, address)?.file);
}

function callsPane({ lisp, selection, session }: Debugger, area: Area): Pane {
  return titled(area, 'Calls', () =>
    folded(lisp.frames(selection.process, MOST_FRAMES), selection.frame).map((row) => {
      const line = foldedLine(session.view, row);
      return typeof row !== 'number' && row.index === selection.frame
        ? restyle(line, 'selected')
        : line;
    }),
  );
}

export class SourceView implements View {
  readonly name = 'Source';
  readonly hint = '↑↓ call  PgUp PgDn';

  private scroll = 0;
  /** Printing runs on a copy of the machine, so it is done once for each stop and frame. */
  private shown: { readonly key: readonly unknown[]; locals?: Line[] } = { key: [] };

  panes(core: Debugger, area: Area): Pane[] {
    const frame = core.lisp.sourceFrame;
    const key = [core.earlierRegisters, core.isRunning, frame?.process.address, frame?.index];
    if (key.some((part, index) => part !== this.shown.key[index])) {
      this.shown = { key };
      this.scroll = 0;
    }
    const isLarge = area.width >= LARGE_WIDTH;
    const [upper, lower] = splitRows(area, Math.ceil(area.height * 0.66));
    const [text, side] = splitColumns(upper, Math.floor(area.width * (isLarge ? 0.36 : 0.28)));
    const [locals, calls] = splitRows(side, isLarge ? Math.ceil(side.height * 0.6) : side.height);
    const [byteCode, microcode] = splitColumns(lower, Math.floor(area.width * 0.66));
    return [
      this.textPane(core, frame, text),
      this.localsPane(core, frame, locals),
      ...(isLarge ? [callsPane(core, calls)] : []),
      byteCodePane(core, byteCode),
      microcodePane(core, microcode),
    ];
  }

  onKey({ lisp, selection }: Debugger, key: string): boolean {
    if (key === 'pageup' || key === 'pagedown') {
      this.scroll += key === 'pageup' ? -SCROLL_LINES : SCROLL_LINES;
      return true;
    }
    if (key !== 'up' && key !== 'down') return false;
    const index = lisp.sourceFrame?.index ?? selection.frame;
    const placed = lisp.frames(selection.process, index + MOST_FRAMES).filter(({ place }) => place);
    const next =
      key === 'down'
        ? placed.find((frame) => frame.index > index)
        : placed.findLast((frame) => frame.index < index);
    if (next) lisp.select(next);
    return true;
  }

  /** While none of the program's code runs, it shows the last file, for setting breakpoints. */
  private textPane(core: Debugger, frame: Frame | undefined, area: Area): Pane {
    const place = frame?.place;
    const source =
      place?.source ?? (core.lisp.hasSource ? givenFiles(core.session).at(-1) : undefined);
    if (!source)
      return titled(area, 'Source', () => [[dim('No code from a file or a form is running.')]]);
    const half = Math.floor(area.height * 0.45);
    const start = place?.line ?? half;
    this.scroll = Math.max(
      Math.min(this.scroll, source.lines.length - start),
      Math.min(0, half - start),
    );
    const title = place
      ? `${placeName(place)}  ${frame?.call.name}`
      : `${source.name}  (not running; try stepl)`;
    const pane = titled(area, title, (width, rows) =>
      lispLines(core, source, start + this.scroll, rows).flatMap((line) =>
        line.some(isHighlighted) ? wrap(line, width) : [line],
      ),
    );
    return togglingBreakpoints(core, pane, source.isFile ? source.name : undefined);
  }

  private localsPane(core: Debugger, frame: Frame | undefined, area: Area): Pane {
    return titled(area, 'Locals', (width, height) => {
      if (core.isRunning || !frame) return [];
      this.shown.locals ??= variableLines(core.lisp.locals(frame));
      const { locals } = this.shown;
      const rows = Math.max(1, Math.floor(height / locals.length));
      return locals.flatMap((line) => wrap(line, width).slice(0, rows));
    });
  }
}
