/** Where control can go from a place: an address together with the calls that led there. */

import { MemoryOp, Operand, Sequence } from '../../machine/codes.js';
import { type ControlStore, NO_ENTRY, type Predecoded } from '../../machine/control-store.js';
import { MICRO_STACK_DEPTH } from '../../machine/timing.js';
import { targetOf } from '../../machine/usage.js';
import { exitsOf, halts } from '../flow.js';
import { CallStack } from './call-stack.js';
import { checksHap, constantResult, outcomesOf, raisedAfter } from './knowledge.js';
import type { Ending } from './waits.js';

export interface Context {
  readonly stack: CallStack;
  /** The micro-stack is being popped into storage, and has been noted as saved. */
  readonly isSaving: boolean;
  /** The hap bits that are surely set; nothing where they are not being followed. */
  readonly raised: number | undefined;
}

interface Move {
  readonly isCheck: boolean;
  readonly ending: Ending;
  readonly context: Context;
  /** Nothing if they cannot be told. None if the machine halts, faults or resumes. */
  readonly addresses: readonly number[] | undefined;
}

type Way = Pick<Move, 'context' | 'addresses'> & Partial<Move>;

export class Moves {
  readonly emptyStack = CallStack.empty();
  /** The micro-stacks that microcode pops into storage. It may later push any of them back. */
  readonly savedStacks = new Set<CallStack>();

  private readonly restoredStack = CallStack.restored();
  private readonly opcodeEntries: readonly number[];

  constructor(
    private readonly store: ControlStore,
    private readonly program: readonly Predecoded[],
  ) {
    this.opcodeEntries = [...new Set(store.opcodeEntries)].filter((entry) => entry !== NO_ENTRY);
  }

  from(address: number, before: Context): Move[] {
    const instruction = this.program[address];
    const known = { microDepth: before.stack.depth, raised: before.raised ?? 0 };
    return outcomesOf(instruction, known).flatMap((isTaken) => {
      const isTrapped = isTaken && instruction.mayTrap;
      const context = isTrapped ? before : this.commit(instruction, before);
      const ways = context
        ? this.sequence(address, isTaken, context)
        : [{ context: before, addresses: undefined }];
      const isCheck = checksHap(instruction, isTaken);
      return ways.map(
        (way): Move => ({ isCheck, ending: isTrapped ? 'trapped' : 'plain', ...way }),
      );
    });
  }

  /** Nothing if the micro-stack can no longer be told. */
  private commit(instruction: Predecoded, before: Context): Context | undefined {
    const { a, b, d, pushB } = instruction;
    let { stack, isSaving, raised } = before;
    if (raised !== undefined) raised = raisedAfter(instruction, raised);
    if (a === Operand.MicroStack || b === Operand.MicroStack) {
      if (!stack.top) return undefined;
      const isKept = d !== Operand.None || pushB === 1 || instruction.memory !== MemoryOp.None;
      if (isKept && !isSaving) this.savedStacks.add(stack);
      stack = stack.top.rest;
      isSaving = isKept && stack.top !== undefined;
    }
    const result = constantResult(instruction);
    if (d === Operand.MicroStack) {
      stack = result === undefined ? this.restoredStack : stack.push(result);
      isSaving = false;
    } else if (d === Operand.MicroDepth) {
      if (result === undefined || result > (stack.depth ?? 0)) return undefined;
      stack = result === 0 ? this.emptyStack : stack.cutTo(result);
      isSaving = false;
    }
    return { stack, isSaving, raised };
  }

  private sequence(address: number, isTaken: boolean, context: Context): Way[] {
    const instruction = this.program[address];
    const to = (...addresses: number[]): Way[] => [{ context, addresses }];
    const [next, target] = [address + 1, targetOf(instruction, address)];
    if (instruction.illegal || halts(instruction)) return to();
    switch (instruction.sequence) {
      case Sequence.Jump:
      case Sequence.Trap:
        return to(isTaken ? target : next);
      case Sequence.Call:
        return isTaken ? this.call([target], next, context) : to(next);
      case Sequence.Return:
        return isTaken ? this.return(context) : to(next);
      case Sequence.JumpOrReturn:
        return isTaken ? to(target) : this.return(context);
      case Sequence.JumpOrDispatch:
      case Sequence.TrapOrDispatch:
        return isTaken ? to(target) : this.dispatch(context);
      case Sequence.CallPsw:
        return this.call(exitsOf(instruction, address).calls, next, context);
      case Sequence.Indirect: {
        const result = constantResult(instruction);
        return result === undefined ? [{ context, addresses: undefined }] : to(result);
      }
      case Sequence.Redispatch:
        return [{ context, addresses: this.opcodeEntries }];
      case Sequence.Resume:
        return to();
      case Sequence.Idle:
        return to(next);
      default:
        return to(...exitsOf(instruction, address).jumps);
    }
  }

  /** A recursion is not followed beyond the depth at which the machine faults. */
  private call(addresses: readonly number[], next: number, context: Context): Way[] {
    if (context.stack.known >= MICRO_STACK_DEPTH) return [{ context, addresses: [] }];
    const stack = context.stack.push(next);
    return [{ context: { ...context, stack, isSaving: false }, addresses }];
  }

  private return(context: Context): Way[] {
    const stacks = context.stack === this.restoredStack ? [...this.savedStacks] : [context.stack];
    return stacks.map(({ top }) => ({
      context: { ...context, stack: top?.rest ?? context.stack, isSaving: false },
      addresses: top ? [top.address] : [],
    }));
  }

  private dispatch(context: Context): Way[] {
    const toHap: Way = { context, addresses: [this.store.hapEntry] };
    if (context.raised) return [toHap];
    return [toHap, { context, addresses: this.opcodeEntries, ending: 'dispatched' }];
  }
}
