/** The editor's breakpoints. It sends a whole group each time, and they become the core's own. */

import type { DebugProtocol } from '@vscode/debugprotocol';
import { countOf } from '../commands/arguments.js';
import type { Debugger } from '../debugger.js';
import { isMistake } from '../errors.js';
import type { Breakpoint } from '../stops/breakpoints.js';
import { setAgain } from '../stops/saved.js';
import type { Sources } from './sources.js';

export interface Wish {
  /** Tells it from the others of its group. */
  readonly key: string;
  readonly condition?: string | undefined;
  /** The crossing at which it first stops. */
  readonly hitCondition?: string | undefined;
  /** The command that sets it, without the condition. */
  command(core: Debugger): string;
}

interface Entry {
  readonly id: number;
  readonly wish: Wish;
  /** The core's, once it has been set. */
  number?: number;
  problem?: string | undefined;
  /** What the editor was last told. */
  reported?: string;
}

export const ERRORS = 'errors';
export const FUNCTIONS = 'functions';

function identityOf({ key, condition, hitCondition }: Wish): string {
  return JSON.stringify([key, condition, hitCondition]);
}

export class EditorBreakpoints {
  /** Until the launch there is none, and the wishes wait. */
  private core: Debugger | undefined;
  private readonly groups = new Map<string, Entry[]>();
  private lastId = 0;

  constructor(private readonly sources: Sources) {}

  attach(core: Debugger): Promise<void> {
    this.core = core;
    return this.setMissing();
  }

  /** Those that the group had already stay as they are. */
  async replace(group: string, wishes: readonly Wish[]): Promise<DebugProtocol.Breakpoint[]> {
    const old = [...(this.groups.get(group) ?? [])];
    const entries = wishes.map((wish): Entry => {
      const index = old.findIndex((entry) => identityOf(entry.wish) === identityOf(wish));
      return index >= 0 ? old.splice(index, 1)[0] : { id: ++this.lastId, wish };
    });
    this.groups.set(group, entries);
    this.core?.target.breakpoints.delete(old.flatMap((entry) => this.breakpointOf(entry) ?? []));
    await this.setMissing();
    return entries.map((entry) => this.report(entry));
  }

  /** Tries all that are not set, and arms them, since a run may be under way. */
  async setMissing(): Promise<void> {
    const { core } = this;
    if (!core) return;
    for (const entry of this.entries) if (entry.number === undefined) await this.set(core, entry);
    if (core.isRunning) core.target.breakpoints.arm();
  }

  /** Once the files are loaded, every name means something, and every line has its code. */
  async settle(core: Debugger): Promise<void> {
    const unsettled = core.target.breakpoints.list.filter(({ kind }) => kind === 'Breakpoint');
    for (const [{ number }, problem] of await setAgain(core, unsettled)) {
      const entry = this.entries.find((each) => each.number === number);
      if (entry) entry.problem = problem;
    }
    await this.setMissing();
  }

  /** Those of which the editor has an outdated report. Editors keep none for errors. */
  changed(): DebugProtocol.Breakpoint[] {
    const known = this.entries.filter((entry) => !this.groups.get(ERRORS)?.includes(entry));
    return known.flatMap((entry) => {
      const { reported } = entry;
      const report = this.report(entry);
      return entry.reported === reported ? [] : report;
    });
  }

  /** The group and the editor's id of one of the core's. */
  identify({ number }: Breakpoint): { group: string; id: number } | undefined {
    for (const [group, entries] of this.groups) {
      const entry = entries.find((each) => each.number === number);
      if (entry) return { group, id: entry.id };
    }
    return undefined;
  }

  private get entries(): Entry[] {
    return [...this.groups.values()].flat();
  }

  private breakpointOf({ number }: Entry): Breakpoint | undefined {
    return this.core?.target.breakpoints.list.find((each) => each.number === number);
  }

  private async set(core: Debugger, entry: Entry): Promise<void> {
    const { condition, hitCondition, command } = entry.wish;
    const { breakpoints } = core.target;
    try {
      const ignoreCount = countOf(hitCondition?.replace(/^\s*>=/, '').trim() ?? '') - 1;
      await core.captured(`${command(core)}${condition?.trim() ? ` if ${condition}` : ''}`);
      entry.number = breakpoints.nextNumber - 1;
      entry.problem = undefined;
      breakpoints.find(entry.number).ignoreCount = ignoreCount;
    } catch (error) {
      if (!isMistake(error)) throw error;
      entry.problem = error.message;
    }
  }

  private report(entry: Entry): DebugProtocol.Breakpoint {
    const { id, problem } = entry;
    const location = this.breakpointOf(entry)?.location;
    const micro = this.core?.session.image.positions[location?.addresses?.[0] ?? -1];
    const line = location?.sourceLine?.().line ?? micro?.line;
    const absence = this.core ? 'it has ended, or was deleted' : 'the program is not launched yet';
    const report = location
      ? { id, verified: true, line: line && line + this.sources.lineShift }
      : { id, verified: false, message: problem ?? absence };
    entry.reported = JSON.stringify(report);
    return report;
  }
}
