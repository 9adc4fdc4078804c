/** The command core. It has no screen: a script and the terminal interface both drive it. */

import { setImmediate as nextTurn } from 'node:timers/promises';
import { UsageError } from '../host/errors.js';
import type { Session } from '../host/session.js';
import type { Terminal } from '../host/terminal.js';
import { LayoutError } from '../inspect/layout.js';
import type { Workload } from '../measure/measurement.js';
import { FileError } from '../sexp/files.js';
import { parseCommand } from './commands/table.js';
import { CommandError, Interrupted } from './errors.js';
import type { HistoryLimits } from './history/timeline.js';
import { type RegisterValues, registerValues } from './panels/registers.js';
import { Selection } from './selection.js';
import { describePosition, describeStop } from './stop-report.js';
import type { Pace, Stop } from './stops/runner.js';
import { type Opener, Target } from './target.js';
import { type Line, styled } from './text.js';

const MILLISECONDS_BETWEEN_BREATHS = 25;

/** Where the debugger's words go, and through `write`, the machine's. */
export interface Output extends Terminal {
  /** The columns that it may fill. */
  readonly width: number;
  print(lines: readonly Line[]): void;
  /** Says where the machine now is. A screen shows that anyway. */
  printPosition(lines: readonly Line[]): void;
  /** Prints what `draw` gives, or on a screen goes to the view of this name. */
  printView(name: string, draw: () => readonly Line[]): void;
  /** Called now and then during a run, and at its end. */
  progress(): void;
}

export interface Setup {
  readonly open: Opener;
  /** What `load` gives to another image. */
  readonly workload: Workload;
  readonly fromReset?: boolean | undefined;
  /** Where to go once the files are loaded. */
  readonly firstCycle?: number | undefined;
  /** Whether to raise an event there. */
  readonly raisesEvent?: boolean;
  readonly limits?: HistoryLimits;
}

/** Whether an error is the user's to put right, with the machine as it was. */
export function isMistake(error: unknown): error is Error {
  return [CommandError, UsageError, FileError, LayoutError].some((kind) => error instanceof kind);
}

export class Debugger {
  target: Target;
  selection: Selection;
  /** As they were before the machine last moved or was changed. */
  earlierRegisters: RegisterValues;
  isRunning = false;
  hasQuit = false;

  private isInterrupted = false;
  private nextBreath = 0;
  private readonly pace: Pace = {
    breathe: () => (performance.now() < this.nextBreath ? undefined : this.breathe()),
    showValues: (values) => this.output.print(values.map((value) => [styled('strong', value)])),
  };

  constructor(
    readonly setup: Setup,
    readonly output: Output,
  ) {
    this.target = new Target(setup.open, this.pace, output, setup.limits);
    this.selection = new Selection(this.session);
    this.earlierRegisters = registerValues(this.session);
  }

  get session(): Session {
    return this.target.session;
  }

  /** Brings the machine to its first stop. */
  async start(cycle: number | null = this.setup.firstCycle ?? null): Promise<void> {
    await this.move(async () => {
      const stop: Stop = this.setup.fromReset ? { hits: [] } : await this.target.loadFiles();
      const hasFailed = stop.notice !== undefined && stop.notice.kind !== 'finished';
      return cycle === null || hasFailed ? stop : this.target.runner.seek(Math.ceil(cycle));
    });
    const hasArrived = cycle !== null && this.target.timeline.now >= cycle;
    if (this.setup.raisesEvent && hasArrived) await this.execute('interrupt');
    this.earlierRegisters = registerValues(this.session);
  }

  /** Throws a mistake, or the cycle limit. */
  async execute(line: string): Promise<void> {
    const parsed = parseCommand(line);
    await parsed?.command.run(this, parsed.argument);
  }

  /** Stops the run that is under way, if there is one. */
  interrupt(): void {
    this.isInterrupted = this.isRunning;
  }

  /** Runs the machine in either direction, and says where and why it stopped. */
  async move(run: () => Promise<Stop>): Promise<void> {
    this.earlierRegisters = registerValues(this.session);
    this.isRunning = true;
    this.isInterrupted = false;
    this.nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
    this.selection.reset();
    try {
      const stop = await run();
      this.selection.reset();
      this.selection.slot = stop.notice?.slot ?? this.selection.slot;
      this.output.print(describeStop(this.target, stop));
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      this.output.print([[styled('notice', 'Interrupted.')]]);
    } finally {
      this.target.timeline.endRun();
      this.isRunning = false;
      this.output.progress();
    }
    this.output.printPosition(describePosition(this.target));
  }

  /** Changes the machine. What was to come after this cycle is forgotten. */
  edit(change: () => void): void {
    this.earlierRegisters = registerValues(this.session);
    this.target.timeline.edit(change);
  }

  /** Goes over to another machine, and sets the breakpoints again there. */
  async replaceTarget(open: Opener): Promise<void> {
    const old = this.target.breakpoints;
    this.target = new Target(open, this.pace, this.output, this.setup.limits);
    this.selection = new Selection(this.session);
    await this.start(null);
    const { breakpoints } = this.target;
    for (const { number, command, isEnabled } of old.list) {
      breakpoints.nextNumber = number;
      try {
        await this.execute(command);
        breakpoints.find(number).isEnabled = isEnabled;
      } catch (error) {
        if (!isMistake(error)) throw error;
        this.output.print([[styled('notice', `Dropped breakpoint ${number}: ${error.message}`)]]);
      }
    }
    breakpoints.nextNumber = old.nextNumber;
  }

  private async breathe(): Promise<void> {
    this.output.progress();
    await nextTurn();
    if (this.isInterrupted) throw new Interrupted();
    this.nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
  }
}
