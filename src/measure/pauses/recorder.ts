/** Gathers the pauses of the time in which forms run. */

import type { Session } from '../../host/session.js';
import { PauseLog, type PauseSummary } from './log.js';
import { PauseTracker } from './tracker.js';

export class PauseRecorder {
  private readonly log = new PauseLog();
  private tracker: PauseTracker | undefined;
  private startedAt = Infinity;
  private cyclesOfEarlierRuns = 0;

  constructor(private readonly session: Session) {}

  start(): void {
    const { session } = this;
    const { machine, image, view, meter } = session;
    this.startedAt = machine.state.cycles;
    if (view.hasProcesses && image.symbols.accounts.gc) {
      this.tracker = new PauseTracker(session, (since) => this.notePause(since));
    }
    meter.stopListeners.push(() => {
      this.tracker?.settle();
      this.cyclesOfEarlierRuns += this.cyclesOfRun;
    });
  }

  summary(): PauseSummary {
    this.tracker?.settle();
    return this.log.summary(this.cyclesOfEarlierRuns + this.cyclesOfRun);
  }

  /** Of the form that is running; 0 if none is. */
  private get cyclesOfRun(): number {
    const { machine, meter } = this.session;
    const since = Math.max(meter.startedAt ?? Infinity, this.startedAt);
    return Math.max(0, machine.state.cycles - since);
  }

  private notePause(since: number): void {
    const now = this.session.machine.state.cycles;
    this.log.add(Math.max(since, now - this.cyclesOfRun), now);
  }
}
