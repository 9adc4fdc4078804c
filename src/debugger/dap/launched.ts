/** A program that an editor has launched: the command core, with events for its output. */

import { Event, ExitedEvent, OutputEvent, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { CycleLimitError } from '../../host/errors.js';
import type { Stream } from '../../host/terminal.js';
import { Debugger, isMistake, type Output, type Setup } from '../debugger.js';
import { CommandError } from '../errors.js';
import { type Line, plain } from '../text.js';
import type { EditorBreakpoints } from './breakpoints.js';
import { selectedThread } from './frames.js';
import { Inspection } from './inspection.js';
import { Motion } from './motion.js';
import type { Sources } from './sources.js';

const CYCLE_LIMIT_EXIT_CODE = 3;

export class Launched implements Output {
  readonly width = 80;
  readonly core: Debugger;
  readonly motion: Motion;
  readonly inspection: Inspection;
  /** Whether the machine is moving, or about to. */
  isBusy = false;
  /** The editor's latest news of a stop. */
  stopped: DebugProtocol.StoppedEvent['body'] | undefined;

  constructor(
    setup: Setup,
    sources: Sources,
    private readonly breakpoints: EditorBreakpoints,
    private readonly send: (event: DebugProtocol.Event) => void,
  ) {
    this.core = new Debugger(setup, this);
    this.motion = new Motion(this.core, breakpoints);
    this.inspection = new Inspection(this.core, sources);
  }

  write(stream: Stream, text: string): void {
    this.send(new OutputEvent(text, stream === 'output' ? 'stdout' : 'stderr'));
  }

  print(lines: readonly Line[]): void {
    if (lines.length > 0) this.send(new OutputEvent(`${lines.map(plain).join('\n')}\n`, 'console'));
  }

  /** The editor shows where the machine is, and when it has stopped. */
  printPosition(): void {}
  progress(): void {}

  printView(_: string, draw: () => readonly Line[]): void {
    this.print(draw());
  }

  needStop(): void {
    if (this.isBusy) throw new CommandError('the program is running; pause it first');
  }

  /** The editor takes the machine to be running, and is told of a stop even if it did not move. */
  async perform(reason: string, action: () => Promise<void>): Promise<void> {
    const { core } = this;
    this.isBusy = true;
    this.inspection.forget();
    core.selection.prefersSource = true;
    try {
      await action();
      await this.breakpoints.setMissing();
      this.announce(reason);
    } catch (error) {
      if (!(isMistake(error) || error instanceof CycleLimitError)) throw error;
      this.write('diagnostics', `${error.message}\n`);
      if (error instanceof CycleLimitError) this.end(CYCLE_LIMIT_EXIT_CODE);
      else this.stop({ reason, threadId: selectedThread(core), allThreadsStopped: true });
    } finally {
      this.isBusy = false;
    }
  }

  /** One of the debugger's own, from the editor's console. It never ends the session but by `quit`. */
  async command(line: string): Promise<void> {
    const { core } = this;
    const { lastStop } = core;
    this.isBusy = true;
    try {
      await core.execute(line);
    } catch (error) {
      if (!(isMistake(error) || error instanceof CycleLimitError)) throw error;
      this.write('diagnostics', `${error.message}\n`);
    } finally {
      this.isBusy = false;
    }
    if (core.hasQuit) this.send(new TerminatedEvent());
    if (core.hasQuit || core.lastStop === lastStop) return;
    this.inspection.forget();
    this.motion.isInMicrocode = !core.lisp.isBetweenByteCodes;
    this.announce('goto');
  }

  reportBreakpoints(): void {
    for (const breakpoint of this.breakpoints.changed()) {
      this.send(new Event('breakpoint', { reason: 'changed', breakpoint }));
    }
  }

  private announce(reason: string): void {
    if (this.core.hasQuit) return;
    this.reportBreakpoints();
    const outcome = this.motion.outcome(reason);
    if ('exitCode' in outcome) this.end(outcome.exitCode);
    else this.stop(outcome);
  }

  private stop(body: DebugProtocol.StoppedEvent['body']): void {
    this.stopped = body;
    this.send(new Event('stopped', body));
  }

  private end(exitCode: number): void {
    this.send(new ExitedEvent(exitCode));
    this.send(new TerminatedEvent());
  }
}
