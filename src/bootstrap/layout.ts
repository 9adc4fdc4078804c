/** The constants of the microcode, and a record of those that the ROM has come to depend on. */

import { LispError } from './values.js';

export type Constants = Readonly<Record<string, number>>;

export class Layout {
  private readonly constants: ReadonlyMap<string, number>;
  private readonly used = new Map<string, number>();

  constructor(constants: Constants) {
    this.constants = new Map(Object.entries(constants));
  }

  has(name: string): boolean {
    return this.constants.has(name);
  }

  get(name: string): number {
    const value = this.constants.get(name);
    if (value === undefined) throw new LispError(`the microcode has no constant ${name}`);
    this.used.set(name, value);
    return value;
  }

  /** The names in an enum, without its prefix. */
  members(name: string): string[] {
    const prefix = `${name}.`;
    const names = [...this.constants.keys()].filter((key) => key.startsWith(prefix));
    return names.map((key) => key.slice(prefix.length));
  }

  /** A value that is only for show, and that the ROM does not depend on. */
  peek(name: string): number {
    return this.constants.get(name) as number;
  }

  get assumed(): Constants {
    return Object.fromEntries(this.used);
  }
}
