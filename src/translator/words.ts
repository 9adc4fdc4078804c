/** Tagged words in translated code. They are always loaded and stored whole, as an i64. */

import { OFFSETS, WORD_BYTES } from '../machine/state.js';
import type { Path } from './path.js';
import { type Code, type Input, i32, i64, ValueType } from './wasm-code.js';

export const WORD_SHIFT = Math.log2(WORD_BYTES);

/** Three views of one word. The host's compiler drops those that go unused. */
export interface WordCode {
  readonly data: Code;
  readonly tag: Code;
  readonly whole: Code;
}

export function highHalf(whole: Code): Code {
  return i32.wrap(i64.shrU(whole, 32));
}

export function joinHalves(high: Code, low: Code): Code {
  return i64.or(i64.shl(i64.extendU(high), 32), i64.extendU(low));
}

export function wordOf(data: Input, tag: Input = 0): WordCode {
  return { data: i32.of(data), tag: i32.of(tag), whole: joinHalves(i32.of(tag), i32.of(data)) };
}

export function loadWord(path: Path, offset: number, index: Input = 0): WordCode {
  const whole = path.hold(i64.load(offset, index), ValueType.I64);
  return { data: i32.wrap(whole), tag: highHalf(whole), whole };
}

export function storeWord(path: Path, word: WordCode, offset: number, index: Input = 0): void {
  path.out.emit(i64.store(word.whole, offset, index));
}

export function readRegister(path: Path, index: number): WordCode {
  const word = path.registers.get(index) ?? loadWord(path, OFFSETS.registers + WORD_BYTES * index);
  path.registers.set(index, word);
  return word;
}

export function writeRegister(path: Path, index: number, word: WordCode): void {
  storeWord(path, word, OFFSETS.registers + WORD_BYTES * index);
  path.registers.set(index, word);
}
