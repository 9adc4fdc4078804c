/** What the keys and the mouse do: they edit the prompt, change the view, and queue commands. */

import { complete } from '../completion.js';
import type { Debugger } from '../debugger.js';
import { dim } from '../text.js';
import { QUICK_KEYS } from './bars.js';
import type { Key, Mouse } from './keyboard.js';
import { MessageLog } from './message-log.js';
import type { Pane } from './pane.js';
import { isUnfinished, Prompt } from './prompt.js';
import type { View } from './view.js';
import { createViews } from './views.js';

const MOST_COMPLETIONS = 200;
/** The commands whose argument may be a form of several lines. */
const TAKES_FORM = /^(?:(?:eval|p|print|display)\s+)?['`#]?[([]/;
/** After one of these has stopped for input, a typed line lets the run go on. */
const RUNS_ON = ['continue', 'run', 'eval'];

export class Controls {
  readonly views: readonly View[];
  view: View;
  readonly prompt = new Prompt();
  readonly log = new MessageLog();
  /** Lines that have been entered, and wait for the one before them. */
  readonly pending: string[] = [];
  /** What an empty line does again. */
  repeatable: string | undefined;
  /** Whether a line is for the program, which has stopped for one. */
  isTypingInput = false;

  /** The name of the command that last moved the machine. */
  private mover = '';

  constructor(private readonly core: Debugger) {
    this.views = createViews();
    const hasFiles = Boolean(core.program.workload.files?.length) && core.lisp.hasSource;
    this.view = this.views.find(({ name }) => hasFiles && name === 'Source') ?? this.views[0];
  }

  get isConsole(): boolean {
    return this.view.name === 'Console';
  }

  get label(): string {
    if (this.core.reactions.recording) return '> ';
    if (this.isTypingInput) return 'input> ';
    return this.isConsole ? 'lisp> ' : '(silent) ';
  }

  show(name: string): void {
    this.view = this.views.find((view) => view.name === name) ?? this.view;
    this.log.close();
  }

  /** Hears of each command that has been carried out. */
  follow(name: string, hasMoved: boolean): void {
    if (hasMoved) {
      this.mover = name;
      this.isTypingInput = Boolean(this.core.lastStop?.notice?.wantsInput);
    } else if (this.isTypingInput && (name === 'input' || name === 'eof')) {
      this.isTypingInput = RUNS_ON.includes(this.mover);
      if (this.isTypingInput) this.pending.unshift('continue');
    }
  }

  press(key: Key): void {
    const { prompt, log } = this;
    const isEmpty = prompt.text === '';
    const [, digit] = /^M-(\d)$/.exec(key.name) ?? [];
    if (key.name === 'enter') this.enter(key);
    else if (key.isPasted) prompt.edit(key);
    else if (key.name === 'C-c') this.cancel();
    else if (key.name === 'C-d' && isEmpty) this.end();
    else if (key.name === 'C-o') log.toggle();
    else if (key.name === 'escape') log.close();
    else if (digit) this.show(this.views[Number(digit) - 1]?.name);
    else if (key.name === 'tab' && !isEmpty) this.tab(key);
    else if (!isEmpty || !this.pressOnEmptyLine(key)) prompt.edit(key);
  }

  /** `panes` are those on the screen. A later one lies over an earlier. */
  point({ action, column, row }: Mouse, panes: readonly Pane[]): void {
    const pane = panes.findLast(
      ({ left, top, width, height }) =>
        column >= left && column < left + width && row >= top && row < top + height,
    );
    if (!pane) return;
    const { view, core } = this;
    const line = row - pane.top - Number(pane.title !== undefined);
    if (action === 'click') {
      const command = line < 0 ? undefined : pane.onClick?.(line, column - pane.left);
      if (command) this.pending.push(command);
    } else if (pane.onWheel) pane.onWheel(action === 'up' ? -1 : 1);
    else if (!view.onKey?.(core, action)) view.onKey?.(core, `page${action}`);
  }

  /** Where Lisp or input is typed, every character is text. */
  private pressOnEmptyLine({ name, text }: Key): boolean {
    const { views, core } = this;
    const takesText = this.isConsole || this.isTypingInput || core.reactions.recording;
    if (text !== undefined && takesText) return false;
    const turn = { tab: 1, 'S-tab': -1 }[name];
    const view = turn
      ? views.at((views.indexOf(this.view) + turn) % views.length)
      : views[Number(text) - 1];
    const quick = QUICK_KEYS.find(({ keys }) => keys.includes(text ?? name));
    if (view) this.show(view.name);
    else if (quick) this.pending.push(quick.command);
    else return this.log.onKey(name) || (this.view.onKey?.(core, name) ?? false);
    return true;
  }

  private cancel(): void {
    const { core, prompt, log } = this;
    this.pending.length = 0;
    log.close();
    if (core.isRunning) core.interrupt();
    else if (prompt.text !== '') prompt.text = '';
    else if (core.reactions.recording) core.reactions.recording = undefined;
    else if (this.isTypingInput) this.isTypingInput = false;
    else log.add([[dim('Nothing is running. quit or Ctrl-D leaves.')]]);
  }

  /** Ends the program's input; if it wants none, the debugger. */
  private end(): void {
    const { core } = this;
    if (this.isTypingInput) this.pending.push('eof');
    else {
      core.hasQuit = true;
      core.interrupt();
    }
  }

  private get isInForm(): boolean {
    const text = this.prompt.text.trimStart();
    const isLisp =
      (this.isConsole && !text.startsWith(':')) || TAKES_FORM.test(text.replace(/^:/, ''));
    return isLisp && !this.isTypingInput;
  }

  private enter({ isPasted }: Key): void {
    const { prompt, pending, view, core } = this;
    if (this.isInForm && isUnfinished(prompt.text)) {
      prompt.insert('\n');
      return;
    }
    const typed = prompt.take();
    const line = typed.trim();
    const isRecording = core.reactions.recording !== undefined;
    if (this.isTypingInput) pending.push(`input ${/^\s|\s$/.test(typed) ? `"${typed}"` : typed}`);
    else if (line.startsWith(':')) pending.push(line.slice(1));
    else if (line.startsWith(';') && this.isConsole && !line.includes('\n')) return;
    else if (line !== '') pending.push(this.isConsole && !isRecording ? `eval ${line}` : line);
    else if (isPasted || isRecording) return;
    else if (view.onEnter) this.show(view.onEnter(core));
    else if (this.repeatable && !core.isRunning) pending.push(this.repeatable);
  }

  /** In a form, Tab between words is white space. */
  private tab({ isInBurst }: Key): void {
    const { prompt, core } = this;
    const typed = prompt.beforeCaret;
    if (this.isTypingInput || (this.isInForm && (isInBurst || /(^|[\s)])$/.test(typed)))) {
      prompt.insert('\t');
      return;
    }
    const text =
      this.isConsole && !typed.startsWith(':') ? `eval ${typed}` : typed.replace(/^:/, '');
    const { start, names } = complete(core, text);
    const [first, last] = [names[0], names[names.length - 1]];
    if (first === undefined) return;
    let shared = 0;
    while (shared < first.length && first[shared] === last[shared]) shared++;
    const ending = names.length === 1 && !/[/:]$/.test(first) && !this.isInForm ? ' ' : '';
    if (shared >= start.length) prompt.insert(first.slice(0, shared) + ending, start);
    if (names.length === 1 || shared > start.length) return;
    const more = names.length > MOST_COMPLETIONS ? [`… ${names.length} in all`] : [];
    this.log.close();
    this.log.add([[dim([...names.slice(0, MOST_COMPLETIONS), ...more].join('  '))]]);
  }
}
