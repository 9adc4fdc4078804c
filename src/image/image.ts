/** What an image holds: all that is needed to run a microprogram and to look into it. */

import type { ControlStore } from '../machine/control-store.js';

export interface SourcePosition {
  /** An index into `Image.sources`. */
  readonly source: number;
  readonly line: number;
  readonly column: number;
}

export interface SourceFile {
  /** Relative to the folder of the file that was assembled, with forward slashes. */
  readonly name: string;
  readonly text: string;
}

export interface Routine {
  readonly name: string;
  readonly start: number;
  /** One past its last microinstruction. */
  readonly end: number;
  /** The register that each of its locals was given. */
  readonly locals: Readonly<Record<string, number>>;
  /** For each that shares its register, the addresses where it is there, as `4-9 12-12`. Not in release 0.1. */
  readonly tenancies?: Readonly<Record<string, string>> | undefined;
}

/** What the image says about its own microprogram. Tools read the machine only through this. */
export interface Symbols {
  /** Every constant, option, enum member (`type.cons`) and record field (`process.status`). */
  readonly constants: Readonly<Record<string, number>>;
  /** The global registers. */
  readonly registers: Readonly<Record<string, number>>;
  readonly routines: readonly Routine[];
  /** Routines by name, and their labels as `routine:label`. */
  readonly labels: Readonly<Record<string, number>>;
  /** The addresses marked by each `(probe name)`. */
  readonly probes: Readonly<Record<string, readonly number[]>>;
  /** The addresses marked by each `(account name)`. */
  readonly accounts: Readonly<Record<string, readonly number[]>>;
  /** For each `(limit n)`: at most `n` passes through this address between two hap checks. */
  readonly loopLimits: ReadonlyArray<{ readonly address: number; readonly limit: number }>;
  /** For each `(assume-away text)`: while the text holds, no wake-up comes to this address. */
  readonly assumptions: ReadonlyArray<{ readonly address: number; readonly text: string }>;
}

/** Words that main memory holds at reset. */
export interface Rom {
  readonly address: number;
  /** Pairs of data and tag. */
  readonly words: Int32Array;
  /** The constants of the microcode that it was made for. It suits any image that agrees. */
  readonly assumes: Readonly<Record<string, number>>;
}

export interface Image {
  readonly store: ControlStore;
  readonly symbols: Symbols;
  readonly sources: readonly SourceFile[];
  /** Where each microinstruction was written. */
  readonly positions: readonly SourcePosition[];
  readonly rom: Rom | undefined;
}
