/** Code that chooses the next microinstruction. */

import { Operand, Sequence } from '../machine/codes.js';
import type { Microinstruction } from '../machine/fields.js';
import { Scalar } from '../machine/state.js';
import { mayDispatch, targetOf } from '../machine/usage.js';
import type { DatapathCode } from './emit-alu.js';
import { typeOf } from './emit-conditions.js';
import { dispatchFaults, lacksEntry, opcodeEntry } from './emit-dispatch.js';
import {
  dropMicro,
  isMicroStackEmpty,
  isMicroStackFull,
  peekMicro,
  pushMicro,
} from './emit-stacks.js';
import type { Path } from './path.js';
import { type Code, type Input, i32 } from './wasm-code.js';

export function dispatches(instruction: Microinstruction, taken: boolean): boolean {
  return mayDispatch(instruction) && !taken;
}

function calls({ sequence }: Microinstruction, taken: boolean): boolean {
  return sequence === Sequence.CallPsw || (sequence === Sequence.Call && taken);
}

function returns({ sequence }: Microinstruction, taken: boolean): boolean {
  return sequence === (taken ? Sequence.Return : Sequence.JumpOrReturn);
}

function spChange({ a, b, d, pushB }: Microinstruction): number {
  const pops = a === Operand.Stack || b === Operand.Stack;
  const pushes = d === Operand.Stack || pushB === 1;
  return Number(pops) - Number(pushes);
}

function opcodeIn({ result }: DatapathCode): Code {
  return i32.and(result.data, 0xff);
}

/** Tests for the faults that the sequencer would meet. They come before any effect. */
export function sequencerFaults(
  path: Path,
  instruction: Microinstruction,
  datapath: DatapathCode,
  taken: boolean,
): Array<Code | undefined> {
  if (dispatches(instruction, taken)) return dispatchFaults(path, spChange(instruction));
  if (calls(instruction, taken)) return [isMicroStackFull(path)];
  if (returns(instruction, taken)) return [isMicroStackEmpty(path)];
  return instruction.sequence === Sequence.Redispatch ? [lacksEntry(opcodeIn(datapath))] : [];
}

function pswCase(path: Path, mask: number): Code {
  return i32.shrU(i32.and(path.scalar(Scalar.Psw), mask), Math.log2(mask & -mask));
}

/** For any way on but a dispatch. It is a number if it is known at translation time. */
export function nextAddress(
  path: Path,
  address: number,
  datapath: DatapathCode,
  taken: boolean,
): Input {
  const instruction = path.program.instructions[address];
  const target = targetOf(instruction, address);
  if (calls(instruction, taken)) pushMicro(path, address + 1);
  if (returns(instruction, taken)) {
    const returnAddress = peekMicro(path);
    dropMicro(path);
    return returnAddress;
  }
  switch (instruction.sequence) {
    case Sequence.SwitchType:
      return i32.add(typeOf(datapath.a), target);
    case Sequence.SwitchPsw:
    case Sequence.CallPsw:
      return i32.add(pswCase(path, instruction.condition), target);
    case Sequence.Switch:
      return i32.add(i32.and(datapath.result.data, (1 << instruction.condition) - 1), target);
    case Sequence.Indirect:
      return datapath.result.data;
    case Sequence.Redispatch:
      return opcodeEntry(opcodeIn(datapath));
    default:
      return taken ? target : address + 1;
  }
}
