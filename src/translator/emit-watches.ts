/** Tests for whether a microinstruction concerns a guarded listener or a watch. */

import { MemoryOp, Operand } from '../machine/codes.js';
import type { Predecoded } from '../machine/control-store.js';
import { Gate, type Range } from '../machine/observer.js';
import { OFFSETS, Scalar } from '../machine/state.js';
import { isStackOperand } from '../machine/usage.js';
import { peek, stackAddress } from './emit-operands.js';
import { isOutsideMemory } from './emit-port.js';
import { physicalAddress, readStack } from './emit-stacks.js';
import type { Path } from './path.js';
import { type Code, f64, i32 } from './wasm-code.js';
import { WORD_SHIFT } from './words.js';

function isWithin(path: Path, instruction: Predecoded, range: Range): Code {
  const { operand, offset, least, most } = range;
  let value = peek(path, instruction, operand).data;
  if (offset !== undefined && operand === Operand.Sp) {
    value = readStack(path, i32.add(value, offset)).data;
  } else if (offset !== undefined) {
    const address = path.hold(i32.add(value, offset));
    const inside = i32.select(isOutsideMemory(path, address), 0, address);
    value = i32.load(OFFSETS.memory, i32.shl(inside, WORD_SHIFT));
  }
  return i32.geU((most - least) | 0, i32.sub(value, least));
}

function holds(path: Path, instruction: Predecoded, term: Range | Gate): Code {
  if (!(term instanceof Gate)) return isWithin(path, instruction, term);
  return i32.truncateF64(f64.load(OFFSETS.observer + 8 * term.slot));
}

/** One test for each listener at the address. */
export function listenerTests(path: Path, address: number): Code[] {
  const instruction = path.program.instructions[address];
  return path.program
    .guardsAt(address)
    .map((guard = []) =>
      guard.reduce((all, term) => i32.and(all, holds(path, instruction, term)), i32.of(1)),
    );
}

export function memoryWatchTests(path: Path, { memory }: Predecoded, address: Code): Code[] {
  if (memory !== MemoryOp.Write && memory !== MemoryOp.WriteCell) {
    return path.program.watchedReads.map((watched) => i32.eq(i32.or(address, 1), watched | 1));
  }
  const either = Number(memory === MemoryOp.WriteCell);
  return path.program
    .watched('memory')
    .map((watched) => i32.eq(i32.or(address, either), watched | either));
}

/** Must come before the microinstruction's effects. Its write follows its pop. */
export function stackWatchTests(path: Path, { a, b, d, k, pushB }: Predecoded): Code[] {
  const watched = path.program.watched('stack');
  if (watched.length === 0 || !(pushB || isStackOperand(d))) return [];
  const target = pushB ? Operand.Stack : d;
  const followsSp = target !== Operand.StackWalk && target !== Operand.StackAtIndex;
  const pops = followsSp && (a === Operand.Stack || b === Operand.Stack);
  const shift = Number(pops) - Number(target === Operand.Stack);
  const logical = i32.add(stackAddress(path, target, k, Scalar.Di), shift);
  const address = path.hold(physicalAddress(path, logical));
  return watched.map((each) => i32.eq(address, each));
}
