/**
 * The whole state of the machine, in one flat buffer that both engines work on.
 * A word takes two 32-bit slots there: its data, then its tag.
 */

import { createHash } from 'node:crypto';
import { COUNTER_COUNT, Counter } from './codes.js';
import { HostMemoryError } from './fault.js';
import {
  CACHE_LINES,
  D_BLOCK_SHIFT,
  MAX_MEMORY_CELLS,
  MAX_STACK_WORDS,
  MICRO_STACK_DEPTH,
  REGISTER_COUNT,
  STACK_SIZES,
} from './timing.js';

export const WORD_BYTES = 8;
/** Memory is tracked as written or not in pages of `1 << PAGE_SHIFT` words. */
export const PAGE_SHIFT = 11;
export const PAGE_SLOTS = 2 << PAGE_SHIFT;
const HOST_PAGE_BYTES = 65536;

/** The entries of `State.writtenPages`. A write leaves `Written`. */
export const enum PageMark {
  Untouched,
  Written,
  /** Written, but not since a tool copied it and left this mark. The machine cannot tell. */
  Copied,
}

/** Tagged latches, which follow the general registers in `State.registers`. */
export const enum Latch {
  First = 64,
  Second,
  Pc,
}

/** Indices into `State.scalars`. */
export const enum Scalar {
  MicroPc,
  MicroDepth,
  Sp,
  Spbas,
  Sbr,
  Si,
  Di,
  Q,
  Psw,
  Operand,
  /** The byte-code buffer: four 16-bit units, the first in the low half of `CodeLow`. */
  CodeLow,
  CodeHigh,
  /** The latched hap bits. The stack's bit is not latched: it follows sp and sbr. */
  Hap,
  /** Cycles from now until the port is free, a read has delivered, and the code buffer is full. */
  PortWait,
  DataWait,
  CodeWait,
  InterruptPending,
  InterruptMask,
  InInterrupt,
  Idle,
  Halted,
  HaltCode,
  EventStamp,
  EventRandom,
}

/** Indices into `State.totals`, which starts with the counters. */
export const enum Total {
  IdleCycles = 6,
  /** The cycles at which things are due; Infinity for never. */
  TimerDue,
  EventDue,
  /** When the next event would be due without its jitter. */
  EventBeat,
  EventPeriod,
  EventsWaiting,
  OldestEvent,
  /** For each counter, the total at which its 32 bits next overflow. */
  FirstOverflow,
}

const SCALAR_SLOTS = 32;
const TOTAL_SLOTS = 32;
const REGISTER_SLOTS = REGISTER_COUNT + 8;
const D_BLOCKS = MAX_STACK_WORDS >> D_BLOCK_SHIFT;
const PAGES = (2 * MAX_MEMORY_CELLS) >> PAGE_SHIFT;
export const OBSERVER_BYTES = 1024;
const ENGINE_BYTES = 1024 * 1024;

function layOut<Name extends string>(sizes: Record<Name, number>): Readonly<Record<Name, number>> {
  const offsets = { ...sizes };
  let next = 0;
  for (const name of Object.keys(sizes) as Name[]) {
    offsets[name] = next;
    next += sizes[name];
  }
  return offsets;
}

/** The byte offset of each part of the buffer. */
export const OFFSETS = layOut({
  scalars: 4 * SCALAR_SLOTS,
  totals: 8 * TOTAL_SLOTS,
  registers: WORD_BYTES * REGISTER_SLOTS,
  microStack: 4 * MICRO_STACK_DEPTH,
  dirtyFlags: D_BLOCKS,
  cacheTags: 4 * CACHE_LINES,
  stack: WORD_BYTES * MAX_STACK_WORDS,
  writtenPages: PAGES,
  // These two belong to the emulator, not to the machine, and stay out of the hash.
  observer: OBSERVER_BYTES,
  engine: ENGINE_BYTES,
  memory: 0,
});

export interface MachineSize {
  readonly memoryCells: number;
  readonly stackWords: number;
}

export const COUNTER_RANGE = 2 ** 32;

function allocate(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / HOST_PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    throw error instanceof RangeError ? new HostMemoryError(bytes) : error;
  }
}

export class State {
  readonly buffer: WebAssembly.Memory;
  readonly memoryWords: number;
  readonly stackWords: number;

  readonly scalars: Int32Array;
  readonly totals: Float64Array;
  readonly registers: Int32Array;
  readonly microStack: Int32Array;
  readonly dirtyFlags: Uint8Array;
  /** For each line, 1 + the number of the memory line that it holds; 0 when empty. */
  readonly cacheTags: Int32Array;
  readonly stack: Int32Array;
  readonly writtenPages: Uint8Array;
  readonly memory: Int32Array;

  constructor({ memoryCells, stackWords }: MachineSize) {
    if (!Number.isInteger(memoryCells) || memoryCells < 1 || memoryCells > MAX_MEMORY_CELLS) {
      throw new RangeError(`main memory holds 1 to ${MAX_MEMORY_CELLS} cells, not ${memoryCells}`);
    }
    if (!STACK_SIZES.includes(stackWords)) {
      throw new RangeError(`the stack holds ${STACK_SIZES.join(' or ')} words, not ${stackWords}`);
    }
    this.memoryWords = 2 * memoryCells;
    this.stackWords = stackWords;
    this.buffer = allocate(OFFSETS.memory + WORD_BYTES * this.memoryWords);

    const bytes = this.buffer.buffer;
    this.scalars = new Int32Array(bytes, OFFSETS.scalars, SCALAR_SLOTS);
    this.totals = new Float64Array(bytes, OFFSETS.totals, TOTAL_SLOTS);
    this.registers = new Int32Array(bytes, OFFSETS.registers, 2 * REGISTER_SLOTS);
    this.microStack = new Int32Array(bytes, OFFSETS.microStack, MICRO_STACK_DEPTH);
    this.dirtyFlags = new Uint8Array(bytes, OFFSETS.dirtyFlags, stackWords >> D_BLOCK_SHIFT);
    this.cacheTags = new Int32Array(bytes, OFFSETS.cacheTags, CACHE_LINES);
    this.stack = new Int32Array(bytes, OFFSETS.stack, 2 * stackWords);
    this.writtenPages = new Uint8Array(bytes, OFFSETS.writtenPages, PAGES);
    this.memory = new Int32Array(bytes, OFFSETS.memory, 2 * this.memoryWords);

    this.scalars[Scalar.Sbr] = -(2 ** 31);
    this.totals[Total.TimerDue] = Infinity;
    this.totals[Total.EventDue] = Infinity;
    this.totals.fill(COUNTER_RANGE, Total.FirstOverflow, Total.FirstOverflow + COUNTER_COUNT);
  }

  get cycles(): number {
    return this.totals[Counter.Cycles];
  }

  get idleCycles(): number {
    return this.totals[Total.IdleCycles];
  }

  /** Stores a word in main memory, past the port and at no cost in cycles. */
  store(address: number, data: number, tag: number): void {
    this.memory[2 * address] = data;
    this.memory[2 * address + 1] = tag;
    this.writtenPages[address >> PAGE_SHIFT] = 1;
  }

  /** Stores consecutive words, given as pairs of data and tag. */
  storeAll(address: number, words: Int32Array): void {
    const last = address + words.length / 2 - 1;
    this.memory.set(words, 2 * address);
    this.writtenPages.fill(1, address >> PAGE_SHIFT, (last >> PAGE_SHIFT) + 1);
  }

  /** The numbers of the pages that have this mark, in rising order. */
  pagesMarked(mark: PageMark): number[] {
    const pages: number[] = [];
    const marks = Buffer.from(this.buffer.buffer, OFFSETS.writtenPages, PAGES);
    for (let page = marks.indexOf(mark); page >= 0; page = marks.indexOf(mark, page + 1)) {
      pages.push(page);
    }
    return pages;
  }

  /** The numbers of the pages that have ever been written, in rising order. */
  pagesInUse(): number[] {
    const pages = [...this.pagesMarked(PageMark.Written), ...this.pagesMarked(PageMark.Copied)];
    return pages.sort((x, y) => x - y);
  }

  /** A live view of a page. The last one may be short. */
  page(page: number): Int32Array {
    return this.memory.subarray(page * PAGE_SLOTS, (page + 1) * PAGE_SLOTS);
  }

  hash(): string {
    const hash = createHash('sha256');
    const pages = this.pagesInUse();
    const marks = new Uint8Array(PAGES);
    for (const page of pages) marks[page] = PageMark.Written;
    hash.update(new Uint8Array(this.buffer.buffer, 0, OFFSETS.writtenPages)).update(marks);
    for (const page of pages) hash.update(this.page(page));
    return hash.digest('hex').slice(0, 32);
  }
}
