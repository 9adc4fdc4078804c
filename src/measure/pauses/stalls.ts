/**
 * The processes that wait for memory. Such a process runs its waiting byte code again each time it
 * is woken, so its pause lasts from the first of those attempts to the last.
 */

import type { SchedulerView } from './scheduler-view.js';

interface Stall {
  /** Undefined once a process of its own rank has run in its place: the pause is then over. */
  since: number | undefined;
  /** It has been woken, and another process has run since the collector last did. */
  isPassedOver: boolean;
}

export class Stalls {
  private readonly byProcess = new Map<number, Stall>();
  /** The one of them that ran last. Only that one can have got its memory and gone on. */
  private lastToRun: number | undefined;

  constructor(
    private readonly scheduler: SchedulerView,
    /** Hears that a pause has lasted from a cycle until now. */
    private readonly notePause: (since: number) => void,
  ) {}

  get areNone(): boolean {
    return this.byProcess.size === 0;
  }

  has(process: number): boolean {
    return this.byProcess.has(process);
  }

  forget(process: number): void {
    this.byProcess.delete(process);
  }

  /** The process waits for memory, perhaps once more. */
  noteAttempt(process: number, now: number): void {
    const { since = now, isPassedOver = false } = this.byProcess.get(process) ?? {};
    if (!isPassedOver) this.notePause(since);
    this.byProcess.set(process, { since, isPassedOver });
    this.lastToRun = process;
  }

  /** `stillWaits` says whether the current process does, if its context is in the registers. */
  review(stillWaits: boolean | undefined): void {
    if (this.lastToRun === undefined) return;
    if (this.hasGoneOn(this.lastToRun, stillWaits)) this.forget(this.lastToRun);
    if (this.lastToRun !== this.scheduler.current) this.lastToRun = undefined;
  }

  noteCollector(): void {
    for (const stall of this.byProcess.values()) stall.isPassedOver = false;
  }

  /** The current process is given the processor. */
  noteResumption(): void {
    const { scheduler } = this;
    const { current } = scheduler;
    for (const [process, stall] of this.byProcess) {
      if (stall.since === undefined || !scheduler.isReady(process)) continue;
      if (!stall.isPassedOver) this.notePause(stall.since);
      if (process === current) continue;
      stall.isPassedOver = true;
      if (scheduler.rankOf(current) <= scheduler.rankOf(process)) stall.since = undefined;
    }
    if (this.has(current)) this.lastToRun = current;
  }

  /** Notes the pauses that are under way, as far as they have come. */
  settle(stillWaits: boolean | undefined): void {
    for (const [process, { since, isPassedOver }] of this.byProcess) {
      const isOver = process === this.lastToRun && this.hasGoneOn(process, stillWaits);
      if (since !== undefined && !isPassedOver && !isOver) this.notePause(since);
    }
  }

  private hasGoneOn(process: number, stillWaits: boolean | undefined): boolean {
    const { scheduler } = this;
    if (process === scheduler.current && stillWaits !== undefined) return !stillWaits;
    return !scheduler.isStoppedAtWait(process);
  }
}
