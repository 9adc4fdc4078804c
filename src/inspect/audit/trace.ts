/** Finds all that is reachable, breadth first, so that the path to any object is a shortest one. */

import { TAG_TYPE } from '../../machine/timing.js';
import type { MachineView, Word } from '../machine-view.js';
import { describeWord, slotName } from '../objects.js';
import type { Roots } from './roots.js';
import { Violation } from './violation.js';

/** Says what is wrong with a reachable object, if anything, before the trace looks inside it. */
export type Check = (address: number, isCell: boolean) => string | undefined;

/** An entry of the queue: a pointer, and the entry in whose object it was found. */
const enum Entry {
  Address,
  Type,
  Parent,
  Size,
}
const NO_PARENT = -1;
const STEPS_SHOWN_AT_EACH_END = 8;

export class Trace {
  /** By cell of main memory: 1 where a reachable object starts. */
  readonly reached: Uint8Array;

  private queue = new Int32Array(Entry.Size * 2 ** 16);
  private queueEnd = 0;
  private readonly firstPointerType: number;
  private readonly firstLeafType: number;
  private readonly firstTracedType: number;
  private readonly headerWords: number;

  /** Throws a `Violation` for the first object that fails the check. */
  constructor(
    private readonly view: MachineView,
    private readonly roots: Roots,
    private readonly check: Check,
  ) {
    const { layout, state } = view;
    this.reached = new Uint8Array(state.memoryWords / 2);
    this.firstPointerType = layout.constant('first-pointer-type');
    this.firstLeafType = layout.constant('first-leaf-type');
    this.firstTracedType = layout.constant('first-traced-type');
    this.headerWords = layout.constant('object.words');
    roots(view, (data, type) => this.follow(data, type, NO_PARENT));
    for (let entry = 0; entry < this.queueEnd; entry += Entry.Size) this.scan(entry);
  }

  private follow(address: number, type: number, parent: number): void {
    if (type < this.firstPointerType) return;
    const isAligned = (address & 1) === 0;
    if (isAligned && this.reached[address >> 1] === 1) return;
    this.enqueue(address, type, parent);
    const problem = isAligned
      ? this.check(address, type < this.firstLeafType)
      : 'does not start on a cell';
    const entry = this.queueEnd - Entry.Size;
    if (problem) throw new Violation(this.explain(entry, problem), this.slotOf(entry));
    this.reached[address >> 1] = 1;
  }

  private enqueue(address: number, type: number, parent: number): void {
    if (this.queueEnd === this.queue.length) {
      const longer = new Int32Array(2 * this.queue.length);
      longer.set(this.queue);
      this.queue = longer;
    }
    this.queue[this.queueEnd + Entry.Address] = address;
    this.queue[this.queueEnd + Entry.Type] = type;
    this.queue[this.queueEnd + Entry.Parent] = parent;
    this.queueEnd += Entry.Size;
  }

  private scan(entry: number): void {
    const { memory } = this.view.state;
    const end = this.tracedEnd(entry);
    for (let word = this.tracedStart(entry); word < end; word++) {
      this.follow(memory[2 * word], memory[2 * word + 1] & TAG_TYPE, entry);
    }
  }

  private tracedStart(entry: number): number {
    const isCell = this.queue[entry + Entry.Type] < this.firstLeafType;
    return this.queue[entry + Entry.Address] + (isCell ? 0 : this.headerWords);
  }

  private tracedEnd(entry: number): number {
    const address = this.queue[entry + Entry.Address];
    const type = this.queue[entry + Entry.Type];
    if (type < this.firstLeafType) return address + 2;
    if (type < this.firstTracedType) return address;
    return Math.min(address + this.view.data(address), this.view.state.memoryWords);
  }

  private pointerAt(entry: number): Word {
    const { queue } = this;
    return { data: queue[entry + Entry.Address], type: queue[entry + Entry.Type], flag: false };
  }

  private explain(last: number, problem: string): string {
    const path: number[] = [];
    for (let entry = last; entry !== NO_PARENT; entry = this.queue[entry + Entry.Parent]) {
      path.push(entry);
    }
    path.reverse();
    const hidden = path.length - 2 * STEPS_SHOWN_AT_EACH_END;
    const describe = (entries: number[]): string[] => entries.map((entry) => this.stepTo(entry));
    const steps =
      hidden <= 1
        ? describe(path)
        : [
            ...describe(path.slice(0, STEPS_SHOWN_AT_EACH_END)),
            `... ${hidden} more steps ...`,
            ...describe(path.slice(-STEPS_SHOWN_AT_EACH_END)),
          ];
    const object = describeWord(this.view, this.pointerAt(last));
    return [`the ${object} is reachable, but ${problem}. The path to it:`, ...steps].join('\n  ');
  }

  /** The queue does not say which word held a pointer, so this looks for it again. */
  private slotOf(entry: number): number | undefined {
    const { view } = this;
    const { data, type } = this.pointerAt(entry);
    const parent = this.queue[entry + Entry.Parent];
    if (parent === NO_PARENT) return undefined;
    let word = this.tracedStart(parent);
    while (view.data(word) !== data || view.type(word) !== type) word++;
    return word;
  }

  private stepTo(entry: number): string {
    const { view } = this;
    const pointer = this.pointerAt(entry);
    const slot = this.slotOf(entry);
    let holder: string | undefined;
    if (slot === undefined) {
      this.roots(view, (data, type, origin) => {
        if (data === pointer.data && type === pointer.type) holder ??= origin();
      });
    } else {
      const object = this.pointerAt(this.queue[entry + Entry.Parent]);
      holder = `its ${slotName(view, object, slot - object.data)}`;
    }
    return `${holder} holds the ${describeWord(view, pointer)}`;
  }
}
