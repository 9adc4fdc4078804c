/** Names for a disassembly: the image's own where they can be used, and made-up ones elsewhere. */

import type { Symbols } from '../image/image.js';
import { REGISTER_COUNT } from '../machine/timing.js';
import { parseInteger } from '../sexp/reader.js';
import { BUILT_IN_CONSTANTS, isSpecialRegister } from './vocabulary.js';

export function isPlainName(name: string): boolean {
  return /^[^\s()";:#\p{C}][^\s()";:\p{C}]*$/u.test(name) && parseInteger(name) === undefined;
}

/** Hands out names that differ from each other. */
class Namespace {
  private readonly taken = new Set<string>();

  constructor(private readonly isReserved: (name: string) => boolean) {}

  take(name: string | undefined): string | undefined {
    if (!name || !isPlainName(name) || this.taken.has(name) || this.isReserved(name)) {
      return undefined;
    }
    this.taken.add(name);
    return name;
  }

  invent(name: string): string {
    return this.take(name) ?? this.invent(`${name}*`);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }
}

export interface NamedRoutine {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly locals: Readonly<Record<string, number>>;
}

export class Naming {
  readonly constants: ReadonlyMap<string, number>;
  /** Of all the registers, by number. */
  readonly registers: readonly string[];
  /** They cover the control store, and none is empty. */
  readonly routines: readonly NamedRoutine[];

  private readonly routineAt: NamedRoutine[] = [];
  private readonly routineNames = new Namespace(() => false);
  private readonly labelNames = new Map<NamedRoutine, Namespace>();
  /** The names of the labels within routines, by address. */
  private readonly labels = new Map<number, string>();
  private readonly members = new Map<string, string>();

  constructor(symbols: Symbols, size: number) {
    const values = new Namespace((name) => isSpecialRegister(name) || BUILT_IN_CONSTANTS.has(name));
    this.constants = new Map(
      Object.entries(symbols.constants).filter(([name]) => values.take(name)),
    );
    for (const [name, value] of [...BUILT_IN_CONSTANTS, ...this.constants]) {
      this.members.set(`${name.split('.')[0]} ${value}`, name);
    }
    const globals = new Map(Object.entries(symbols.registers).map(([name, at]) => [at, name]));
    this.registers = Array.from({ length: REGISTER_COUNT }, (_, index) =>
      values.take(globals.get(index)),
    ).map((name, index) => name ?? values.invent(`r${index}`));
    this.routines = this.divide(symbols, size);
    for (const [fullName, address] of Object.entries(symbols.labels)) {
      const routine = this.routineAt[address];
      if (!routine || routine.start === address || this.labels.has(address)) continue;
      const name = this.labelsOf(routine).take(fullName.split(':')[1]);
      if (name) this.labels.set(address, name);
    }
  }

  /** The constant of a family, such as `type`, that has this value; or else the number. */
  member(family: string, value: number): string {
    return this.members.get(`${family} ${value}`) ?? String(value);
  }

  /** The label that stands on a line of its own before an address, if any does so far. */
  labelAt(address: number): string | undefined {
    return this.labels.get(address);
  }

  /** What the code at `from` calls an address, which gets a label if it has none. */
  reference(address: number, from = -1): string | undefined {
    const routine = this.routineAt[address];
    if (!routine) return undefined;
    if (routine.start === address) return routine.name;
    const name = this.labels.get(address) ?? this.labelsOf(routine).invent(`at-${address}`);
    this.labels.set(address, name);
    return routine === this.routineAt[from] ? name : `${routine.name}:${name}`;
  }

  /** A label must not hide a routine. */
  private labelsOf(routine: NamedRoutine): Namespace {
    const names =
      this.labelNames.get(routine) ?? new Namespace((name) => this.routineNames.has(name));
    this.labelNames.set(routine, names);
    return names;
  }

  private divide(symbols: Symbols, size: number): NamedRoutine[] {
    const known = new Map(symbols.routines.map((routine) => [routine.start, routine]));
    const starts = [...new Set([0, ...known.keys()])].filter((start) => start < size);
    return starts
      .sort((one, other) => one - other)
      .map((start, index) => {
        const { name: wanted, locals = {} } = known.get(start) ?? {};
        const name = this.routineNames.take(wanted) ?? this.routineNames.invent(`at-${start}`);
        const routine = { name, start, end: starts[index + 1] ?? size, locals };
        while (this.routineAt.length < routine.end) this.routineAt.push(routine);
        return routine;
      });
  }
}
