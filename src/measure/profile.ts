/** Charges every cycle of the forms, with its stalls and cache misses, to a function and a routine. */

import type { Account } from '../host/meter.js';
import type { Session } from '../host/session.js';
import { codeName } from '../inspect/atoms.js';
import { Counter } from '../machine/codes.js';
import { routineNames } from './landmarks.js';

export const MEASURES = ['cycles', 'stalls', 'misses'] as const;

export type Counts = Record<(typeof MEASURES)[number], number>;

export interface ProfileEntry extends Counts {
  /** A Lisp function, or one of `[kernel]`, `[collector]` and `[idle]`. */
  readonly function: string;
  readonly routine: string;
}

const OWNERS: Readonly<Record<Account, string>> = {
  net: '[no function]',
  kernel: '[kernel]',
  gc: '[collector]',
};
const IDLE = '[idle]';

/** The counts of one function, by routine. */
type Ledger = Map<string, Counts>;

export class Profiler {
  private readonly routines: readonly string[];
  private readonly ledgers = new Map<string, Ledger>();
  /** By the address of the code, which after a collection may be another function's. */
  private readonly ledgersByCode = new Map<number, Ledger>();
  private readonly codeRegister: number;
  private stalls = 0;
  private misses = 0;

  /** It sees each microinstruction, so while forms run the machine is on the reference engine. */
  constructor(private readonly session: Session) {
    const { view, image, machine } = session;
    this.routines = routineNames(image);
    this.codeRegister = view.hasProcesses ? view.layout.register('fn') : -1;
    session.listenTo('mark-end', () => this.ledgersByCode.clear());
    session.listenTo('sweep-end', () => this.ledgersByCode.clear());
    machine.observer.watch({ afterStep: (address, startedAt) => this.charge(address, startedAt) });
  }

  /** `idle` is the idle cycles of the forms, in which no microinstruction ran. */
  entries(idle: number): ProfileEntry[] {
    const busy = [...this.ledgers].flatMap(([name, ledger]) =>
      Array.from(ledger, ([routine, counts]) => ({ function: name, routine, ...counts })),
    );
    const rest = { function: IDLE, routine: IDLE, cycles: idle, stalls: 0, misses: 0 };
    return idle > 0 ? [...busy, rest] : busy;
  }

  private charge(address: number, startedAt: number): void {
    const { totals } = this.session.machine.state;
    const [stalls, misses] = [totals[Counter.Stalls], totals[Counter.CacheMisses]];
    if (this.session.meter.isRunning) {
      const ledger = this.currentLedger();
      const routine = this.routines[address];
      let counts = ledger.get(routine);
      if (!counts) {
        counts = { cycles: 0, stalls: 0, misses: 0 };
        ledger.set(routine, counts);
      }
      counts.cycles += totals[Counter.Cycles] - startedAt;
      counts.stalls += stalls - this.stalls;
      counts.misses += misses - this.misses;
    }
    this.stalls = stalls;
    this.misses = misses;
  }

  private currentLedger(): Ledger {
    const { meter, view } = this.session;
    const account = meter.openAccount;
    if (account !== 'net') return this.ledgerOf(OWNERS[account]);
    const code = view.state.registers[2 * this.codeRegister];
    const known = this.ledgersByCode.get(code);
    if (known) return known;
    if (!view.hasProcesses || !view.is(view.register('fn'), 'code'))
      return this.ledgerOf(OWNERS.net);
    const ledger = this.ledgerOf(codeName(view, code));
    this.ledgersByCode.set(code, ledger);
    return ledger;
  }

  private ledgerOf(name: string): Ledger {
    if (!this.ledgers.has(name)) this.ledgers.set(name, new Map());
    return this.ledgers.get(name) as Ledger;
  }
}
