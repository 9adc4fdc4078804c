/**
 * Which cells are free. Unlike the audit, it may look between any two microinstructions, so it
 * takes the lists as it finds them and passes over what makes no sense. It is good until the
 * machine next runs.
 */

import type { MachineView } from './machine-view.js';

/** From an address up to, but not including, another. */
export type Run = readonly [from: number, to: number];

export class FreeCells {
  readonly start: number;
  readonly end: number;
  readonly segmentWords: number;

  private readonly listed = new Set<number>();
  private readonly known = new Map<number, Run[]>();

  constructor(private readonly view: MachineView) {
    const { memoryWords } = view.state;
    this.start = Math.max(0, view.variable('cells-start'));
    this.end = Math.min(memoryWords, view.variable('cells-end'));
    this.segmentWords = view.layout.constant('segment-words');
    for (const list of ['swept-segments', 'unswept-segments']) {
      let segment = view.variable(list);
      while (this.contains(segment) && !this.listed.has(segment)) {
        this.listed.add(segment);
        segment = view.slotData(segment, 'segment.next');
      }
    }
  }

  contains(address: number): boolean {
    return address >= this.start && address < this.end;
  }

  has(address: number): boolean {
    if (!this.contains(address)) return false;
    return this.runsIn(this.segmentOf(address)).some(
      ([from, to]) => address >= from && address < to,
    );
  }

  runsIn(segment: number): Run[] {
    const runs = this.known.get(segment) ?? this.findRuns(segment);
    this.known.set(segment, runs);
    return runs;
  }

  private segmentOf(address: number): number {
    return address - ((address - this.start) % this.segmentWords);
  }

  private findRuns(segment: number): Run[] {
    const { view } = this;
    const end = segment + this.segmentWords;
    if (segment >= view.variable('unused-segment')) return [[segment, end]];
    if (this.listed.has(segment)) {
      const summary = view.slotData(segment, 'segment.summary');
      return this.chunksFrom(segment + view.layout.field('summary.first', summary), segment);
    }
    const [free, limit] = [view.register('free').data, view.register('limit').data];
    const atHand: Run[] = free > segment && free < limit && limit <= end ? [[free, limit]] : [];
    return [...atHand, ...this.chunksFrom(view.register('next-chunk').data, segment)];
  }

  private chunksFrom(first: number, segment: number): Run[] {
    const { view, segmentWords } = this;
    const end = segment + segmentWords;
    const [endOffset, nextOffset] = ['end', 'next'].map((name) =>
      view.layout.constant(`cell-chunk.${name}`),
    );
    const runs: Run[] = [];
    for (let chunk = first; chunk > segment && chunk < end && runs.length < segmentWords; ) {
      runs.push([chunk, Math.min(end, view.data(chunk + endOffset))]);
      chunk = view.data(chunk + nextOffset);
    }
    return runs;
  }
}
