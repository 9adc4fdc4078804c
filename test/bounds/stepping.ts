/** Measures sections on the machine itself, with no help from the analysis. */

import { Condition, Sequence } from '../../src/machine/codes.js';
import { Scalar } from '../../src/machine/state.js';
import { isConditional, mayDispatch, targetOf } from '../../src/machine/usage.js';

function wasCheck(instruction, address, next) {
  if (instruction.sequence === Sequence.Idle) return true;
  if (isConditional(instruction) && instruction.condition === Condition.Hap) return true;
  const jumped =
    instruction.condition !== Condition.Never && next === targetOf(instruction, address);
  return mayDispatch(instruction) && !jumped;
}

/** Steps a machine with its cache kept empty. Idling and interrupt handlers do not count. */
export function longestRunSection(machine, isDone) {
  const { state, program } = machine;
  const { scalars } = state;
  let longest = 0;
  let section = -Infinity;
  while (!isDone()) {
    const [address, inHandler] = [scalars[Scalar.MicroPc], scalars[Scalar.InInterrupt]];
    const before = state.cycles - state.idleCycles;
    state.cacheTags.fill(0);
    machine.step();
    const cycles = state.cycles - state.idleCycles - before;
    if (cycles === 0 || inHandler || scalars[Scalar.InInterrupt]) continue;
    if (wasCheck(program[address], address, scalars[Scalar.MicroPc])) {
      longest = Math.max(longest, section);
      section = 0;
    }
    section += cycles;
  }
  return longest;
}
