/**
 * A session that can be at any cycle that it has passed. Going back restores a checkpoint and runs
 * forward again from the tape. A change made in the past starts a new future.
 */

import { type Checkpoint, Checkpoints } from '../../host/checkpoints.js';
import type { InputItem } from '../../host/console-input.js';
import type { HostState } from '../../host/host-state.js';
import type { Job } from '../../host/job-channel.js';
import type { Session } from '../../host/session.js';
import { Sequence } from '../../machine/codes.js';
import { MachineFault } from '../../machine/fault.js';
import { Scalar } from '../../machine/state.js';
import type { ConsoleLog } from './console-log.js';
import { Present } from './present.js';
import { type Notice, Tape } from './tape.js';
import { type WakeUpRecord, WakeUps } from './wake-ups.js';

export interface HistoryLimits {
  /** The cycles between checkpoints, and the most that a step back has to run again. */
  readonly interval?: number;
  /** The bytes that checkpoints may take beyond one copy of the state. Three are always kept. */
  readonly budget?: number;
  /** The port accesses that are remembered. Beyond that, the oldest history goes. */
  readonly accesses?: number;
}

const DEFAULT_INTERVAL = 6_000_000;
const DEFAULT_ACCESSES = 500_000;
/** A long run spaces its checkpoints by this share of its length, up to this many intervals. */
const STRIDE_SHARE = 1 / 8;
const LONGEST_STRIDE = 8;
/** A checkpoint this close behind makes the next steps back quick. */
export const FOOTHOLD_CYCLES = 50_000;

interface Extra {
  readonly position: number;
  readonly wakeUps: WakeUpRecord;
}

export class Timeline {
  readonly wakeUps: WakeUps;
  /** The latest cycle that the machine has reached. */
  frontier: number;
  /** Called when the state has changed other than by running. */
  onJump: () => void = () => {};
  /** Called when what lay ahead has been forgotten. */
  onNewFuture: () => void = () => {};

  /** Where the run that is under way began. */
  private runStart = 0;
  private readonly tape: Tape;
  private readonly present: Present;
  private readonly checkpoints: Checkpoints<Extra>;

  constructor(
    readonly session: Session,
    readonly log: ConsoleLog,
    private readonly limits: HistoryLimits = {},
  ) {
    this.tape = new Tape(session, () => session.flush());
    this.present = new Present(session, this.tape, log);
    this.wakeUps = new WakeUps(session);
    this.checkpoints = new Checkpoints(session.machine.state, limits.budget);
    this.frontier = this.now;
    this.runStart = this.now;
    log.clock = () => this.now + 1;
    this.checkpoint();
  }

  get now(): number {
    return this.session.machine.state.cycles;
  }

  /** The earliest cycle that can be reached. */
  get horizon(): number {
    return this.checkpoints.list[0].cycle;
  }

  get hostState(): HostState {
    return this.tape.hostState;
  }

  get usage(): { readonly checkpoints: number; readonly bytes: number; readonly accesses: number } {
    const { list, bytes } = this.checkpoints;
    return { checkpoints: list.length, bytes, accesses: this.tape.length };
  }

  /** The cycle of the latest checkpoint at or before this one. */
  checkpointBefore(cycle: number): number {
    return this.checkpoints.before(cycle).cycle;
  }

  /** Runs some way towards a cycle, or until a tool requests a stop. */
  advance(until: number): Notice[] {
    const { now, interval } = this;
    const stride = Math.min(
      Math.floor((now - this.runStart) * STRIDE_SHARE),
      LONGEST_STRIDE * interval,
    );
    const due = this.checkpointBefore(now) + Math.max(interval, stride);
    if (this.now >= due) {
      this.checkpoint();
      return [];
    }
    const limit = Math.min(until, due);
    return this.now < this.frontier ? this.replay(limit) : this.runLive(limit);
  }

  /** If the run has left its last checkpoint far behind, this goes back to put one close by. */
  endRun(): void {
    const { now, interval } = this;
    if (now - this.checkpointBefore(now) > interval + FOOTHOLD_CYCLES) {
      this.redoUpTo(now - FOOTHOLD_CYCLES);
      this.checkpoint();
      this.replayUpTo(now);
    }
    this.runStart = now;
  }

  checkpoint(): void {
    this.checkpoints.take({ position: this.tape.position, wakeUps: this.wakeUps.save() });
    this.trimTape();
  }

  /** Goes to the latest checkpoint at or before a cycle. */
  rewind(cycle: number): void {
    this.restore(this.checkpoints.before(cycle));
  }

  /**
   * A listener stops the machine after it has left a wait or taken an interrupt, and a run to that
   * cycle before. This makes the first stop like the second, so that each cycle has one state.
   */
  settle(): void {
    const { machine } = this.session;
    const { scalars } = machine.state;
    const address = scalars[Scalar.MicroPc];
    const hasWoken =
      machine.program[address - 1]?.sequence === Sequence.Idle && !scalars[Scalar.Idle];
    if (hasWoken || address === machine.store.interruptEntry) this.redoUpTo(this.now);
  }

  /** Changes the machine directly. */
  edit(change: () => void): void {
    this.forgetFuture();
    this.tape.edit(change);
    this.onJump();
  }

  /** Says whether the top level is free to start on it. */
  putFirst(job: Job): boolean {
    this.forgetFuture();
    return this.present.putFirst(job);
  }

  giveInput(item: InputItem): void {
    this.forgetFuture();
    this.present.giveInput(item);
    this.onJump();
  }

  private get interval(): number {
    return this.limits.interval ?? DEFAULT_INTERVAL;
  }

  private restore(checkpoint: Checkpoint<Extra>): void {
    this.runStart = checkpoint.cycle;
    this.checkpoints.restore(checkpoint);
    this.session.machine.rewound();
    this.tape.position = checkpoint.extra.position;
    this.wakeUps.restore(checkpoint.extra.wakeUps);
    this.tape.playPauses();
    this.onJump();
  }

  private replay(until: number): Notice[] {
    const { tape } = this;
    this.session.runUntil(tape.nextPause(Math.min(until, this.frontier)));
    const { position } = tape;
    const notices = tape.playPauses();
    if (tape.position !== position) this.onJump();
    return notices;
  }

  private runLive(until: number): Notice[] {
    try {
      const notice = this.present.advance(until);
      return notice ? [notice] : [];
    } catch (error) {
      if (!(error instanceof MachineFault)) throw error;
      // The microinstruction may have had part of its effect.
      this.frontier = error.cycle;
      this.redoUpTo(error.cycle);
      this.tape.cutOff();
      this.tape.restoreHost();
      return [{ kind: 'blocked', text: `machine fault: ${error.message}` }];
    } finally {
      this.frontier = this.now;
    }
  }

  private redoUpTo(cycle: number): void {
    this.rewind(cycle);
    this.replayUpTo(cycle);
  }

  private replayUpTo(cycle: number): void {
    while (this.now < cycle) this.replay(cycle);
  }

  private forgetFuture(): void {
    const { now, session, tape } = this;
    if (now >= this.frontier) return;
    tape.cutOff();
    this.checkpoints.drop(({ cycle }) => cycle > now);
    this.log.forgetAfter(now);
    tape.restoreHost();
    session.startAuditAfresh();
    this.frontier = now;
    this.onNewFuture();
  }

  private trimTape(): void {
    const { tape, checkpoints } = this;
    const most = this.limits.accesses ?? DEFAULT_ACCESSES;
    if (tape.length <= most || this.now < this.frontier) return;
    checkpoints.drop(({ extra }) => extra.position < tape.position - most / 2);
    tape.forgetBefore(checkpoints.list[0].extra.position);
  }
}
