/** Which cells are in use, from the free lists, which are checked on the way. */

import type { MachineView } from '../machine-view.js';
import { insist, Violation } from './violation.js';

export class CellCensus {
  readonly start: number;
  readonly end: number;
  /** The cells in use. */
  count = 0;

  /** By cell, from `start`: 1 if it is in use. */
  private readonly used: Uint8Array;
  private readonly segmentWords: number;
  private readonly headerWords: number;

  constructor(private readonly view: MachineView) {
    this.start = view.variable('cells-start');
    this.end = view.variable('cells-end');
    this.segmentWords = view.layout.constant('segment-words');
    this.headerWords = view.layout.constant('segment.words');
    insist(
      this.start >= 0 && this.start <= this.end && this.end <= view.state.memoryWords,
      () => `the cons area is said to lie from ${this.start} to ${this.end}`,
    );
    insist(this.segmentWords > 0, () => `a segment is said to have ${this.segmentWords} words`);
    this.used = new Uint8Array((this.end - this.start) / 2);

    const unused = this.countUsedSegments();
    const listed =
      this.releaseSegments('swept-segments') + this.releaseSegments('unswept-segments');
    this.releaseAllocatorChunks();
    const recorded = view.variable('free-cells');
    insist(
      recorded === listed + unused,
      () => `the count of free cells is ${recorded}, but the segments hold ${listed + unused}`,
    );
  }

  has(address: number): boolean {
    return this.used[(address - this.start) >> 1] === 1;
  }

  /** A mark left on a free cell would be taken for a live one by the next sweep. */
  checkFreeCellsAreUnmarked(): void {
    const { view, start, segmentWords, headerWords } = this;
    const firstUnused = view.variable('unused-segment');
    for (let cell = start; cell < firstUnused; cell += 2) {
      if (this.has(cell) || !view.flag(cell) || (cell - start) % segmentWords < headerWords)
        continue;
      throw new Violation(`the free cell at ${cell} has a mark`);
    }
  }

  /** Counts as in use every cell of the segments that have been used. Gives how many are left. */
  private countUsedSegments(): number {
    const { start, end, segmentWords, headerWords } = this;
    const firstUnused = this.view.variable('unused-segment');
    const cellsEach = (segmentWords - headerWords) / 2;
    insist(
      this.isSegment(firstUnused) || firstUnused === end,
      () => `the first unused segment is said to be at ${firstUnused}, where no segment starts`,
    );
    for (let segment = start; segment < firstUnused; segment += segmentWords) {
      const first = (segment + headerWords - start) / 2;
      this.used.fill(1, first, first + cellsEach);
      this.count += cellsEach;
    }
    return ((end - firstUnused) / segmentWords) * cellsEach;
  }

  private isSegment(address: number): boolean {
    const { start, end, segmentWords } = this;
    return address >= start && address < end && (address - start) % segmentWords === 0;
  }

  private releaseSegments(list: string): number {
    const { view } = this;
    const seen = new Set<number>();
    let cells = 0;
    let segment = view.variable(list);
    for (; segment !== 0; segment = view.slotData(segment, 'segment.next')) {
      insist(this.isSegment(segment), () => `${list} leads to ${segment}, which is no segment`);
      insist(!seen.has(segment), () => `${list} holds the segment at ${segment} twice`);
      seen.add(segment);
      cells += this.releaseSegment(segment);
    }
    return cells;
  }

  private releaseSegment(segment: number): number {
    const { view } = this;
    const summary = view.slotData(segment, 'segment.summary');
    const first = view.layout.field('summary.first', summary);
    const recorded = view.layout.field('summary.free', summary);
    const found = first === 0 ? 0 : this.releaseChunks(segment + first);
    insist(
      found === recorded,
      () => `the segment at ${segment} counts ${recorded} free cells, but its chunks hold ${found}`,
    );
    return found;
  }

  private releaseAllocatorChunks(): void {
    const { view } = this;
    this.release(view.register('free').data, view.register('limit').data);
    this.releaseChunks(view.register('next-chunk').data);
  }

  private releaseChunks(first: number): number {
    const { view } = this;
    const endOffset = view.layout.constant('cell-chunk.end');
    const nextOffset = view.layout.constant('cell-chunk.next');
    let cells = 0;
    for (let chunk = first; chunk !== 0; chunk = view.data(chunk + nextOffset)) {
      const end = view.data(chunk + endOffset);
      insist(end > chunk, () => `the free chunk at ${chunk} ends at ${end}`);
      cells += this.release(chunk, end);
    }
    return cells;
  }

  private release(from: number, to: number): number {
    for (let cell = from; cell < to; cell += 2) {
      if (!this.has(cell)) {
        throw new Violation(
          `the cell at ${cell} is listed as free twice, or lies in no used segment`,
        );
      }
      this.used[(cell - this.start) >> 1] = 0;
      this.count--;
    }
    return (to - from) / 2;
  }
}
