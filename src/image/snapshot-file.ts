/** The stored form of a snapshot: an image, the state of a machine that runs it, and its host's. */

import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { COUNTER_COUNT, Counter } from '../machine/codes.js';
import {
  COUNTER_RANGE,
  type MachineSize,
  PAGE_SHIFT,
  PageMark,
  Scalar,
  State,
  Total,
} from '../machine/state.js';
import { MAX_MEMORY_CELLS, MICRO_STACK_DEPTH, STACK_SIZES } from '../machine/timing.js';
import { Malformed, seal, unseal } from './container.js';
import type { Image } from './image.js';
import { decodeImage, encodeImage } from './image-file.js';
import { integer, jsonSection, objectOf, parseSection, type Shape } from './shapes.js';

/** The parts of the state apart from main memory, in the order of their sections. */
const PARTS = [
  'scalars',
  'totals',
  'registers',
  'microStack',
  'dirtyFlags',
  'cacheTags',
  'stack',
] as const;
const SECTION_COUNT = 4 + PARTS.length;
/** Each page is its number, the length of what follows, and its words, deflated. */
const PAGE_HEADER_BYTES = 8;
const FASTEST = { level: 1 };
const LONGEST_WAIT = 64;
const LARGEST_TAG = 0xff;

const SIZE = objectOf<MachineSize>({
  memoryCells: integer(1, MAX_MEMORY_CELLS),
  stackWords: integer(),
});

interface Snapshot<Host> {
  readonly image: Image;
  readonly state: State;
  /** What stands behind the front-end processor, as JSON. */
  readonly host: Host;
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function memorySection(state: State): Uint8Array {
  return Buffer.concat(
    state.pagesInUse().flatMap((page) => {
      // A copy, since the result is a slice of a buffer that may be far larger.
      const words = Buffer.from(deflateRawSync(bytesOf(state.page(page)), FASTEST));
      return [bytesOf(Uint32Array.of(page, words.length)), words];
    }),
  );
}

export function encodeSnapshot<Host>({ image, state, host }: Snapshot<Host>): Uint8Array {
  return seal('snapshot', [
    encodeImage(image),
    jsonSection({ memoryCells: state.memoryWords / 2, stackWords: state.stackWords }),
    jsonSection(host),
    ...PARTS.map((part) => deflateRawSync(bytesOf(state[part]), FASTEST)),
    memorySection(state),
  ]);
}

/** Inflates no more than the target holds, whatever the data claims. */
function fill(target: ArrayBufferView, deflated: Buffer, what: string): void {
  let bytes: Buffer | undefined;
  try {
    bytes = inflateRawSync(deflated, { maxOutputLength: target.byteLength });
  } catch {
    bytes = undefined;
  }
  if (bytes?.length !== target.byteLength) throw new Malformed(`${what} cannot be unpacked`);
  bytesOf(target).set(bytes);
}

function checkTags(words: Int32Array, what: string): void {
  for (let slot = 1; slot < words.length; slot += 2) {
    if (words[slot] >>> 0 > LARGEST_TAG) throw new Malformed(`a tag in ${what} is too wide`);
  }
}

function fillMemory(state: State, section: Buffer): void {
  for (let at = 0, last = -1; at < section.length; ) {
    const start = at + PAGE_HEADER_BYTES;
    if (start > section.length) throw new Malformed('main memory ends within a page');
    const page = section.readUInt32LE(at);
    if (page <= last || page * 2 ** PAGE_SHIFT >= state.memoryWords) {
      throw new Malformed(`page ${page} is out of order, or outside main memory`);
    }
    at = start + section.readUInt32LE(at + 4);
    fill(state.page(page), section.subarray(start, at), `page ${page}`);
    checkTags(state.page(page), 'main memory');
    state.writtenPages[page] = PageMark.Written;
    last = page;
  }
}

/** The engines rely on these, and would run wild or for ever without them. */
function isPossible({ scalars, totals, cycles }: State): boolean {
  const within = (value: number, least: number, most: number): boolean =>
    Number.isSafeInteger(value) && value >= least && value <= most;
  const waits = [Scalar.PortWait, Scalar.DataWait, Scalar.CodeWait].map((each) => scalars[each]);
  const isComing = (due: number): boolean =>
    due === Infinity || within(due, cycles - LONGEST_WAIT, Infinity);
  const counterIsSound = (counter: number): boolean =>
    within(totals[counter], 0, Infinity) &&
    within(totals[Total.FirstOverflow + counter] - totals[counter], -COUNTER_RANGE, COUNTER_RANGE);
  const period = totals[Total.EventPeriod];
  const eventsAreSound =
    totals[Total.EventDue] === Infinity ||
    (within(period, 1, Infinity) && isComing(totals[Total.EventBeat] + period));
  return (
    within(scalars[Scalar.MicroDepth], 0, MICRO_STACK_DEPTH) &&
    [Scalar.Idle, Scalar.InInterrupt].every((flag) => within(scalars[flag], 0, 1)) &&
    waits.every((wait) => within(wait, 0, LONGEST_WAIT)) &&
    Array.from({ length: COUNTER_COUNT }, (_, counter) => counter).every(counterIsSound) &&
    within(totals[Total.IdleCycles], 0, totals[Counter.Cycles]) &&
    [Total.TimerDue, Total.EventDue].every((due) => isComing(totals[due])) &&
    eventsAreSound
  );
}

function stateOf(sizeSection: Buffer, sections: readonly Buffer[]): State {
  const size = parseSection(sizeSection, SIZE, "the machine's size");
  if (!STACK_SIZES.includes(size.stackWords)) throw new Malformed('no stack has that size');
  const state = new State(size);
  for (const [index, part] of PARTS.entries()) fill(state[part], sections[index], `its ${part}`);
  checkTags(state.registers, 'the registers');
  checkTags(state.stack, 'the stack');
  if (!isPossible(state)) throw new Malformed('no machine could be in that state');
  fillMemory(state, sections[PARTS.length]);
  return state;
}

/** `path` is for errors. */
export function decodeSnapshot<Host>(
  bytes: Uint8Array,
  path: string,
  hostShape: Shape<Host>,
): Snapshot<Host> {
  return unseal('snapshot', bytes, path, (sections) => {
    if (sections.length !== SECTION_COUNT)
      throw new Malformed(`it needs ${SECTION_COUNT} sections`);
    const [image, size, host, ...rest] = sections;
    return {
      image: decodeImage(image, `the image in ${path}`),
      host: parseSection(host, hostShape, 'the host'),
      state: stateOf(size, rest),
    };
  });
}

/** Into a state of the same size that has not yet run. */
export function copyState(from: State, to: State): void {
  for (const part of PARTS) to[part].set(from[part]);
  for (const page of to.pagesInUse()) to.page(page).fill(0);
  for (const page of from.pagesInUse()) to.page(page).set(from.page(page));
  to.writtenPages.set(from.writtenPages);
}
