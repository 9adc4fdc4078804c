/** The machines of one experiment, and the stopwatches that it puts on them. */

import { join } from 'node:path';
import { Session } from '../../host/session.js';
import type { Settings } from '../../host/settings.js';
import type { Image } from '../../image/image.js';
import { PACKAGE_FOLDER } from '../../image/shipped.js';
import { LayoutError } from '../../inspect/layout.js';
import { Samples } from '../samples.js';

export const K = 1024;

export class Bench {
  private retiredCycles = 0;
  private latest: Session | undefined;

  constructor(
    readonly image: Image,
    /** Whether the runs are as long as the papers'. */
    readonly full: boolean = false,
  ) {}

  /** Of all its machines. */
  get cycles(): number {
    return this.retiredCycles + (this.latest?.machine.state.cycles ?? 0);
  }

  /** A new machine, with one of the examples loaded. */
  boot(example?: string, settings: Partial<Settings> = {}): Session {
    this.retiredCycles = this.cycles;
    this.latest = new Session(this.image, settings);
    if (example) this.latest.loadFile(join(PACKAGE_FOLDER, 'examples', `${example}.tao`));
    return this.latest;
  }

  /** Reads a local register of a routine, in the latest machine. */
  local(routine: string, name: string): () => number {
    const register = this.image.symbols.routines.find((each) => each.name === routine)?.locals[
      name
    ];
    if (register === undefined) throw new LayoutError(`${routine} has no local ${name}`);
    return () => this.latest?.machine.state.registers[2 * register] ?? 0;
  }

  has(label: string): boolean {
    return Object.hasOwn(this.image.symbols.labels, label);
  }

  label(name: string): number {
    if (!this.has(name)) throw new LayoutError(`the microcode has no label ${name}`);
    return this.image.symbols.labels[name];
  }
}

/** Times each way from one microinstruction to the end of the next of some others. */
export function timePaths(session: Session, from: number, ends: readonly number[]): Samples {
  const { observer, state } = session.machine;
  const samples = new Samples();
  let startedAt: number | undefined;
  observer.listenAt(from, () => {
    startedAt = state.cycles;
  });
  for (const end of ends) {
    observer.listenAt(end, () => {
      if (startedAt !== undefined) samples.add(state.cycles + 1 - startedAt, 0);
      startedAt = undefined;
    });
  }
  return samples;
}

/** Times the gaps between the passes through an address. */
export function timeGaps(session: Session, address: number): Samples {
  const { observer, state } = session.machine;
  const samples = new Samples();
  let last: number | undefined;
  observer.listenAt(address, () => {
    if (last !== undefined) samples.add(state.cycles - last, 0);
    last = state.cycles;
  });
  return samples;
}
