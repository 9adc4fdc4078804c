/** The user's breakpoints and watchpoints. */

import type { Session } from '../../host/session.js';
import { CommandError } from '../errors.js';
import { type Condition, conditionOf } from '../expressions/conditions.js';
import type { Location } from './locations.js';
import type { Armed, Moment } from './triggers.js';

export interface Breakpoint {
  readonly number: number;
  readonly kind: 'Breakpoint' | 'Watchpoint' | 'Catchpoint';
  /** The command that made it, without its condition, which can make it again on another machine. */
  readonly command: string;
  readonly location: Location;
  /** Whether its first stop deletes it. */
  readonly isTemporary?: boolean;
  condition: Condition | undefined;
  isEnabled: boolean;
  /** The hits that are still to be passed over. */
  ignoreCount: number;
  /** What to run when it has stopped the machine. */
  commands: readonly string[];
}

export interface Hit {
  readonly breakpoint: Breakpoint;
  readonly moment: Moment;
  /** Why its condition could not be worked out, which counts as holding. */
  readonly problem?: string;
}

export function titleOf({ kind, number, isTemporary }: Breakpoint): string {
  return `${isTemporary ? `Temporary ${kind.toLowerCase()}` : kind} ${number}`;
}

/** Counts the hit, if its breakpoint is to pass over it. */
export function isIgnored({ breakpoint, moment }: Hit): boolean {
  if (breakpoint.ignoreCount === 0 || moment.endsFrame) return false;
  breakpoint.ignoreCount--;
  return true;
}

export class Breakpoints {
  list: Breakpoint[] = [];
  /** Hears of hits. While there is none, they go unnoticed. */
  onHit: ((hit: Hit) => void) | undefined;
  nextNumber = 1;

  private armed: Armed[] = [];

  constructor(private readonly session: Session) {}

  add(
    parts: Pick<Breakpoint, 'kind' | 'command' | 'location' | 'isTemporary'>,
    conditionText?: string,
  ): Breakpoint {
    const fresh = { condition: undefined, isEnabled: true, ignoreCount: 0, commands: [] };
    const breakpoint: Breakpoint = { ...parts, ...fresh, number: this.nextNumber };
    this.setCondition(breakpoint, conditionText);
    this.nextNumber++;
    this.list.push(breakpoint);
    return breakpoint;
  }

  setCondition(breakpoint: Breakpoint, text: string | undefined): void {
    breakpoint.condition =
      text === undefined ? undefined : conditionOf(this.session, text, breakpoint.location.scope);
  }

  find(number: number): Breakpoint {
    const found = this.list.find((each) => each.number === number);
    if (!found) throw new CommandError(`there is no breakpoint ${number}`);
    return found;
  }

  delete(unwanted: readonly Breakpoint[]): void {
    this.list = this.list.filter((each) => !unwanted.includes(each));
    this.disarm();
  }

  /**
   * They stay armed between runs, even while unheard, since the fast engine must translate again
   * whatever they touch when they come or go.
   */
  arm(): void {
    this.disarm();
    this.armed = this.enabled.map((breakpoint) => {
      const trigger = breakpoint.location.trigger(breakpoint.condition?.guard);
      return trigger(this.session, (moment) => this.consider(breakpoint, moment));
    });
  }

  disarm(): void {
    for (const armed of this.armed.splice(0)) armed.disarm();
  }

  refresh(): void {
    for (const armed of this.armed) armed.refresh?.();
  }

  /** The first cycle after this one that has a breakpoint. */
  nextCycle(after: number): number {
    const cycles = this.enabled.map(({ location }) => location.cycle ?? Infinity);
    return Math.min(...cycles.filter((cycle) => cycle > after));
  }

  /** Tells the breakpoints on cycles that the machine has run on from one. */
  passCycles(from: number): void {
    const { cycles } = this.session.machine.state;
    for (const breakpoint of this.enabled) {
      const { cycle = Infinity } = breakpoint.location;
      if (cycle > from && cycle <= cycles)
        this.consider(breakpoint, { cycle: cycles, isAhead: true });
    }
  }

  private get enabled(): Breakpoint[] {
    return this.list.filter(({ isEnabled }) => isEnabled);
  }

  private consider(breakpoint: Breakpoint, moment: Moment): void {
    if (!this.onHit) return;
    try {
      if (moment.endsFrame || (breakpoint.condition?.holds(moment) ?? true))
        this.onHit({ breakpoint, moment });
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      this.onHit({ breakpoint, moment, problem: error.message });
    }
  }
}
