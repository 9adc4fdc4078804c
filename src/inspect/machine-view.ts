/** Reads the words of a machine by the names in its image. It changes nothing and costs no cycles. */

import { type Place, readPlace } from '../machine/place.js';
import { Scalar, type State } from '../machine/state.js';
import { TAG_FLAG, TAG_TYPE } from '../machine/timing.js';
import type { Layout } from './layout.js';

export interface Word {
  readonly data: number;
  readonly type: number;
  readonly flag: boolean;
}

function wordOf(data: number, tag: number): Word {
  return { data, type: tag & TAG_TYPE, flag: (tag & TAG_FLAG) !== 0 };
}

/** The word at `index` of an array that holds pairs of data and tag. */
export function wordIn(words: Int32Array, index: number): Word {
  return wordOf(words[2 * index] ?? 0, words[2 * index + 1] ?? 0);
}

/** An address outside main memory reads as the fixnum 0, so damaged data can be looked at. */
export class MachineView {
  constructor(
    readonly state: State,
    readonly layout: Layout,
  ) {}

  word(address: number): Word {
    return wordIn(this.state.memory, address);
  }

  wordAt(place: Place): Word {
    const { data, tag } = readPlace(this.state, place);
    return wordOf(data, tag);
  }

  data(address: number): number {
    return this.state.memory[2 * address] ?? 0;
  }

  type(address: number): number {
    return this.state.memory[2 * address + 1] & TAG_TYPE;
  }

  flag(address: number): boolean {
    return (this.state.memory[2 * address + 1] & TAG_FLAG) !== 0;
  }

  /** A named word of the record at `address`, such as `symbol.value`. */
  slot(address: number, name: string): Word {
    return this.word(address + this.layout.constant(name));
  }

  slotData(address: number, name: string): number {
    return this.data(address + this.layout.constant(name));
  }

  variable(name: string): number {
    return this.data(this.layout.constant(`variable.${name}`));
  }

  register(name: string): Word {
    return wordIn(this.state.registers, this.layout.register(name));
  }

  is(word: Word, typeName: string): boolean {
    return word.type === this.layout.constant(`type.${typeName}`);
  }

  /** False for a bare microprogram. */
  get hasProcesses(): boolean {
    return this.layout.has('table.processes');
  }

  /** Whether a collection is under way. Microcode without a collector never has one. */
  get collectorIsOn(): boolean {
    const { layout } = this;
    if (!layout.has('psw.phase')) return false;
    const phase = layout.field('psw.phase', this.state.scalars[Scalar.Psw]);
    return phase !== layout.constant('phase.off');
  }

  get collectionsFinished(): number {
    const { layout } = this;
    if (!layout.has('variable.collections')) return 0;
    return this.slotData(layout.constant('variable.collections'), 'eventcount.count');
  }

  /** The most processes that have been alive at once. */
  get peakProcesses(): number {
    return this.layout.has('variable.pid-limit') ? this.variable('pid-limit') : 0;
  }
}
