/** The names that an image gives to its numbers. Tools learn the layout here and nowhere else. */

import type { Symbols } from '../image/image.js';

/** A tool needs a name that the image's microcode does not define. */
export class LayoutError extends Error {
  override readonly name = 'LayoutError';
}

type Members = ReadonlyArray<readonly [string, number]>;

export class Layout {
  private readonly groups = new Map<string, Members>();

  constructor(readonly symbols: Symbols) {}

  has(name: string): boolean {
    return Object.hasOwn(this.symbols.constants, name);
  }

  constant(name: string): number {
    if (!this.has(name)) throw new LayoutError(`the microcode defines no constant ${name}`);
    return this.symbols.constants[name];
  }

  register(name: string): number {
    if (!Object.hasOwn(this.symbols.registers, name)) {
      throw new LayoutError(`the microcode defines no register ${name}`);
    }
    return this.symbols.registers[name];
  }

  /** The addresses marked by `(probe name)`; none if the microcode has no such probe. */
  probe(name: string): readonly number[] {
    return Object.hasOwn(this.symbols.probes, name) ? this.symbols.probes[name] : [];
  }

  /** The value of a bit field, such as `status.priority`, within a word's data. */
  field(name: string, data: number): number {
    return (data & this.constant(name)) >>> this.constant(`${name}.shift`);
  }

  /** The members of an enum or record, as pairs of name and value, in rising order of value. */
  members(group: string): Members {
    const members = this.groups.get(group) ?? this.findMembers(`${group}.`);
    this.groups.set(group, members);
    return members;
  }

  /** The member of an enum or record that has this value. */
  nameOf(group: string, value: number): string | undefined {
    return this.members(group).find(([, candidate]) => candidate === value)?.[0];
  }

  private findMembers(prefix: string): Members {
    return Object.entries(this.symbols.constants)
      .filter(([name]) => name.startsWith(prefix) && name !== `${prefix}words`)
      .map(([name, value]) => [name.slice(prefix.length), value] as const)
      .sort(([, a], [, b]) => a - b);
  }
}
