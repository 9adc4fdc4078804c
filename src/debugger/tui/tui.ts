/** The debugger on a screen: a view, the messages under it, and a line to type on. */

import { CycleLimitError } from '../../host/errors.js';
import type { Stream } from '../../host/terminal.js';
import { parseCommand } from '../commands/table.js';
import { Debugger, isMistake, type Output, type Setup } from '../debugger.js';
import { dim, type Line, linesOf, styled } from '../text.js';
import { KEY_HELP } from './bars.js';
import { Canvas, type Streams } from './canvas.js';
import { Controls } from './controls.js';
import type { Key } from './keyboard.js';
import { layOut } from './layout.js';
import { type MessageLog, wrap } from './message-log.js';
import type { Pane } from './pane.js';
import { TERMS } from './terms.js';

const LEAST_FRAME_MILLISECONDS = 80;
/** During a run, drawing may take one part of the time in this many. */
const DRAWING_SHARE = 8;

export class Tui implements Output {
  readonly core: Debugger;

  private readonly canvas: Canvas;
  private readonly controls: Controls;
  private readonly log: MessageLog;
  /** As they were last drawn. */
  private panes: readonly Pane[] = [];
  private nextFrame = 0;
  private wake: () => void = () => {};
  private failure: unknown;

  /** The machine is made first, so that bad input is refused before the terminal is touched. */
  constructor(setup: Setup, streams: Streams) {
    this.core = new Debugger(setup, this);
    this.controls = new Controls(this.core);
    this.log = this.controls.log;
    this.canvas = new Canvas(streams, {
      key: (key) => this.respond(() => this.press(key)),
      mouse: (mouse) => this.respond(() => this.controls.point(mouse, this.panes)),
    });
    this.canvas.onResize(() => this.guarded(() => this.draw()));
  }

  get width(): number {
    return this.canvas.width;
  }

  /** Ends when the user quits. The terminal is restored however it ends. */
  async run(): Promise<void> {
    try {
      await this.attempt(() => this.core.start());
      this.controls.follow('start', true);
      this.log.add([[dim('Type commands as in gdb, or Lisp in parentheses. ? gives help.')]]);
      this.controls.pending.unshift(
        ...(this.core.setup.scripts ?? []).map((path) => `source "${path}"`),
      );
      while (!this.core.hasQuit) {
        const line = this.controls.pending.shift();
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
    this.controls.show(name);
  }

  progress(): void {
    const startedAt = performance.now();
    if (startedAt < this.nextFrame || this.core.hasQuit || !this.core.isRunning) return;
    this.draw();
    const spent = performance.now() - startedAt;
    this.nextFrame = startedAt + Math.max(LEAST_FRAME_MILLISECONDS, DRAWING_SHARE * spent);
  }

  private drawAndWait(): Promise<void> {
    this.draw();
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  private async execute(line: string): Promise<void> {
    const { core, controls, log } = this;
    const { lastStop } = core;
    log.close();
    log.add(linesOf(`> ${line}`, 'dim'));
    controls.repeatable = undefined;
    const parsed = core.reactions.recording ? undefined : parseCommand(line);
    const name = parsed?.command.name ?? '';
    if (parsed?.command.repeats) controls.repeatable = line;
    if (name === 'help' && parsed?.argument === '') log.add(this.screenHelp());
    await core.execute(line);
    if (name === 'eval' && controls.isConsole) log.close();
    controls.follow(name, core.lastStop !== lastStop);
  }

  private screenHelp(): Line[] {
    const { name } = this.controls.view;
    const terms = (TERMS[name] ?? []).map((line) => [line]);
    return [[styled('strong', `The ${name} view`)], ...terms, ...KEY_HELP];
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

  private respond(action: () => void): void {
    this.guarded(action);
    if (this.core.isRunning) this.nextFrame = 0;
    else this.wake();
  }

  private press(key: Key): void {
    if (key.name === 'C-z') void this.canvas.suspend().then(() => this.respond(() => {}));
    else this.controls.press(key);
  }

  private draw(): void {
    const { width, height } = this.canvas;
    const [panes, caret] = layOut(this.core, this.controls, { left: 0, top: 0, width, height });
    this.panes = panes;
    this.canvas.draw(panes, caret);
  }
}
