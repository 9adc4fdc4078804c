/** The terminal, through blessed: it draws panes. */

import { PassThrough, type Readable, type Writable } from 'node:stream';
import blessed from 'blessed';
import { type Line, type Style, spansOf } from '../text.js';
import { type Hands, Keyboard, MODES_OFF, MODES_ON } from './keyboard.js';
import type { Pane } from './pane.js';

export interface Streams {
  readonly input: Readable & { setRawMode?(isRaw: boolean): unknown };
  readonly output: Writable;
  /** Stops the process, as Ctrl-Z does, and returns when it has been continued. */
  readonly suspend?: () => Promise<void>;
}

export interface Caret {
  readonly row: number;
  readonly column: number;
}

/** Parts of blessed that its typings leave out. */
type Screen = blessed.Widgets.Screen & { enter(): void; leave(): void };
const internals = blessed as unknown as {
  Tput: { ipaths: string[] };
  unicode: { strWidth(text: string): number };
};

/** Graphic renditions, with and without colour. They suit a light background and a dark one. */
const RENDITIONS: Readonly<Record<Exclude<Style, number>, readonly [string, string]>> = {
  dim: ['38;5;244', ''],
  strong: ['1', '1'],
  name: ['38;5;38', ''],
  selected: ['7', '7'],
  changed: ['1;38;5;16;48;5;221', '7'],
  error: ['38;5;203', '1'],
  notice: ['38;5;172', '1'],
  marked: ['38;5;134', ''],
  live: ['38;5;71', ''],
  garbage: ['38;5;172', ''],
};
const PALETTE = [38, 71, 172, 170, 69, 142, 167, 36];
const CONTROL_CHARACTERS = /\p{Cc}/gu;

export function textWidth(text: string): number {
  return internals.unicode.strWidth(text);
}

function rendition(style: Style | undefined): string {
  const isPlain = Boolean(process.env.NO_COLOR);
  if (typeof style === 'string') return RENDITIONS[style][Number(isPlain)];
  return style === undefined || isPlain ? '' : `38;5;${PALETTE[style % PALETTE.length]}`;
}

/** Cuts a line to a width. Whatever the machine has written, it cannot command the terminal. */
function render(line: Line, width: number): string {
  let rendered = '';
  let room = width;
  for (const { text, style } of spansOf(line)) {
    let fitting = '';
    for (const character of text.replaceAll('\t', ' ').replace(CONTROL_CHARACTERS, '·')) {
      room -= textWidth(character);
      if (room < 0) break;
      fitting += character;
    }
    const codes = rendition(style);
    rendered += codes && fitting ? `\x1b[${codes}m${fitting}\x1b[m` : fitting;
    if (room <= 0) break;
  }
  return rendered;
}

function rule(title: string, width: number): Line {
  const heading = { text: title && ` ${title} `, style: 'strong' } as const;
  return [{ text: '─', style: 'dim' }, heading, { text: '─'.repeat(width), style: 'dim' }];
}

export class Canvas {
  private readonly screen: Screen;
  private readonly boxes: blessed.Widgets.BoxElement[] = [];

  private readonly keyboard: Keyboard;
  private isHeld = false;

  constructor(
    private readonly streams: Streams,
    hands: Hands,
  ) {
    const { input, output } = streams;
    // The system's terminfo files can make blessed complain, or fall back to eight colours.
    internals.Tput.ipaths = [];
    process.env.NCURSES_NO_UTF8_ACS = '1';
    this.screen = blessed.screen({
      input: new PassThrough(),
      output: output as unknown as Readable,
      terminal: 'xterm-256color',
      fullUnicode: true,
      forceUnicode: true,
    }) as Screen;
    this.keyboard = new Keyboard(input, hands);
    this.hold(true);
  }

  get width(): number {
    return Number(this.screen.width);
  }

  get height(): number {
    return Number(this.screen.height);
  }

  onResize(listener: () => void): void {
    this.screen.on('resize', listener);
  }

  /** The terminal's own cursor is left at the caret, where an input method shows its text. */
  draw(panes: readonly Pane[], caret: Caret): void {
    if (!this.isHeld) return;
    const { screen, boxes } = this;
    const visible = panes.filter(({ width, height }) => width > 0 && height > 0);
    for (const box of boxes.splice(visible.length)) box.destroy();
    visible.forEach(({ left, top, width, height, title, lines }, index) => {
      boxes[index] ??= blessed.box({ parent: screen, wrap: false });
      Object.assign(boxes[index], { left, top, width, height });
      const all = title === undefined ? lines : [rule(title, width), ...lines];
      const rows = all.slice(0, height).map((line) => render(line, width));
      boxes[index].setContent(rows.join('\n'));
    });
    screen.program.hideCursor();
    screen.render();
    screen.program.cup(caret.row, caret.column);
    screen.program.showCursor();
  }

  async suspend(): Promise<void> {
    const { screen, streams } = this;
    if (!streams.suspend || !this.isHeld) return;
    this.hold(false);
    screen.leave();
    await streams.suspend();
    screen.enter();
    this.hold(true);
  }

  /** Gives the terminal back as it was. */
  close(): void {
    if (this.isHeld) this.hold(false);
    this.keyboard.close();
    this.screen.destroy();
  }

  private hold(isHeld: boolean): void {
    const { input, output } = this.streams;
    this.isHeld = isHeld;
    if (!input.destroyed) input.setRawMode?.(isHeld);
    output.write(isHeld ? MODES_ON : MODES_OFF);
  }
}
