/** Where control can go from a microinstruction, as far as its bits tell. */

import { Alu, Condition, Port, Sequence } from '../machine/codes.js';
import type { Microinstruction } from '../machine/fields.js';
import { TAG_TYPE } from '../machine/timing.js';
import { constantSource, isConditional, targetOf } from '../machine/usage.js';

/** A dispatch, a computed jump, `resume` and a halt go nowhere that can be told. */
export interface Exits {
  /** Whether it may go straight on to the next microinstruction. */
  readonly next: boolean;
  readonly jumps: readonly number[];
  /** Each comes back to the next microinstruction. */
  readonly calls: readonly number[];
  readonly returns: boolean;
}

const NOWHERE: Exits = { next: false, jumps: [], calls: [], returns: false };

export function halts(instruction: Microinstruction): boolean {
  return instruction.alu === Alu.Output && constantSource(instruction, instruction.a) === Port.Halt;
}

/** Whether the sequencer uses the target field. */
export function branchesToTarget(instruction: Microinstruction): boolean {
  const { sequence, condition, negate } = instruction;
  if (!isConditional(instruction)) return sequence <= Sequence.Switch;
  return sequence !== Sequence.Return && (condition !== Condition.Never || negate === 1);
}

/** The bits that a multi-way branch may add to its target. */
function caseBits({ sequence, condition }: Microinstruction): number {
  if (sequence === Sequence.SwitchType) return TAG_TYPE;
  if (sequence === Sequence.Switch) return (1 << Math.min(condition, 8)) - 1;
  return condition && condition / (condition & -condition);
}

function conditionalExits(instruction: Microinstruction, target: number): Exits {
  const { sequence, condition, negate } = instruction;
  const mayHold = condition !== Condition.Never || negate === 1;
  const mayFail = condition !== Condition.Never || negate === 0;
  const targets = mayHold ? [target] : [];
  switch (sequence) {
    case Sequence.Call:
      return { ...NOWHERE, next: mayFail, calls: targets };
    case Sequence.Return:
      return { ...NOWHERE, next: mayFail, returns: mayHold };
    case Sequence.JumpOrReturn:
      return { ...NOWHERE, jumps: targets, returns: mayFail };
    case Sequence.JumpOrDispatch:
    case Sequence.TrapOrDispatch:
      return { ...NOWHERE, jumps: targets };
    default:
      return { ...NOWHERE, next: mayFail, jumps: targets };
  }
}

/** A multi-way branch is trusted to stay within `tableSize`, where that is known. */
export function exitsOf(
  instruction: Microinstruction,
  address: number,
  tableSize: number = Infinity,
): Exits {
  if (halts(instruction)) return NOWHERE;
  const target = targetOf(instruction, address);
  if (isConditional(instruction)) return conditionalExits(instruction, target);
  if (!branchesToTarget(instruction)) {
    return { ...NOWHERE, next: instruction.sequence === Sequence.Idle };
  }
  const bits = caseBits(instruction);
  const cases = Array.from({ length: Math.min(bits + 1, tableSize) }, (_, index) => index)
    .filter((index) => (index & ~bits) === 0)
    .map((index) => target + index);
  const isCall = instruction.sequence === Sequence.CallPsw;
  return isCall ? { ...NOWHERE, calls: cases } : { ...NOWHERE, jumps: cases };
}

/** Whether the next microinstruction may run after this one, at once or after a call. */
export function runsOn(instruction: Microinstruction): boolean {
  const { next, calls } = exitsOf(instruction, 0, 1);
  return next || calls.length > 0;
}
