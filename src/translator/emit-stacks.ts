/** Code for the hardware stack, its dirty flags, hap and the micro-stack. */

import { HapBit } from '../machine/codes.js';
import { OFFSETS, Scalar } from '../machine/state.js';
import { BOTH_DIRTY_FLAGS, D_BLOCK_SHIFT, MICRO_STACK_DEPTH } from '../machine/timing.js';
import type { Path } from './path.js';
import { type Code, i32, i64, ValueType } from './wasm-code.js';
import { loadWord, storeWord, WORD_SHIFT, type WordCode } from './words.js';
import { ABOVE_ANY_SP, WORKSPACE } from './workspace.js';

export function physicalAddress(path: Path, logical: Code): Code {
  return i32.and(i32.add(path.scalar(Scalar.Spbas), logical), path.program.stackWords - 1);
}

export function dBlockOf(path: Path, logical: Code): Code {
  return i32.shrU(physicalAddress(path, logical), D_BLOCK_SHIFT);
}

export function readStack(path: Path, logical: Code): WordCode {
  return loadWord(path, OFFSETS.stack, i32.shl(physicalAddress(path, logical), WORD_SHIFT));
}

export function writeStack(path: Path, logical: Code, word: WordCode): void {
  const address = path.hold(physicalAddress(path, logical));
  storeWord(path, word, OFFSETS.stack, i32.shl(address, WORD_SHIFT));
  path.out.emit(i32.store8(BOTH_DIRTY_FLAGS, OFFSETS.dirtyFlags, i32.shrU(address, D_BLOCK_SHIFT)));
}

export function push(path: Path, word: WordCode): void {
  path.sp = path.sp.plus(-1);
  writeStack(path, path.sp.code, word);
}

export function hapBits(path: Path): Code {
  const isPast = i32.ltS(path.sp.code, path.scalar(Scalar.Sbr));
  return i32.or(path.scalar(Scalar.Hap), i32.select(isPast, HapBit.Stack, 0));
}

/** Whether any hap bit is set, in one comparison. */
export function hapHolds(path: Path, sp = path.sp): Code {
  return i64.ltS(i64.extendS(sp.code), path.slot(WORKSPACE.hapBound, ValueType.I64));
}

/** Must follow any change to sbr or to the latched hap bits. */
export function updateHapBound(path: Path): void {
  const sbr = i64.extendS(path.scalar(Scalar.Sbr));
  const bound = i64.select(path.scalar(Scalar.Hap), ABOVE_ANY_SP, sbr);
  path.setSlot(WORKSPACE.hapBound, bound, ValueType.I64);
}

export function isMicroStackFull(path: Path): Code {
  return i32.eq(path.scalar(Scalar.MicroDepth), MICRO_STACK_DEPTH);
}

/** Gives nothing when it is known not to be. */
export function isMicroStackEmpty(path: Path): Code | undefined {
  return path.returns.length > 0 ? undefined : i32.eqz(path.scalar(Scalar.MicroDepth));
}

export function pushMicro(path: Path, address: Code | number): void {
  const depth = path.scalar(Scalar.MicroDepth);
  path.out.emit(i32.store(address, OFFSETS.microStack, i32.shl(depth, 2)));
  path.setScalar(Scalar.MicroDepth, i32.add(depth, 1));
  path.returns = typeof address === 'number' ? [...path.returns, address] : [];
}

export function peekMicro(path: Path): Code | number {
  const index = i32.shl(path.scalar(Scalar.MicroDepth), 2);
  return path.returns.at(-1) ?? path.hold(i32.load(OFFSETS.microStack - 4, index));
}

export function dropMicro(path: Path): void {
  path.setScalar(Scalar.MicroDepth, i32.sub(path.scalar(Scalar.MicroDepth), 1));
  path.returns = path.returns.slice(0, -1);
}
