/** Which objects are in use, from a walk of every region. The free lists must agree with it. */

import type { MachineView } from '../machine-view.js';
import { typeName } from '../objects.js';
import { insist } from './violation.js';

/** The sizes of some regions or free chunks, by address. */
type Extents = Map<number, number>;

/** An area has one bit for each of its lists. */
const BITS_PER_WORD = 32;

export class ObjectCensus {
  readonly addresses = new Set<number>();

  private readonly freeType: number;
  private readonly colours: readonly number[];

  constructor(private readonly view: MachineView) {
    const { layout } = view;
    this.freeType = layout.constant('type.free');
    this.colours = [view.register('white').type, view.register('black').type];
    const regions = this.walkMainMemory();
    for (const [name, category] of layout.members('category')) {
      const area = layout.constant('table.areas') + category * layout.constant('area.words');
      this.walkArea(area, `the area for ${name}`, regions);
    }
  }

  /** Main memory is a row of regions and free chunks. Gives the regions. */
  private walkMainMemory(): Extents {
    const { view } = this;
    const regionType = view.layout.constant('type.region');
    const regions: Extents = new Map();
    const chunks: Extents = new Map();
    const end = view.variable('heap-end');
    for (let address = view.variable('heap-start'); address < end; ) {
      const size = this.sizeAt(address, end, [regionType, this.freeType]);
      (view.type(address) === regionType ? regions : chunks).set(address, size);
      address += size;
    }
    this.checkLists(view.layout.constant('table.main-area'), 'main memory', chunks);
    return regions;
  }

  /** Takes the area's regions out of `unclaimed`, so that none can be claimed twice. */
  private walkArea(area: number, name: string, unclaimed: Extents): void {
    const { view } = this;
    const chunks: Extents = new Map();
    let words = 0;
    for (const list of ['area.regions', 'area.unswept']) {
      let region = view.slotData(area, list);
      for (; region !== 0; region = view.slotData(region, 'region.next')) {
        insist(
          unclaimed.delete(region),
          () => `${name} lists ${region}, which is no region, or is listed twice`,
        );
        this.walkRegion(area, region, chunks);
        words += view.data(region);
      }
    }
    const recorded = view.slotData(area, 'area.size');
    insist(recorded === words, () => `${name} counts ${recorded} words, but has ${words}`);
    this.checkLists(area, name, chunks);
  }

  private walkRegion(area: number, region: number, chunks: Extents): void {
    const { view } = this;
    const pointer = view.slotData(area, 'area.pointer');
    const limit = view.slotData(area, 'area.limit');
    const end = region + view.data(region) - view.layout.constant('region-trailer-words');
    const types = [this.freeType, ...this.colours];
    for (let address = region + view.layout.constant('region.words'); address < end; ) {
      if (address === pointer && pointer < limit) {
        address = limit;
        continue;
      }
      const size = this.sizeAt(address, end, types);
      if (view.type(address) === this.freeType) chunks.set(address, size);
      else this.addresses.add(address);
      address += size;
    }
  }

  /** The size in a header, which must be of one of the types and end by `end`. */
  private sizeAt(address: number, end: number, types: readonly number[]): number {
    const { view } = this;
    const size = view.data(address);
    const type = view.type(address);
    insist(
      types.includes(type) && size > 0 && size % 2 === 0 && address + size <= end,
      () => `the word at ${address} should be a header, but is ${typeName(view, type)} ${size}`,
    );
    return size;
  }

  /** Every chunk that can hold the links is on the list for its size, and nothing else is. */
  private checkLists(area: number, name: string, chunks: Extents): void {
    const { view } = this;
    const { layout } = view;
    const lists = layout.constant('area.lists');
    const classes = view.slotData(area, 'area.classes');
    const count = Math.min(layout.constant('area.spare') - lists, BITS_PER_WORD);
    for (let list = 0; list < count; list++) {
      const head = area + lists + list;
      insist(
        ((classes >>> list) & 1) === Number(view.data(head) !== 0),
        () => `in ${name}, the bit for list ${list} does not say whether it is empty`,
      );
      this.takeListed(head, list, name, chunks);
    }
    for (const [chunk, size] of chunks) {
      insist(
        size < layout.constant('chunk.words'),
        () => `in ${name}, the free chunk of ${size} words at ${chunk} is on no list`,
      );
    }
  }

  private takeListed(head: number, list: number, name: string, chunks: Extents): void {
    const { view } = this;
    const next = view.layout.constant('chunk.next');
    for (let link = head; view.data(link) !== 0; link = view.data(link) + next) {
      const chunk = view.data(link);
      const size = chunks.get(chunk) ?? 0;
      insist(
        chunks.delete(chunk) && Math.floor(Math.log2(size)) === list,
        () => `in ${name}, list ${list} leads to ${chunk}, which is no free chunk of its size`,
      );
    }
  }
}
