/**
 * Finds the pauses: the times for which the collector keeps a ready or stalled process from running.
 *
 *   account   net | kernel  gc  kernel  gc  kernel  net (urgent)  kernel  gc  kernel | net
 *   pause         |------------------------------------------------------------------|
 *
 * It listens where the collector's account opens. Where the program's does, it listens only while
 * somebody is held up, so that other switches cost the host nothing.
 */

import type { Session } from '../../host/session.js';
import { NO_ENTRY } from '../../machine/control-store.js';
import type { Gate } from '../../machine/observer.js';
import { Total } from '../../machine/state.js';
import { NOBODY, SchedulerView, WAITING_CODES } from './scheduler-view.js';
import { Stalls } from './stalls.js';

/** The ready processes of one rank have been held up since a cycle. */
interface Hold {
  readonly rank: number;
  readonly since: number;
}

export class PauseTracker {
  private readonly scheduler: SchedulerView;
  private readonly stalls: Stalls;
  private readonly gate: Gate;
  /** In rising order of rank. One ends when a process of its rank, or a lower one, runs. */
  private readonly holds: Hold[] = [];
  /** The hold that the collector has added to, if no process has run since. */
  private growing: Hold | undefined;
  /** Processes that wait in `gc` and yet are ready, as those are that do the collector's steps. */
  private readonly volunteers = new Set<number>();
  /** A collector that checks no haps keeps the kernel from even waking a process. */
  private readonly isDeaf: boolean;
  /** If such a one began with nobody ready: when that was, and when the timer was due. */
  private unheard: { readonly since: number; readonly timerDue: number } | undefined;

  constructor(
    private readonly session: Session,
    /** Hears that a pause has lasted from a cycle until now, and again if it goes on. */
    private readonly notePause: (since: number) => void,
  ) {
    const { machine, image, view, meter } = session;
    const { observer, state } = machine;
    const { layout } = view;
    const { gc = [], net = [] } = image.symbols.accounts;
    const scheduler = new SchedulerView(view);
    this.scheduler = scheduler;
    this.stalls = new Stalls(scheduler, notePause);
    this.gate = observer.newGate();
    this.isDeaf = layout.has('collector-checks-haps') && !layout.constant('collector-checks-haps');
    const listenToByteCode = (name: string, listener: () => void): void => {
      const entry = layout.has(name) ? image.store.opcodeEntries[layout.constant(name)] : NO_ENTRY;
      if (entry >= 0) observer.listenAt(entry, listener);
    };
    for (const at of gc) observer.listenAt(at, () => this.noteCollector());
    for (const at of net) observer.listenAt(at, () => this.noteProgram(), [this.gate]);
    for (const name of WAITING_CODES) listenToByteCode(name, () => this.noteWait());
    listenToByteCode('op.request-collection', () =>
      this.noteProgress(!scheduler.lacksMemory(scheduler.current)),
    );
    session.listenTo('stall', () => this.noteProgress(true));

    // A session from a snapshot may be in the middle of a pause.
    if (!session.origin) return;
    for (const process of scheduler.processes()) {
      const waits = !scheduler.isReady(process) && scheduler.isStoppedAtWait(process);
      if (waits && scheduler.lacksMemory(process)) this.stalls.noteAttempt(process, state.cycles);
    }
    if (meter.openAccount === 'gc') this.hold(scheduler.queuedRank, state.cycles);
    this.setGate();
  }

  /** Notes the pauses that are under way, as far as they have come. */
  settle(): void {
    const { scheduler } = this;
    const runsByteCode = this.session.meter.openAccount === 'net';
    if (this.growing) this.notePause(this.growing.since);
    this.stalls.settle(runsByteCode ? scheduler.isInWait || scheduler.isBeforeWait : undefined);
  }

  private noteCollector(): void {
    const { scheduler, stalls } = this;
    const { machine, meter } = this.session;
    const { openAccount } = meter;
    if (openAccount === 'gc') return;
    const isStep = openAccount === 'net';
    const waits = isStep ? scheduler.isInWait : undefined;
    if (!stalls.areNone) {
      stalls.review(waits);
      stalls.noteCollector();
    }
    if (waits === false) this.dismiss(scheduler.current);
    // The switch began when the processor last did something other than the kernel's work.
    const since = isStep
      ? machine.state.cycles
      : Math.max(meter.closedAt('net'), meter.closedAt('gc'), machine.observer.lastIdleAt);
    this.hold(this.heldRank(isStep), since);
    this.setGate();
  }

  /** The rank of the process that would run but for the collector. */
  private heldRank(isStep: boolean): number {
    const { scheduler, volunteers } = this;
    const { current } = scheduler;
    if (isStep && !volunteers.has(current)) return scheduler.rankOf(current);
    for (const process of volunteers) {
      const isPaying = isStep && process === current;
      if (!isPaying && !scheduler.isStoppedAtWait(process)) this.dismiss(process);
      else if (!scheduler.isReady(process)) volunteers.delete(process);
    }
    if (volunteers.size > Number(isStep)) {
      const others = scheduler.readyProcesses().filter((process) => !volunteers.has(process));
      return others.reduce((rank, process) => Math.max(rank, scheduler.rankOf(process)), NOBODY);
    }
    return !isStep && scheduler.isResuming ? scheduler.rankOf(current) : scheduler.queuedRank;
  }

  private hold(rank: number, since: number): void {
    const { holds } = this;
    this.release(rank + 1);
    if (rank !== NOBODY && holds.at(-1)?.rank !== rank) holds.push({ rank, since });
    this.growing = holds.at(-1);
    if (rank !== NOBODY || !this.isDeaf) return;
    this.unheard = { since, timerDue: this.session.machine.state.totals[Total.TimerDue] };
  }

  /** Ends the holds of this rank and above. */
  private release(rank: number): void {
    const { holds } = this;
    while (holds.length > 0 && holds[holds.length - 1].rank >= rank) holds.pop();
  }

  private noteProgram(): void {
    const { scheduler, stalls, volunteers } = this;
    const { openAccount } = this.session.meter;
    if (!this.gate.isOpen || openAccount === 'net') return;
    const { current } = scheduler;
    if (this.growing) this.notePause(this.growing.since);
    this.growing = undefined;
    if (this.unheard) this.noteWokenLate(this.unheard);
    if (!stalls.areNone || volunteers.size > 0) {
      const waits = openAccount === 'gc' ? scheduler.isInWait : scheduler.isBeforeWait;
      stalls.review(waits);
      stalls.noteResumption();
      if (!waits) this.dismiss(current);
    }
    if (!volunteers.has(current)) this.release(scheduler.rankOf(current));
    this.setGate();
  }

  /** The current process begins a byte code that may wait for the collector. */
  private noteWait(): void {
    const { scheduler, stalls, volunteers } = this;
    const { current } = scheduler;
    if (volunteers.has(current)) return;
    if (stalls.has(current) || scheduler.lacksMemory(current)) {
      stalls.noteAttempt(current, this.session.machine.state.cycles);
      this.setGate();
    } else {
      volunteers.add(current);
    }
  }

  /** The current process has left any wait that it was in, and is on its way to another. */
  private noteProgress(endsStall: boolean): void {
    const { current } = this.scheduler;
    this.dismiss(current);
    if (endsStall) this.stalls.forget(current);
  }

  /** A volunteer that has gone on with its own work has been running as any process does. */
  private dismiss(process: number): void {
    if (this.volunteers.delete(process)) this.release(this.scheduler.rankOf(process));
  }

  /** A process whose event or time came while the collector did not listen was ready from then on. */
  private noteWokenLate({ since, timerDue }: { since: number; timerDue: number }): void {
    const { scheduler } = this;
    const { machine, meter } = this.session;
    this.unheard = undefined;
    const due = Math.min(timerDue, machine.state.cycles - (machine.frontEnd.longestWait ?? 0));
    const end = meter.closedAt('gc');
    if (due >= end || machine.observer.lastIdleAt > end) return;
    const awaitedCollector = (process: number): boolean =>
      process === scheduler.current ? scheduler.isBeforeWait : scheduler.isStoppedAtWait(process);
    if (!scheduler.readyProcesses().every(awaitedCollector)) this.notePause(Math.max(since, due));
  }

  private setGate(): void {
    this.gate.isOpen = this.holds.length > 0 || !this.stalls.areNone || this.unheard !== undefined;
  }
}
