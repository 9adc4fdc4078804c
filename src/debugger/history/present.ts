/** Running the machine into time that it has not seen before, with the real host behind it. */

import type { InputItem } from '../../host/console-input.js';
import { ProgramError, UsageError } from '../../host/errors.js';
import type { Job } from '../../host/job-channel.js';
import type { Progress, Session } from '../../host/session.js';
import { AuditFailure } from '../../inspect/audit/auditor.js';
import type { ConsoleLog } from './console-log.js';
import type { Notice, Tape } from './tape.js';

const WANTS_INPUT: Notice = {
  kind: 'blocked',
  text: 'the program waits for input; "input TEXT" gives it a line, and "eof" the end',
  wantsInput: true,
};

function echoOf({ source }: Job): string {
  return `> ${source}`;
}

export class Present {
  constructor(
    private readonly session: Session,
    private readonly tape: Tape,
    private readonly log: ConsoleLog,
  ) {}

  /** A machine fault and the cycle limit are thrown. */
  advance(until: number): Notice | undefined {
    const { session } = this;
    const { channel } = session.ports;
    if (!channel.isBusy && session.waitingJobs.length > 0) this.tape.act(() => this.submitNext());
    const wasBusy = channel.isBusy;
    const { console } = session.ports.streams;
    const wasWanted = console.isWanted;
    try {
      const progress = session.advance(until - session.machine.state.cycles);
      const hasAsked = console.isWanted && !wasWanted && progress !== 'finished';
      return hasAsked || session.awaitsInput ? WANTS_INPUT : this.noticeOf(progress);
    } catch (error) {
      if (error instanceof AuditFailure) {
        return this.record({ kind: 'failure', text: error.message, slot: error.slot });
      }
      if (!(error instanceof ProgramError || error instanceof UsageError)) throw error;
      if (!wasBusy || channel.isBusy) return { kind: 'blocked', text: error.message };
      this.log.addLine(session.machine.state.cycles, error.message, 'error');
      return this.record({ kind: 'failure', text: error.message });
    }
  }

  /** Puts a job ahead of all that the machine has not yet taken. Says whether it starts now. */
  putFirst(job: Job): boolean {
    const { session } = this;
    const { channel } = session.ports;
    this.tape.act(() => {
      const untaken = channel.exchange?.stage === 'offered' ? [channel.exchange.job] : [];
      if (untaken.length > 0) {
        channel.exchange = undefined;
        this.log.retract(echoOf(untaken[0]));
      }
      session.waitingJobs = [job, ...untaken, ...session.waitingJobs];
      if (!channel.isBusy) this.submitNext();
    });
    return channel.exchange?.job === job;
  }

  giveInput(item: InputItem): void {
    const { session } = this;
    this.tape.act(() => {
      if (item === 'end') session.ports.streams.console.isOpen = false;
      session.giveInput(item);
    });
    if (typeof item === 'object') this.log.echoInput(session.machine.state.cycles, item.text);
  }

  private submitNext(): void {
    const { session } = this;
    const [job, ...rest] = session.waitingJobs;
    session.waitingJobs = rest;
    session.submit(job);
    if (job.kind !== 'evaluate') return;
    this.log.addLine(session.machine.state.cycles, echoOf(job), 'dim');
  }

  private noticeOf(progress: Progress): Notice | undefined {
    const { session } = this;
    if (progress === 'halted') {
      return { kind: 'blocked', text: `the machine halted with code ${session.haltCode}` };
    }
    if (progress === 'asleep') {
      return { kind: 'blocked', text: 'the machine is idle, and has nothing more to do' };
    }
    if (progress !== 'finished') return undefined;
    const { values } = session.result;
    for (const value of values) this.log.addLine(session.machine.state.cycles, value, 'strong');
    const hasSequel = session.waitingJobs.length > 0;
    return this.record({ kind: 'finished', text: 'the program has finished', values, hasSequel });
  }

  private record(notice: Notice): Notice {
    this.tape.act(() => {}, notice);
    return notice;
  }
}
