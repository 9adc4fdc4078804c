/** The command core. It has no screen: a script and the terminal interface both drive it. */

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Session } from '../host/session.js';
import type { Terminal } from '../host/terminal.js';
import type { Workload } from '../measure/measurement.js';
import { catchByDefault } from './commands/catching.js';
import type { Level } from './commands/lines.js';
import { parseCommand } from './commands/table.js';
import { Interrupted, isMistake } from './errors.js';
import type { HistoryLimits } from './history/timeline.js';
import { type RegisterValues, registerValues } from './panels/registers.js';
import { isSilent, Reactions } from './reactions.js';
import { Selection } from './selection.js';
import { LispLevel } from './source/lisp-level.js';
import { describePosition, describeStop } from './stop-report.js';
import type { Pace, Stop } from './stops/runner.js';
import { reportDropped, setAgain } from './stops/saved.js';
import { type Opener, type ProgramInput, Target } from './target.js';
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

/** The program, as its files were when they were read. */
export interface Program {
  readonly open: Opener;
  /** What `load` gives to another image. */
  readonly workload: Workload;
  readonly input?: ProgramInput | undefined;
}

export interface Setup extends Program {
  /** Reads the files again, for `run`; with `microcode`, that in place of the first image. */
  readonly reload?: (microcode: string | undefined) => Promise<Program>;
  /** Files of commands, to be run at the first stop. */
  readonly scripts?: readonly string[];
  /** As at a terminal or in an editor: uncaught errors stop, and the source's meanings come first. */
  readonly atSource?: boolean;
  readonly fromReset?: boolean | undefined;
  /** Where to go once the files are loaded. */
  readonly firstCycle?: number | undefined;
  /** Whether to raise an event there. */
  readonly raisesEvent?: boolean;
  readonly limits?: HistoryLimits;
}

export { isMistake };

export class Debugger {
  target: Target;
  selection: Selection;
  /** As they were before the machine last moved or was changed. */
  earlierRegisters: RegisterValues;
  isRunning = false;
  hasQuit = false;
  /** Why the machine last stopped. Each move makes a new one. */
  lastStop: Stop | undefined;
  program: Program;
  /** What `load` was last given. */
  microcode: string | undefined;
  readonly openScripts: string[] = [];
  readonly reactions = new Reactions(this);
  readonly lisp = new LispLevel(this);
  /** What `step` and `next` go by, once it has been chosen. */
  level: Level | undefined;

  private isInCommand = false;
  private isInterrupted = false;
  private nextBreath = 0;
  private readonly pace: Pace = {
    breathe: () => (performance.now() < this.nextBreath ? undefined : this.breathe()),
    showValues: (values) => this.output.print(values.map((value) => [styled('strong', value)])),
  };

  constructor(
    readonly setup: Setup,
    public output: Output,
  ) {
    this.program = setup;
    this.target = new Target(setup.open, this.pace, output, setup.limits, setup.input);
    this.selection = new Selection(this.session);
    this.earlierRegisters = registerValues(this.session);
    if (setup.atSource) catchByDefault(this);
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

  /** Throws a mistake, or the cycle limit. The lists of commands at a stop run before it ends. */
  async execute(line: string): Promise<void> {
    const { reactions, isInCommand } = this;
    if (reactions.recording) return reactions.record(reactions.recording, line);
    const parsed = parseCommand(line, this.level);
    if (!isInCommand) this.nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
    this.isInCommand = true;
    try {
      await parsed?.command.run(this, parsed.argument);
      if (!isInCommand) await reactions.runLists();
    } finally {
      this.isInCommand = isInCommand;
      if (!isInCommand) reactions.noteStop(undefined);
    }
  }

  /** Runs a command, and gives what it would have printed. */
  async captured(line: string): Promise<Line[]> {
    const { output, isInCommand } = this;
    const lines: Line[] = [];
    const print = (more: readonly Line[]): void => void lines.push(...more);
    this.output = {
      width: output.width,
      write: (stream, text) => output.write(stream, text),
      progress: () => output.progress(),
      print,
      printPosition: print,
      printView: (_, draw) => print(draw()),
    };
    this.isInCommand = true;
    try {
      await this.execute(line);
    } finally {
      this.output = output;
      this.isInCommand = isInCommand;
    }
    return lines;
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
    this.selection.reset();
    let stop: Stop = { hits: [], isInterrupted: true };
    try {
      stop = await run();
      this.selection.reset();
      if (stop.hits.some(({ moment }) => moment.exception)) this.lisp.selectSourceFrame();
      this.selection.slot = stop.notice?.slot ?? this.selection.slot;
      if (!isSilent(stop)) this.output.print(describeStop(this.target, stop));
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      this.output.print([[styled('notice', 'Interrupted.')]]);
    } finally {
      this.lastStop = stop;
      this.isRunning = false;
      this.target.endRun(stop);
      this.output.progress();
    }
    this.reactions.noteStop(stop);
    if (isSilent(stop)) return;
    this.output.printPosition(
      describePosition(this.target, this.lisp.sourceFrame, this.lisp.isAtSource),
    );
    await this.reactions.showDisplays();
  }

  /** Changes the machine. What was to come after this cycle is forgotten. */
  edit(change: () => void): void {
    this.earlierRegisters = registerValues(this.session);
    this.target.timeline.edit(change);
  }

  /** Reads the program's files again. */
  async reload(): Promise<Program> {
    this.program = (await this.setup.reload?.(this.microcode)) ?? this.program;
    return this.program;
  }

  /** Goes over to another machine, which has no breakpoints yet. A trace goes on there. */
  openTarget(open: Opener): void {
    const { breakpoints, tracer } = this.target;
    this.target = new Target(open, this.pace, this.output, this.setup.limits, this.program.input);
    this.target.breakpoints.nextNumber = breakpoints.nextNumber;
    tracer?.branchAt(0);
    this.target.trace(tracer);
    const { prefersSource } = this.selection;
    this.selection = Object.assign(new Selection(this.session), { prefersSource });
  }

  /** Goes over to another machine, and sets the breakpoints again there. */
  async replaceTarget(open: Opener): Promise<void> {
    const { list } = this.target.breakpoints;
    this.openTarget(open);
    await this.start(null);
    reportDropped(this, await setAgain(this, list));
  }

  private async breathe(): Promise<void> {
    this.output.progress();
    await nextTurn();
    if (this.isInterrupted) throw new Interrupted();
    this.nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
  }
}
