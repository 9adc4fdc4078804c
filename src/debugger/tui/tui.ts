/** The debugger on a screen: a view, the messages under it, and a line to type on. */

import { CycleLimitError } from '../../host/errors.js';
import type { Stream } from '../../host/terminal.js';
import { COMMANDS, parseCommand } from '../commands/table.js';
import { Debugger, isMistake, type Output, type Setup } from '../debugger.js';
import { dim, type Line, linesOf, styled } from '../text.js';
import { KEY_HELP, keyBar, QUICK_KEYS, statusBar, viewBar } from './bars.js';
import { Canvas, type Key, type Streams } from './canvas.js';
import { MessageLog, wrap } from './message-log.js';
import { type Pane, splitRows } from './pane.js';
import { Prompt } from './prompt.js';
import type { View } from './view.js';
import { createViews } from './views.js';

const LEAST_FRAME_MILLISECONDS = 80;
/** During a run, drawing may take one part of the time in this many. */
const DRAWING_SHARE = 8;
const BAR_ROWS = 2;

export class Tui implements Output {
  readonly core: Debugger;

  private readonly canvas: Canvas;
  private readonly views = createViews();
  private view: View = this.views[0];
  private readonly prompt = new Prompt();
  private readonly log = new MessageLog();
  /** Lines that have been entered, and wait for the one before them. */
  private readonly pending: string[] = [];
  private repeatable: string | undefined;
  /** The rows of a long answer that are in sight; 0 if the log has its usual size. */
  private answerRows = 0;
  private nextFrame = 0;
  private wake: () => void = () => {};
  private failure: unknown;

  /** The machine is made first, so that bad input is refused before the terminal is touched. */
  constructor(setup: Setup, streams: Streams) {
    this.core = new Debugger(setup, this);
    this.canvas = new Canvas(streams);
    this.canvas.onKey((key) => this.guarded(() => this.press(key)));
    this.canvas.onResize(() => this.guarded(() => this.draw()));
  }

  get width(): number {
    return this.canvas.width;
  }

  /** Ends when the user quits. The terminal is restored however it ends. */
  async run(): Promise<void> {
    try {
      await this.attempt(() => this.core.start());
      this.log.add([[dim('Type commands as in gdb, or Lisp in parentheses. ? gives help.')]]);
      this.pending.unshift(...(this.core.setup.scripts ?? []).map((path) => `source "${path}"`));
      while (!this.core.hasQuit) {
        const line = this.pending.shift();
        if (line !== undefined) await this.attempt(() => this.execute(line));
        else await this.drawAndWait();
      }
      if (this.failure) throw this.failure;
    } finally {
      this.close();
    }
  }

  quit(): void {
    this.core.hasQuit = true;
    this.core.interrupt();
    this.wake();
  }

  close(): void {
    this.canvas.close();
  }

  write(stream: Stream, text: string): void {
    this.log.write(stream, text);
  }

  print(lines: readonly Line[]): void {
    this.log.add(lines);
  }

  /** One row is enough, since the views say the rest. */
  printPosition([heading]: readonly Line[]): void {
    this.log.add(wrap(heading, this.width).slice(0, 1));
  }

  printView(name: string): void {
    this.show(name);
  }

  progress(): void {
    const startedAt = performance.now();
    if (startedAt < this.nextFrame || this.core.hasQuit || !this.core.isRunning) return;
    this.draw();
    const spent = performance.now() - startedAt;
    this.nextFrame = startedAt + Math.max(LEAST_FRAME_MILLISECONDS, DRAWING_SHARE * spent);
  }

  private get isConsole(): boolean {
    return this.view.name === 'Console';
  }

  private drawAndWait(): Promise<void> {
    this.draw();
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  private async execute(line: string): Promise<void> {
    this.log.close();
    this.log.add([[dim(`> ${line}`)]]);
    this.repeatable = undefined;
    const parsed = this.core.reactions.recording ? undefined : parseCommand(line);
    if (parsed?.command.repeats) this.repeatable = line;
    if (parsed?.command.name === 'help' && parsed.argument === '') this.log.add(KEY_HELP);
    await this.core.execute(line);
    if (parsed?.command.name === 'eval' && this.isConsole) this.log.close();
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(isMistake(error) || error instanceof CycleLimitError)) throw error;
      this.log.add(linesOf(error.message, 'error'));
    }
  }

  /** What fails in a listener ends the run in order, rather than the process at once. */
  private guarded(action: () => void): void {
    try {
      if (!this.core.hasQuit) action();
    } catch (error) {
      if (isMistake(error)) this.log.add(linesOf(error.message, 'error'));
      else this.failure = error;
      if (this.failure) this.quit();
    }
  }

  private show(name: string): void {
    this.view = this.views.find((view) => view.name === name) ?? this.view;
    this.log.close();
  }

  private press(key: Key): void {
    const isEmpty = this.prompt.text === '';
    if (key.name === 'C-c') this.cancel();
    else if (key.name === 'C-d' && isEmpty) this.quit();
    else if (key.name === 'escape') this.log.close();
    else if (key.name === 'enter') this.enter();
    else if (key.name === 'tab' && !isEmpty) this.complete();
    else if (!isEmpty || !this.pressOnEmptyLine(key)) this.prompt.edit(key);
    if (this.core.isRunning) this.nextFrame = 0;
    else this.wake();
  }

  private pressOnEmptyLine({ name, text }: Key): boolean {
    const { views, log, answerRows } = this;
    const turn = { tab: 1, 'S-tab': -1 }[name];
    const view = turn
      ? views.at((views.indexOf(this.view) + turn) % views.length)
      : views[Number(text) - 1];
    const quick = QUICK_KEYS.find(({ keys }) => keys.includes(text ?? name));
    const scroll = { up: -1, down: 1, pageup: 1 - answerRows, pagedown: answerRows - 1 }[name];
    if (view) this.show(view.name);
    else if (quick) this.pending.push(quick.command);
    else if (scroll && answerRows > 0) log.scroll += scroll;
    else return this.view.onKey?.(this.core, name) ?? false;
    return true;
  }

  private cancel(): void {
    const { core, prompt } = this;
    this.pending.length = 0;
    this.log.close();
    if (core.isRunning) core.interrupt();
    else if (prompt.text === '')
      this.log.add([[dim('Nothing is running. quit or Ctrl-D leaves.')]]);
    else prompt.text = '';
  }

  private enter(): void {
    const line = this.prompt.take().trim();
    if (line.startsWith(':')) this.pending.push(line.slice(1));
    else if (line !== '') this.pending.push(this.isConsole ? `eval ${line}` : line);
    else if (this.view.onEnter) this.show(this.view.onEnter(this.core));
    else if (this.repeatable && !this.core.isRunning) this.pending.push(this.repeatable);
  }

  private complete(): void {
    const { prompt } = this;
    const names = COMMANDS.map(({ name }) => name).filter((name) => name.startsWith(prompt.text));
    if (names.length === 1) prompt.text = `${names[0]} `;
    else if (names.length > 1) this.log.add([[dim(names.join('  '))]]);
  }

  private draw(): void {
    const { core, view } = this;
    const { width, height } = this.canvas;
    const [top, rest] = splitRows({ left: 0, top: 0, width, height }, BAR_ROWS);
    const [middle, bottom] = splitRows(rest, Math.max(0, rest.height - BAR_ROWS));
    const usual = Math.max(3, Math.floor(height / 8));
    const { rows, hidden } = this.log.rows(width, usual, Math.max(usual, middle.height - 1));
    const [main] = splitRows(middle, Math.max(0, middle.height - usual - 1));
    const [, messages] = splitRows(
      middle,
      Math.max(0, middle.height - Math.max(usual, rows.length) - 1),
    );
    this.answerRows = rows.length > usual ? rows.length : 0;
    const more = hidden > 0 ? `${hidden} more lines: ↓ PgDn; ` : '';
    const label = styled('name', this.isConsole ? 'lisp> ' : '(silent) ');
    const panes: Pane[] = [
      { ...top, lines: [viewBar(this.views, view), statusBar(core, width)] },
      ...view.panes(core, main),
      { ...messages, title: this.answerRows > 0 ? `${more}Esc closes` : '', lines: rows },
      {
        ...bottom,
        lines: [[label, ...this.prompt.line(width - label.text.length)], keyBar(core, view)],
      },
    ];
    this.canvas.draw(panes);
  }
}
