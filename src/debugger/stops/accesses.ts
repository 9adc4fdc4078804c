/** Triggers for the reads and the stores of a word, whether or not its value changes. */

import { exitsOf } from '../../assembler/flow.js';
import { MemoryOp, Operand } from '../../machine/codes.js';
import type { Predecoded } from '../../machine/control-store.js';
import type { Machine } from '../../machine/machine.js';
import { stackAddress } from '../../machine/operands.js';
import type { Place } from '../../machine/place.js';
import { physicalAddress } from '../../machine/stacks.js';
import { Scalar, type State } from '../../machine/state.js';
import { isStackOperand } from '../../machine/usage.js';
import type { Trigger } from './triggers.js';

export type Access = 'read' | 'store';

function isRead({ memory }: Predecoded): boolean {
  return memory === MemoryOp.Read || memory === MemoryOp.ReadResult;
}

/**
 * A read fetches a whole cell, into `first` and `second`. This says whether the microcode may use
 * one of them before its next read or dispatch. Past a return, it may.
 */
function mayUse({ program }: Machine, reader: number, latch: Operand): boolean {
  const seen = new Set<number>();
  const isUsedAfter = (address: number): boolean => {
    const { next, jumps, calls, returns } = exitsOf(program[address], address);
    return returns || [...(next ? [address + 1] : []), ...jumps, ...calls].some(isUsedFrom);
  };
  const isUsedFrom = (address: number): boolean => {
    const instruction = program[address];
    if (!instruction || seen.has(address)) return false;
    seen.add(address);
    if (instruction.a === latch || instruction.b === latch) return true;
    return !isRead(instruction) && isUsedAfter(address);
  };
  return isUsedAfter(reader);
}

function memoryAccess(machine: Machine, address: number, word: number): Access | undefined {
  const instruction = machine.program[address];
  const { memoryAddress } = machine.reference;
  if (instruction.memory === MemoryOp.None || (memoryAddress | 1) !== (word | 1)) return undefined;
  const isDirect = memoryAddress === word;
  if (!isRead(instruction)) {
    return isDirect || instruction.memory === MemoryOp.WriteCell ? 'store' : undefined;
  }
  const [own, other] = isDirect ? [Operand.First, Operand.Second] : [Operand.Second, Operand.First];
  const isWanted = mayUse(machine, address, own) || (isDirect && !mayUse(machine, address, other));
  return isWanted ? 'read' : undefined;
}

/** To be asked before the microinstruction runs. Its store follows its pop. */
function stackAccesses(state: State, { a, b, d, k, pushB }: Predecoded, word: number): Access[] {
  const isAt = (operand: number, index: Scalar, shift = 0): boolean =>
    isStackOperand(operand) &&
    physicalAddress(state, stackAddress(state, operand, k, index) + shift) === word;
  const target = pushB ? Operand.Stack : d;
  const followsSp = target !== Operand.StackWalk && target !== Operand.StackAtIndex;
  const pops = followsSp && (a === Operand.Stack || b === Operand.Stack);
  const stores = isAt(target, Scalar.Di, Number(pops) - Number(target === Operand.Stack));
  return accessesOf(isAt(a, Scalar.Si) || isAt(b, Scalar.Si), stores);
}

function registerAccesses({ a, b, d, m, memory }: Predecoded, register: number): Access[] {
  const isBase = memory !== MemoryOp.None && memory !== MemoryOp.ReadResult && m === register;
  return accessesOf(a === register || b === register || isBase, d === register);
}

function accessesOf(reads: boolean, stores: boolean): Access[] {
  return [...(stores ? (['store'] as const) : []), ...(reads ? (['read'] as const) : [])];
}

export function atAccesses(place: Place, wanted: readonly Access[]): Trigger {
  return ({ machine, view }, fire) => {
    let old = view.wordAt(place);
    let foreseen: Access[] = [];
    const beforeStep = (address: number): void => {
      const instruction = machine.program[address];
      old = view.wordAt(place);
      if (!instruction || place.store === 'memory') return;
      foreseen =
        place.store === 'stack'
          ? stackAccesses(machine.state, instruction, place.index)
          : registerAccesses(instruction, place.index);
    };
    const afterStep = (writer: number, cycle: number): void => {
      if (!machine.reference.hasCommitted) return;
      const made =
        place.store === 'memory' ? [memoryAccess(machine, writer, place.index)] : foreseen;
      const access = made.find((each) => each && wanted.includes(each));
      if (!access) return;
      const change = { place, old, new: view.wordAt(place), writer, access };
      fire({ cycle, isAhead: false, change });
    };
    const hearsReads = wanted.includes('read');
    return { disarm: machine.observer.watch({ place, hearsReads, beforeStep, afterStep }) };
  };
}
