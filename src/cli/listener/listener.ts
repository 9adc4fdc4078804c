/** Runs the machine's listener, and carries lines, breaks and completions to it from a desk. */

import { setImmediate as breathe } from 'node:timers/promises';
import type { Errand } from '../../host/errands.js';
import { ProgramError } from '../../host/errors.js';
import type { Job } from '../../host/job-channel.js';
import type { Progress, Session } from '../../host/session.js';
import type { Terminal } from '../../host/terminal.js';
import { Pacer } from './pacer.js';

/** Where a person or a pipe meets the listener. */
export interface Desk extends Terminal {
  /** Whether a form that sleeps should take that long on the wall clock too. */
  readonly keepsRealTime: boolean;
  open(listener: Listener): void;
  /** Called again and again while the machine wants a line. */
  askForLine(prompt: string): Promise<void> | void;
  close(): void;
}

/** `failed` is the end of the input, after any error; `abandoned` is a third Ctrl-C in vain. */
export type Ending = 'done' | 'failed' | 'halted' | 'abandoned';

const ATTEND: Job = { kind: 'load', name: 'listener', source: '(%start-attendant)' };
const LISTEN: Job = { kind: 'load', name: 'listener', source: '(%listen)' };

const MOST_UNANSWERED_BREAKS = 2;
const MILLISECONDS_BETWEEN_BREATHS = 20;

export class Listener {
  private readonly pacer = new Pacer();
  private ending: Ending | undefined;
  private failedJobs = 0;
  private nextBreath = 0;
  private takeCompletions: ((names: string[]) => void) | undefined;

  constructor(
    readonly session: Session,
    private readonly desk: Desk,
  ) {}

  /** Does the jobs first. An error in one is reported, and loses nothing. */
  async run(jobs: readonly Job[]): Promise<Ending> {
    const { session, desk } = this;
    session.ports.streams.console.isOpen = true;
    desk.open(this);
    try {
      for (const job of [ATTEND, ...jobs]) await this.work(job);
      // Only a stack that overflows twice over ends this job before the input does.
      while (!(await this.work(LISTEN)));
      session.ports.streams.files.closeAll();
    } finally {
      desk.close();
    }
    return this.ending ?? (this.failedJobs + session.ports.backgroundFailures ? 'failed' : 'done');
  }

  /** To be called when the machine has been given input. */
  wake(): void {
    this.pacer.wake();
  }

  giveLine(line: string): void {
    this.session.giveInput({ text: `${line}\n` });
    this.pacer.wake();
  }

  endInput(): void {
    this.session.ports.streams.console.isOpen = false;
    this.session.giveInput('end');
    this.pacer.wake();
  }

  /** Ctrl-C. Lines that were typed ahead are dropped. */
  interrupt(): void {
    const { streams, errands } = this.session.ports;
    if (errands.unansweredBreaks >= MOST_UNANSWERED_BREAKS) this.ending = 'abandoned';
    streams.console.clear();
    this.send('break');
  }

  /** The names that start so; none while the machine is at work on a form. */
  complete(prefix: string, take: (names: string[]) => void): void {
    if (!this.session.ports.streams.console.isWanted) {
      take([]);
      return;
    }
    this.takeCompletions = take;
    this.send('complete', prefix);
  }

  private send(errand: Errand, text?: string): void {
    this.session.ports.errands.add(errand, text);
    this.session.machine.frontEnd.raiseChannel();
    this.pacer.wake();
  }

  /** Gives false if the job fails. */
  private async work(job: Job): Promise<boolean> {
    const { session, desk } = this;
    if (this.ending) return true;
    session.submit(job);
    try {
      while (!this.ending && (await this.step()) !== 'finished');
    } catch (error) {
      if (!(error instanceof ProgramError) || session.ports.channel.isBusy) throw error;
      desk.write('diagnostics', `${error.message}\n`);
      this.failedJobs++;
      return false;
    }
    for (const value of session.result.values) desk.write('output', `${value}\n`);
    return true;
  }

  /** While the machine waits for a line, all its cycles are paced; otherwise only idle ones. */
  private async step(): Promise<Progress> {
    const { session, desk, pacer } = this;
    const { state } = session.machine;
    const { errands } = session.ports;
    const { console } = session.ports.streams;
    const { cycles, idleCycles } = state;
    const progress = session.advance();
    if (progress === 'halted') this.ending = 'halted';
    if (progress === 'halted' || progress === 'finished') return progress;
    this.deliverCompletions();

    if (console.isWanted) await desk.askForLine(errands.prompt);
    if (console.isWanted && !this.takeCompletions) {
      await pacer.spend(progress === 'asleep' ? Infinity : state.cycles - cycles);
    } else if (progress === 'asleep' && !session.awaitsInput) {
      this.send('deadlock');
    } else if (desk.keepsRealTime) {
      await pacer.spend(state.idleCycles - idleCycles);
    }
    if (performance.now() >= this.nextBreath) {
      await breathe();
      this.nextBreath = performance.now() + MILLISECONDS_BETWEEN_BREATHS;
    }
    return progress;
  }

  private deliverCompletions(): void {
    const { errands } = this.session.ports;
    const { takeCompletions } = this;
    if (!takeCompletions || !(errands.completions || this.session.awaitsInput)) return;
    const names = errands.completions ?? [];
    errands.completions = undefined;
    this.takeCompletions = undefined;
    takeCompletions(names);
  }
}
