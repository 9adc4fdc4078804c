/**
 * Copies of the machine's state, within a budget of memory. A checkpoint shares with the one
 * before it every page that has not changed.
 */

import { OBSERVER_BYTES, OFFSETS, PAGE_SLOTS, PageMark, type State } from '../machine/state.js';

const PAGE_BYTES = 4 * PAGE_SLOTS;
/** What a checkpoint costs for each page that it only refers to. */
const REFERENCE_BYTES = 8;
const MOST_CHECKPOINTS = 64;
const DEFAULT_BUDGET = 256 * 2 ** 20;

interface Page {
  readonly bytes: Buffer;
  users: number;
}

export interface Checkpoint<Extra> {
  readonly cycle: number;
  readonly extra: Extra;
  /** The parts of the state outside main memory, and then the pages of that by number. */
  readonly fixed: readonly Page[];
  readonly memory: ReadonlyArray<Page | undefined>;
}

/** Live views of all that is not main memory, a page at a time. */
function fixedParts({ buffer, stack }: State): Buffer[] {
  const end = OFFSETS.stack + stack.byteLength;
  const parts = [Buffer.from(buffer.buffer, OFFSETS.observer, OBSERVER_BYTES)];
  for (let at = 0; at < end; at += PAGE_BYTES) {
    parts.push(Buffer.from(buffer.buffer, at, Math.min(PAGE_BYTES, end - at)));
  }
  return parts;
}

export class Checkpoints<Extra> {
  /** In order of cycle. */
  private all: Array<Checkpoint<Extra>> = [];
  /** The one that main memory matches, but for the pages that are marked as written. */
  private base: Checkpoint<Extra> | undefined;
  private pageCount = 0;
  private readonly spare: Buffer[] = [];
  private readonly parts: Buffer[];

  constructor(
    private readonly state: State,
    private readonly budget: number = DEFAULT_BUDGET,
  ) {
    this.parts = fixedParts(state);
  }

  get list(): ReadonlyArray<Checkpoint<Extra>> {
    return this.all;
  }

  get bytes(): number {
    const references = this.all.reduce((sum, { memory }) => sum + memory.length, 0);
    return this.pageCount * PAGE_BYTES + references * REFERENCE_BYTES;
  }

  /** The latest at or before a cycle, or else the first. */
  before(cycle: number): Checkpoint<Extra> {
    return this.all.findLast((each) => each.cycle <= cycle) ?? this.all[0];
  }

  take(extra: Extra): Checkpoint<Extra> {
    const { state, base } = this;
    const fixed = this.parts.map((part, index) => {
      const old = base?.fixed[index];
      return old && part.compare(old.bytes, 0, part.length) === 0 ? old : this.copyOf(part);
    });
    const memory = base ? base.memory.slice() : [];
    for (const page of state.pagesMarked(PageMark.Written)) {
      memory[page] = this.copyOf(this.bytesOf(page));
      state.writtenPages[page] = PageMark.Copied;
    }
    const checkpoint = { cycle: state.cycles, extra, fixed, memory };
    this.count(checkpoint, 1);
    this.all.splice(
      this.all.findLastIndex(({ cycle }) => cycle <= state.cycles) + 1,
      0,
      checkpoint,
    );
    this.base = checkpoint;
    const oneCopy = PAGE_BYTES * memory.reduce((pages) => pages + 1, fixed.length);
    while (this.bytes > oneCopy + this.budget || this.all.length > MOST_CHECKPOINTS) {
      const victim = this.leastMissed();
      if (!victim) break;
      this.drop((each) => each === victim);
    }
    return checkpoint;
  }

  restore(checkpoint: Checkpoint<Extra>): void {
    const { state } = this;
    const { writtenPages } = state;
    for (const [index, part] of this.parts.entries()) checkpoint.fixed[index].bytes.copy(part);
    for (const page of state.pagesInUse()) {
      if (checkpoint.memory[page]) continue;
      state.page(page).fill(0);
      writtenPages[page] = PageMark.Untouched;
    }
    checkpoint.memory.forEach((copy, page) => {
      const isSame = writtenPages[page] === PageMark.Copied && this.base?.memory[page] === copy;
      if (!copy || isSame) return;
      copy.bytes.copy(this.bytesOf(page));
      writtenPages[page] = PageMark.Copied;
    });
    this.base = checkpoint;
  }

  /** The checkpoint last taken or restored stays, since the next one builds on it. */
  drop(isUnwanted: (checkpoint: Checkpoint<Extra>) => boolean): void {
    const dropped = this.all.filter((each) => each !== this.base && isUnwanted(each));
    this.all = this.all.filter((each) => !dropped.includes(each));
    for (const checkpoint of dropped) this.count(checkpoint, -1);
  }

  /** The gaps are to grow with the distance from the present. The first and the last two stay. */
  private leastMissed(): Checkpoint<Extra> | undefined {
    const { all, state } = this;
    let best: Checkpoint<Extra> | undefined;
    let least = Infinity;
    for (let index = 1; index < all.length; index++) {
      const gap = (all[index + 1] ?? all[index]).cycle - all[index - 1].cycle;
      const loss = gap / (1 + Math.abs(all[index].cycle - state.cycles));
      const isNeeded = all[index] === this.base || all[index + 1] === this.base;
      if (!isNeeded && loss < least) [best, least] = [all[index], loss];
    }
    return best;
  }

  private bytesOf(page: number): Buffer {
    const { buffer, byteOffset, byteLength } = this.state.page(page);
    return Buffer.from(buffer, byteOffset, byteLength);
  }

  private copyOf(source: Buffer): Page {
    const bytes = this.spare.pop() ?? Buffer.allocUnsafeSlow(PAGE_BYTES);
    source.copy(bytes);
    this.pageCount++;
    return { bytes, users: 0 };
  }

  private count({ fixed, memory }: Checkpoint<Extra>, change: number): void {
    const note = (page: Page | undefined): void => {
      if (!page) return;
      page.users += change;
      if (page.users > 0) return;
      this.spare.push(page.bytes);
      this.pageCount--;
    };
    fixed.forEach(note);
    memory.forEach(note);
  }
}
