/** Processes, and their stacks, whether these lie on the hardware stack or in swap buffers. */

import { Scalar } from '../machine/state.js';
import { type MachineView, type Word, wordIn } from './machine-view.js';
import { functionName } from './objects.js';

/** Consecutive words of a stack, as pairs of data and tag; a live view, not a copy. */
export interface StackRun {
  /** The stack address of the first word. */
  readonly address: number;
  readonly words: Int32Array;
  readonly swappedOut: boolean;
}

export interface Frame {
  /** The stack address of the return address into the function. Its own words lie above. */
  readonly address: number;
  readonly name: string | undefined;
}

export class ProcessView {
  constructor(
    private readonly view: MachineView,
    readonly address: number,
  ) {}

  get pid(): number {
    return this.field('identity', 'pid');
  }

  get priority(): number {
    return this.field('status', 'priority');
  }

  get state(): string | undefined {
    return this.view.layout.nameOf('state', this.field('status', 'state'));
  }

  /** Whether its context is in the registers. Suspending a process lifts the stack's boundary. */
  get isRunning(): boolean {
    const { view } = this;
    const isSuspended =
      view.state.scalars[Scalar.Sbr] === (view.layout.constant('no-boundary') | 0);
    return view.register('current').data === this.address && !isSuspended;
  }

  /** The stack address of its top word. The stack runs from there up to -1. */
  get stackTop(): number {
    const { view } = this;
    if (this.isRunning) return view.state.scalars[Scalar.Sp];
    return this.field('status', 'fresh') ? 0 : view.slotData(this.address, 'process.saved-sp');
  }

  get stackBlocks(): number {
    return this.field('residence', 'extent');
  }

  /** Its stack, a block at a time, from the top. */
  stackRuns(): StackRun[] {
    const { layout, state } = this.view;
    const blockWords = Math.max(layout.constant('block-words'), 1);
    const runs: StackRun[] = [];
    // No stack is deeper than the hardware's, whatever a damaged process may say.
    for (let address = Math.max(this.stackTop, -state.stackWords); address < 0; ) {
      const block = Math.floor((-address - 1) / blockWords);
      const end = -block * blockWords;
      const physical = this.physicalAddress(address);
      const swappedOut = !this.holds(Math.floor(physical / blockWords));
      const start = swappedOut ? this.bufferContents(block) + (physical % blockWords) : physical;
      const store = swappedOut ? state.memory : state.stack;
      const words = store.subarray(2 * start, 2 * (start + end - address));
      runs.push({ address, words, swappedOut });
      address = end;
    }
    return runs;
  }

  /** Its stack from the top. */
  stackWords(): Word[] {
    return this.stackRuns().flatMap(({ words }) =>
      Array.from({ length: words.length / 2 }, (_, index) => wordIn(words, index)),
    );
  }

  /** The functions that it will return to, innermost first. */
  frames(): Frame[] {
    const { view } = this;
    const words = this.stackWords();
    return words.flatMap((word, index) => {
      const above = words[index + 1];
      if (!above || !view.is(word, 'return-address')) return [];
      return [{ address: index - words.length, name: functionName(view, above) }];
    });
  }

  private field(word: string, name: string): number {
    const { view } = this;
    return view.layout.field(`${word}.${name}`, view.slotData(this.address, `process.${word}`));
  }

  private physicalAddress(address: number): number {
    const { view } = this;
    const base = view.slotData(this.address, 'process.placement');
    return (base + address) & (view.state.stackWords - 1);
  }

  /** Whether this block of the hardware stack holds the process's words. */
  private holds(physicalBlock: number): boolean {
    const { view } = this;
    const { layout } = view;
    const entry = layout.constant('table.blocks') + physicalBlock * layout.constant('block.words');
    const isOwner = view.slotData(entry, 'block.owner') === this.address;
    return isOwner && view.slotData(entry, 'block.pending') === 0;
  }

  private bufferContents(block: number): number {
    return this.buffer(block) + this.view.layout.constant('buffer.contents');
  }

  /** The buffers form a tree, with that of block 0 at its root. */
  private buffer(block: number): number {
    const { view } = this;
    if (block === 0) return view.slotData(this.address, 'process.swap');
    const children = view.layout.constant('buffer.children');
    const fanOut = Math.max(view.layout.constant('buffer.unscanned') - children, 2);
    return view.data(this.buffer(Math.floor(block / fanOut)) + children + (block % fanOut));
  }
}

/** The processes in the process table, which are all but the dormant ones. */
export function liveProcesses(view: MachineView): ProcessView[] {
  const table = view.layout.constant('table.processes');
  const processType = view.layout.constant('type.process');
  const lastPid = Math.min(view.variable('pid-limit'), view.layout.constant('max-processes'));
  const processes: ProcessView[] = [];
  for (let pid = 1; pid <= lastPid; pid++) {
    if (view.type(table + pid) !== processType) continue;
    processes.push(new ProcessView(view, view.data(table + pid)));
  }
  return processes;
}
