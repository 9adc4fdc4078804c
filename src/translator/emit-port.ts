/** Code for the passing of time, the memory port, the cache and the byte-code buffer. */

import { Latch, OFFSETS, PAGE_SHIFT, Scalar, WORD_BYTES } from '../machine/state.js';
import {
  CACHE_LINE_SHIFT,
  CACHE_LINES,
  READ_HIT_WAIT,
  READ_MISS_WAIT,
  REFRESH_CYCLES,
  WRITE_WAIT,
} from '../machine/timing.js';
import { type Path, Sum } from './path.js';
import { after, exactly, LONGEST_PORT_WAIT, LONGEST_READ, OVER, type Range } from './waits.js';
import { type Code, i32, local } from './wasm-code.js';
import { loadWord, storeWord, WORD_SHIFT, type WordCode, writeRegister } from './words.js';
import { Count, scalarOffset, WORKSPACE } from './workspace.js';

const CODE_BUFFER = scalarOffset(Scalar.CodeLow);
const LAST_UNIT = 3;
const SHORTEST_READ = 1 + READ_HIT_WAIT;

function later(x: Code, y: Code): Code {
  return i32.select(i32.gtS(x, y), x, y);
}

function afterRefresh(path: Path, time: Code): Code {
  const held = path.hold(time);
  return i32.add(held, i32.load8(WORKSPACE.refreshDelays, held));
}

function moveTime(path: Path, time: Sum, cycles: Range): void {
  path.time = time;
  path.waits = after(path.waits, cycles);
  path.sinceTimeCheck += cycles.most;
}

export function elapse(path: Path, cycles: number): void {
  moveTime(path, path.time.plus(cycles), exactly(cycles));
}

function stallUntil(path: Path, ready: Code, { least, most }: Range): void {
  if (least === most) {
    elapse(path, most);
    return;
  }
  const time = least >= 0 ? ready : path.hold(later(path.time.code, ready));
  moveTime(path, new Sum(time), { least: Math.max(0, least), most });
}

/** Stalls until a read has delivered, or until the code buffer is full. */
export function waitFor(path: Path, what: 'data' | 'code'): void {
  if (path.waits[what].most <= 0) return;
  const ready = path.slot(what === 'data' ? WORKSPACE.dataReady : WORKSPACE.codeReady);
  stallUntil(path, ready, path.waits[what]);
  const port = path.waits.lastAccess === what ? OVER : path.waits.port;
  path.waits = { ...path.waits, port, [what]: OVER };
}

/** Stalls until an access can start. No other wait outlasts that. */
export function waitForPort(path: Path): void {
  if (path.waits.port.most > 0) stallUntil(path, path.portFree, path.waits.port);
  const start = path.hold(afterRefresh(path, path.time.code));
  moveTime(path, new Sum(start), { least: 0, most: REFRESH_CYCLES });
  path.waits = { port: OVER, data: OVER, code: OVER };
}

/** Gives the time at which a read that starts at `start` delivers, and fills its line. */
function lookUp(path: Path, address: Code, start: Code): Code {
  const { out } = path;
  const line = path.hold(i32.shrU(address, CACHE_LINE_SHIFT));
  const index = path.hold(i32.shl(i32.and(line, CACHE_LINES - 1), 2));
  const ready = path.variable(i32.add(start, SHORTEST_READ));
  out.when(i32.ne(i32.load(OFFSETS.cacheTags, index), i32.add(line, 1)), () => {
    out.emit(
      i32.store(i32.add(line, 1), OFFSETS.cacheTags, index),
      i32.store(i32.add(i32.load(WORKSPACE.misses), 1), WORKSPACE.misses),
      local.set(ready, i32.add(local.get(ready), READ_MISS_WAIT - READ_HIT_WAIT)),
    );
  });
  return local.get(ready);
}

export function isOutsideMemory(path: Path, address: Code): Code {
  return i32.geU(address, path.program.memoryWords);
}

export function read(path: Path, address: Code): void {
  const index = path.hold(i32.shl(address, WORD_SHIFT));
  writeRegister(path, Latch.First, loadWord(path, OFFSETS.memory, index));
  writeRegister(path, Latch.Second, loadWord(path, OFFSETS.memory, i32.xor(index, WORD_BYTES)));
  path.count(Count.CacheLookUps);
  path.portFree = lookUp(path, address, path.time.code);
  path.setSlot(WORKSPACE.dataReady, path.portFree);
  const wait = { least: SHORTEST_READ, most: LONGEST_READ };
  path.waits = { ...path.waits, port: wait, data: wait, lastAccess: 'data' };
}

/** Writes a word and, if it is given, the other word of the cell. */
export function write(path: Path, address: Code, word: WordCode, other?: WordCode): void {
  const index = path.hold(i32.shl(address, WORD_SHIFT));
  storeWord(path, word, OFFSETS.memory, index);
  if (other) storeWord(path, other, OFFSETS.memory, i32.xor(index, WORD_BYTES));
  path.out.emit(i32.store8(1, OFFSETS.writtenPages, i32.shrU(address, PAGE_SHIFT)));
  path.portFree = path.time.plus(1 + WRITE_WAIT).code;
  path.waits = { ...path.waits, port: exactly(1 + WRITE_WAIT), lastAccess: undefined };
}

/** Loads the code buffer, and gives the time at which it is full. */
function fetchCode(path: Path): Code {
  const cellAddress = path.hold(i32.shl(i32.shrU(path.pc.code, 2), 1));
  const address = path.hold(i32.select(isOutsideMemory(path, cellAddress), 0, cellAddress));
  const index = path.hold(i32.shl(address, WORD_SHIFT));
  path.out.emit(
    i32.store(i32.load(OFFSETS.memory, index), scalarOffset(Scalar.CodeLow)),
    i32.store(i32.load(OFFSETS.memory + WORD_BYTES, index), scalarOffset(Scalar.CodeHigh)),
  );
  const now = path.time.code;
  const free = path.waits.port.most > 0 ? later(now, path.portFree) : now;
  return lookUp(path, address, afterRefresh(path, free));
}

function longestRefill({ waits }: Path): number {
  const longest = Math.max(0, waits.port.most) + REFRESH_CYCLES + LONGEST_READ;
  return Math.min(longest, LONGEST_PORT_WAIT);
}

export function refillCode(path: Path): void {
  const wait = { least: SHORTEST_READ, most: longestRefill(path) };
  path.count(Count.CacheLookUps);
  path.portFree = fetchCode(path);
  path.setSlot(WORKSPACE.codeReady, path.portFree);
  path.waits = { ...path.waits, port: wait, code: wait, lastAccess: 'code' };
}

function unitIndex(path: Path): Code {
  return i32.shl(i32.and(path.pc.code, LAST_UNIT), 1);
}

export function peekUnit(path: Path): Code {
  return path.hold(i32.load16(CODE_BUFFER, unitIndex(path)));
}

export function peekOperand(path: Path): Code {
  return path.hold(i32.load8(CODE_BUFFER, unitIndex(path)));
}

export function peekOpcode(path: Path): Code {
  return path.hold(i32.load8(CODE_BUFFER + 1, unitIndex(path)));
}

export function advanceCode(path: Path): void {
  const { out } = path;
  path.pc = path.pc.plus(1);
  const portFree = path.variable(path.portFree);
  out.when(i32.eqz(i32.and(path.pc.code, LAST_UNIT)), () => {
    path.countNow(Count.CacheLookUps);
    const ready = fetchCode(path);
    out.emit(local.set(portFree, ready), i32.store(ready, WORKSPACE.codeReady));
  });
  path.portFree = local.get(portFree);
  path.forgetSlot(WORKSPACE.codeReady);
  const wait = { least: -Infinity, most: longestRefill(path) };
  path.waits = { port: wait, data: path.waits.data, code: wait };
}
