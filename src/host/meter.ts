/** Counts where the cycles go, through the accounts and probes of the microcode. */

import type { Layout } from '../inspect/layout.js';
import type { Machine } from '../machine/machine.js';
import { ObserverSlot } from '../machine/observer.js';

/** What a stretch of running cost. `cycles` is the sum of the next four. */
export interface Cost {
  readonly cycles: number;
  readonly net: number;
  readonly kernel: number;
  readonly gc: number;
  readonly idle: number;
  /** Processes created. */
  readonly created: number;
}

/** What the meter has gathered and, while it runs, the totals when it was started. */
export interface Reading {
  readonly settled: Cost;
  readonly openedAt: Cost | undefined;
}

const NO_COST: Cost = { cycles: 0, net: 0, kernel: 0, gc: 0, idle: 0, created: 0 };

/** The observer's accounts, by number. The first is open at reset, and idle cycles fall in it. */
const ACCOUNTS = ['kernel', 'net', 'gc'] as const;

export type Account = (typeof ACCOUNTS)[number];

/** `base` plus what was spent from one reading to another. */
function addSpan(base: Cost, from: Cost, to: Cost): Cost {
  const sum = { ...base };
  for (const key of Object.keys(sum) as Array<keyof Cost>) sum[key] += to[key] - from[key];
  return sum;
}

export class Meter {
  /** Allocations that have had to wait for the collector. */
  readonly stalls: () => number;
  /** Called just before the meter stops. */
  readonly stopListeners: Array<() => void> = [];

  private readonly processesCreated: () => number;
  private talliesInUse = 0;
  private settled = NO_COST;
  private openedAt: Cost | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly layout: Layout,
  ) {
    ACCOUNTS.forEach((name, account) => {
      for (const address of layout.symbols.accounts[name] ?? []) {
        machine.observer.switchAccountAt(address, account);
      }
    });
    this.stalls = this.tally('stall');
    this.processesCreated = this.tally('process-created');
  }

  /** Starts counting the passes through a probe. Gives a function that reads the count. */
  tally(probe: string): () => number {
    return this.tallyAt(this.layout.probe(probe));
  }

  tallyAt(addresses: readonly number[]): () => number {
    const { observer } = this.machine;
    const tally = this.talliesInUse++;
    for (const address of addresses) observer.tallyAt(address, tally);
    return () => observer.countOf(tally);
  }

  /** The one that cycles now go to. */
  get openAccount(): Account {
    return ACCOUNTS[this.machine.observer.slots[ObserverSlot.Account]];
  }

  /** The cycle at which cycles last ceased to go to an account. */
  closedAt(account: Account): number {
    return this.machine.observer.closingOf(ACCOUNTS.indexOf(account));
  }

  /** The cycle at which it was started, while it runs. */
  get startedAt(): number | undefined {
    return this.openedAt?.cycles;
  }

  /** Since reset. */
  spentOn(account: Account): number {
    return this.machine.observer.cyclesOf(ACCOUNTS.indexOf(account));
  }

  get isRunning(): boolean {
    return this.openedAt !== undefined;
  }

  /** What was spent while the meter ran, since it was last reset. */
  get cost(): Cost {
    return this.openedAt ? addSpan(this.settled, this.openedAt, this.sinceBoot()) : this.settled;
  }

  get reading(): Reading {
    return { settled: this.settled, openedAt: this.openedAt };
  }

  set reading({ settled, openedAt }: Reading) {
    this.settled = settled;
    this.openedAt = openedAt;
  }

  start(): void {
    this.openedAt ??= this.sinceBoot();
  }

  stop(): void {
    for (const listener of this.stopListeners) listener();
    this.settled = this.cost;
    this.openedAt = undefined;
  }

  reset(): void {
    this.settled = NO_COST;
    this.openedAt = undefined;
  }

  private sinceBoot(): Cost {
    const { observer, state } = this.machine;
    const [kernel, net, gc] = ACCOUNTS.map((_, account) => observer.cyclesOf(account));
    const idle = state.idleCycles;
    const created = this.processesCreated();
    return { cycles: state.cycles, net, kernel: kernel - idle, gc, idle, created };
  }
}
