/** Which parts of the machine a microinstruction uses, and which combinations it may not ask for. */

import {
  Alu,
  type Condition,
  MemoryOp,
  Operand,
  Sequence,
  SMALL_CONSTANT_BASE,
  SMALL_CONSTANT_ZERO,
} from './codes.js';
import type { Microinstruction } from './fields.js';
import {
  ALU_OPERATIONS,
  CONDITIONS,
  MEMORY_OPERATIONS,
  OPERANDS,
  SEQUENCES,
  TAG_OPERATIONS,
} from './mnemonics.js';
import { CONTROL_PAGE_WORDS, REGISTER_COUNT } from './timing.js';

const MAX_SWITCH_BITS = 8;
const PSW_BRANCH_BITS = 0b1111;

export function isStackOperand(code: number): boolean {
  return code >= Operand.Stack && code <= Operand.StackAtIndex;
}

function isMemoryData(code: number): boolean {
  return code === Operand.First || code === Operand.Second;
}

function takesUnit(code: number): boolean {
  return code === Operand.NextUnit || code === Operand.NextOperand;
}

/** The value of a source that is fixed by the microinstruction itself. Its tag is 0. */
export function constantSource(instruction: Microinstruction, code: number): number | undefined {
  const wide = instruction.k * CONTROL_PAGE_WORDS + instruction.target;
  switch (code) {
    case Operand.None:
      return 0;
    case Operand.K:
      return instruction.k;
    case Operand.Wide:
      return wide;
    case Operand.High:
      return wide << 8;
    case Operand.Bit:
      return 1 << instruction.k;
    default:
      return code >= SMALL_CONSTANT_BASE ? code - SMALL_CONSTANT_ZERO : undefined;
  }
}

/** Whether the condition field holds a condition, rather than a mask, a width or nothing. */
export function isConditional({ sequence }: Microinstruction): boolean {
  return sequence <= Sequence.TrapOrDispatch;
}

export function mayDispatch({ sequence }: Microinstruction): boolean {
  return sequence === Sequence.JumpOrDispatch || sequence === Sequence.TrapOrDispatch;
}

export function mayTrap({ sequence }: Microinstruction): boolean {
  return sequence === Sequence.Trap || sequence === Sequence.TrapOrDispatch;
}

export function targetOf(instruction: Microinstruction, address: number): number {
  return address - (address % CONTROL_PAGE_WORDS) + instruction.target;
}

/** Whether it must wait for the last read to deliver. */
export function usesMemoryData({ a, b, d }: Microinstruction): boolean {
  return isMemoryData(a) || isMemoryData(b) || isMemoryData(d);
}

/** Whether its operands must wait for the byte-code buffer to fill. */
export function usesCodeBuffer({ a, b, d }: Microinstruction): boolean {
  return takesUnit(a) || takesUnit(b) || d === Operand.Pc;
}

/** Says why the hardware cannot run a microinstruction, or nothing if it can. */
export function whyIllegal(instruction: Microinstruction): string | undefined {
  return spareCode(instruction) ?? conflict(instruction);
}

function isSource(code: number): boolean {
  const special = code >= REGISTER_COUNT && code < SMALL_CONSTANT_BASE;
  return !special || OPERANDS[code as Operand]?.source !== undefined;
}

function isDestination(code: number): boolean {
  return code < REGISTER_COUNT || OPERANDS[code as Operand]?.destination !== undefined;
}

function spareCode(instruction: Microinstruction): string | undefined {
  const { a, b, d, alu, tagOp, memory, sequence, condition } = instruction;
  if (!isSource(a)) return `operand ${a} is not a source`;
  if (!isSource(b)) return `operand ${b} is not a source`;
  if (!isDestination(d)) return `operand ${d} is not a destination`;
  if (!ALU_OPERATIONS[alu]) return `ALU code ${alu} is spare`;
  if (!TAG_OPERATIONS[tagOp]) return `tag code ${tagOp} is spare`;
  if (!MEMORY_OPERATIONS[memory]) return `memory code ${memory} is spare`;
  if (!SEQUENCES[sequence]) return `sequencer code ${sequence} is spare`;
  if (isConditional(instruction) && !CONDITIONS[condition as Condition]) {
    return `condition code ${condition} is spare`;
  }
  const onPsw = sequence === Sequence.SwitchPsw || sequence === Sequence.CallPsw;
  if (onPsw && (condition === 0 || condition > PSW_BRANCH_BITS)) {
    return 'a psw branch must mask some of bits 3-0';
  }
  if (sequence === Sequence.Switch && condition > MAX_SWITCH_BITS) {
    return `a switch takes at most ${MAX_SWITCH_BITS} bits`;
  }
  return undefined;
}

function usesMicroStack({ sequence }: Microinstruction): boolean {
  return (
    sequence === Sequence.Call ||
    sequence === Sequence.Return ||
    sequence === Sequence.JumpOrReturn ||
    sequence === Sequence.CallPsw ||
    sequence === Sequence.Resume
  );
}

function count(...uses: boolean[]): number {
  return uses.filter(Boolean).length;
}

function conflict(instruction: Microinstruction): string | undefined {
  const { a, b, d, alu, pushB, memory } = instruction;
  const dispatches = mayDispatch(instruction);
  if (isStackOperand(a) && isStackOperand(b)) return 'it reads the stack twice';
  if (isStackOperand(d) && pushB) return 'it writes the stack twice';
  if (count(takesUnit(a), takesUnit(b), d === Operand.Pc, dispatches) > 1) {
    return 'it uses the byte-code buffer twice';
  }
  const microStackUses = count(
    a === Operand.MicroStack,
    b === Operand.MicroStack,
    d === Operand.MicroStack || d === Operand.MicroDepth,
    usesMicroStack(instruction),
  );
  if (microStackUses > 1) return 'it uses the micro-stack twice';
  const reads = memory === MemoryOp.Read || memory === MemoryOp.ReadResult;
  if (reads && isMemoryData(d)) return 'it loads the memory data twice';
  const isPort = alu === Alu.Input || alu === Alu.Output;
  const usesMemoryPort = memory !== MemoryOp.None || usesCodeBuffer(instruction);
  if (usesMemoryPort && (isPort || ALU_OPERATIONS[alu].cycles > 1)) {
    return `${ALU_OPERATIONS[alu].name} cannot share a microinstruction with the memory port`;
  }
  if (isPort && mayTrap(instruction)) return 'a trap cannot undo the use of a device';
  return undefined;
}
