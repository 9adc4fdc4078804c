/** Notes the microinstructions of each wake-up as it happens, so that a slow one can be explained. */

import type { Account } from '../host/meter.js';
import type { Session } from '../host/session.js';
import type { Word } from '../inspect/machine-view.js';
import { Scalar } from '../machine/state.js';

/**
 * A traced step is slow. After this many from the interrupt the tracer rests, and it takes as many
 * again from where the kernel turns to the event.
 */
const STEPS_PER_STINT = 8192;

/** What the machine was doing when it took the event's interrupt. */
export interface Interruption {
  readonly cycle: number;
  /** Of the microinstruction that was to come. */
  readonly address: number;
  readonly account: Account;
  readonly collectorOn: boolean;
  /** The registers `current` and `fn`, in microcode that has processes. */
  readonly running: { readonly process: number; readonly code: Word } | undefined;
}

export class WakeUpTracer {
  /** For the oldest event that waits. */
  interruption: Interruption | undefined;
  /** The first `length` of these are the steps since then, and the cycles at which they started. */
  readonly addresses = new Int32Array(2 * STEPS_PER_STINT);
  readonly startedAt = new Float64Array(2 * STEPS_PER_STINT);
  length = 0;

  private stintEnd = 0;
  private isServed = false;
  private unwatch: (() => void) | undefined;

  constructor(private readonly session: Session) {
    session.listenTo('interrupt-taken', () => this.noteInterrupt());
    session.listenTo('event-served', () => this.noteServed());
  }

  /** Makes ready for the next wake-up. */
  reset(): void {
    this.rest();
    this.interruption = undefined;
    this.isServed = false;
    this.length = 0;
  }

  /** Later events, and other interrupts, pass the same probes; only the first pass counts. */
  private noteInterrupt(): void {
    const { machine, view, meter } = this.session;
    if (this.interruption || machine.frontEnd.eventsWaiting === 0) return;
    const { cycles, microStack, scalars } = machine.state;
    this.interruption = {
      cycle: cycles,
      address: microStack[scalars[Scalar.MicroDepth] - 1],
      account: meter.openAccount,
      collectorOn: view.collectorIsOn,
      running: view.hasProcesses
        ? { process: view.register('current').data, code: view.register('fn') }
        : undefined,
    };
    this.beginStint();
  }

  private noteServed(): void {
    if (!this.interruption || this.isServed) return;
    this.isServed = true;
    this.beginStint();
  }

  private beginStint(): void {
    this.stintEnd = this.length + STEPS_PER_STINT;
    this.unwatch ??= this.session.machine.observer.watch({
      afterStep: (address, startedAt) => {
        this.addresses[this.length] = address;
        this.startedAt[this.length] = startedAt;
        if (++this.length === this.stintEnd) this.rest();
      },
    });
  }

  private rest(): void {
    this.unwatch?.();
    this.unwatch = undefined;
  }
}
