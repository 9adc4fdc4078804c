/** The name and meaning of every code, for the assembler, the disassembler and the reference page. */

import { Alu, Condition, MemoryOp, Operand, Port, Sequence, TagOp } from './codes.js';
import { DIVIDE_CYCLES, FLOAT_CYCLES, MULTIPLY_CYCLES } from './timing.js';

interface Mnemonic {
  readonly name: string;
  readonly meaning: string;
}

/** An operand has the uses that it has a meaning for. */
interface OperandMnemonic {
  readonly name: string;
  readonly source?: string;
  readonly destination?: string;
}

interface AluMnemonic extends Mnemonic {
  /** How many of A and B the operation uses. */
  readonly inputs: 1 | 2;
  readonly cycles: number;
}

function register(name: string, meaning: string): OperandMnemonic {
  return { name, source: meaning, destination: 'the same' };
}

export const OPERANDS: Readonly<Record<Operand, OperandMnemonic>> = {
  [Operand.None]: { name: 'none', source: '0', destination: 'nowhere' },
  [Operand.K]: { name: 'k', source: 'the k field' },
  [Operand.Wide]: { name: 'wide', source: 'k and target joined: 24 bits, signed' },
  [Operand.High]: { name: 'high', source: 'wide, shifted left by 8' },
  [Operand.Bit]: { name: 'bit', source: '1 shifted left by k' },
  [Operand.First]: register('first', 'the word that the last read addressed'),
  [Operand.Second]: register('second', 'the other word of its cell'),
  [Operand.Stack]: { name: 'stack', source: 'pop', destination: 'push' },
  [Operand.StackAtK]: register('stack-at-k', 'the stack word at sp + k'),
  [Operand.StackAtOperand]: register('stack-at-operand', 'the stack word at sp + operand'),
  [Operand.StackWalk]: {
    name: 'stack-walk',
    source: 'the stack word at si, which then goes up by 1',
    destination: 'the stack word at di, which then goes up by 1',
  },
  [Operand.StackAtIndex]: {
    name: 'stack-at-index',
    source: 'the stack word at si + k',
    destination: 'the stack word at di + k',
  },
  [Operand.Sp]: register('sp', 'the stack pointer'),
  [Operand.Spbas]: register('spbas', 'added to every stack address'),
  [Operand.Sbr]: register('sbr', 'the stack boundary: hap holds while sp is less'),
  [Operand.Si]: register('si', 'the index for stack reads'),
  [Operand.Di]: register('di', 'the index for stack writes'),
  [Operand.Q]: register('q', 'the second result of multiply and divide'),
  [Operand.Psw]: register('psw', 'the status word; the sequencer branches on bits 3-0'),
  [Operand.Pc]: {
    name: 'pc',
    source: 'the address of the next byte-code unit, with the tag last written',
    destination: 'the same; refills the byte-code buffer',
  },
  [Operand.Operand]: register('operand', 'the low byte of the unit last dispatched'),
  [Operand.NextUnit]: { name: 'next-unit', source: 'takes the next byte-code unit' },
  [Operand.NextOperand]: { name: 'next-operand', source: 'takes the next unit; its low byte' },
  [Operand.Cycles]: { name: 'cycles', source: 'the low 32 bits of the cycle counter' },
  [Operand.Hap]: { name: 'hap', source: 'the hap bits', destination: 'raises the bits given' },
  [Operand.HapClear]: { name: 'hap-clear', destination: 'clears the hap bits given' },
  [Operand.MicroStack]: {
    name: 'micro-stack',
    source: 'pops the micro-stack',
    destination: 'pushes on the micro-stack',
  },
  [Operand.MicroDepth]: register('micro-depth', 'the number of entries on the micro-stack'),
};

function unary(name: string, meaning: string, cycles = 1): AluMnemonic {
  return { name, meaning, inputs: 1, cycles };
}

function binary(name: string, meaning: string, cycles = 1): AluMnemonic {
  return { name, meaning, inputs: 2, cycles };
}

export const ALU_OPERATIONS: Readonly<Record<Alu, AluMnemonic>> = {
  [Alu.A]: unary('a', 'A'),
  [Alu.B]: binary('b', 'B'),
  [Alu.Add]: binary('+', 'A + B; sets overflow and carry'),
  [Alu.Subtract]: binary('-', 'A - B; sets overflow, and carry on a borrow'),
  [Alu.AddTwice]: binary('+2*', 'A + 2B'),
  [Alu.And]: binary('and', 'A and B'),
  [Alu.Or]: binary('or', 'A or B'),
  [Alu.Xor]: binary('xor', 'A exclusive-or B'),
  [Alu.AndNot]: binary('and-not', 'A without the bits of B'),
  [Alu.ShiftLeft]: binary('shl', 'A shifted left by B mod 32'),
  [Alu.ShiftRight]: binary('shr', 'A shifted right by B mod 32'),
  [Alu.ShiftRightSigned]: binary('sar', 'A shifted right by B mod 32, keeping its sign'),
  [Alu.Extract]: binary('extract', 'A shifted right by k mod 32, and B'),
  [Alu.DoubleShift]: binary('double-shift', 'the high half of A:B shifted left by q mod 64'),
  [Alu.FbitLow]: unary('fbit-low', 'the position of the lowest set bit of A, or -1'),
  [Alu.FbitHigh]: unary('fbit-high', 'the position of the highest set bit of A, or -1'),
  [Alu.Mash]: binary('mash', 'a hash of A, and B'),
  [Alu.TagOf]: binary('tag-of', 'the tag of A as a number, and B'),
  [Alu.Multiply]: binary('*', 'A times B; the high half in q; sets overflow', MULTIPLY_CYCLES),
  [Alu.MultiplyUnsigned]: binary('u*', 'the same, unsigned', MULTIPLY_CYCLES),
  [Alu.Divide]: binary(
    '/',
    'A over B, towards zero; the remainder in q. Both are 0 on overflow',
    DIVIDE_CYCLES,
  ),
  [Alu.DivideUnsigned]: binary('u/', 'the same for q:A over B, unsigned', DIVIDE_CYCLES),
  [Alu.FloatAdd]: binary(
    'f+',
    'IEEE single sum; overflow if not finite, and a NaN is 0x7fc00000',
    FLOAT_CYCLES,
  ),
  [Alu.FloatSubtract]: binary('f-', 'likewise the difference', FLOAT_CYCLES),
  [Alu.FloatMultiply]: binary('f*', 'likewise the product', FLOAT_CYCLES),
  [Alu.FloatDivide]: binary('f/', 'likewise the quotient', DIVIDE_CYCLES),
  [Alu.FloatRoot]: unary('f-root', 'likewise the square root of A', DIVIDE_CYCLES),
  [Alu.FloatCompare]: binary(
    'f-compare',
    '-1, 0 or 1 as A is less, equal or greater; 2 if unordered',
    FLOAT_CYCLES,
  ),
  [Alu.ToFloat]: unary('to-float', 'the single nearest to the integer A', FLOAT_CYCLES),
  [Alu.FromFloat]: unary('from-float', 'A towards zero as an integer; 0 on overflow', FLOAT_CYCLES),
  [Alu.DirtyTest]: binary('dirty-test', 'the dirty flags of stack address A, and B'),
  [Alu.DirtyClear]: binary('dirty-clear', 'the same, and clears those flags'),
  [Alu.Input]: unary('in', 'reads port A'),
  [Alu.Output]: binary('out', 'writes B to port A; the result is B'),
};

export const TAG_OPERATIONS: Readonly<Record<TagOp, Mnemonic>> = {
  [TagOp.A]: { name: 'a', meaning: 'the tag of A, flag cleared' },
  [TagOp.Keep]: { name: 'keep', meaning: 'the tag of A, whole' },
  [TagOp.Flagged]: { name: 'flagged', meaning: 'the tag of A, flag set' },
  [TagOp.Constant]: { name: 'constant', meaning: 'the type field' },
  [TagOp.B]: { name: 'b', meaning: 'the tag of B, flag cleared' },
  [TagOp.FlagOfB]: { name: 'flag-of-b', meaning: 'the tag of A with the flag of B' },
  [TagOp.DataOfB]: { name: 'data-of-b', meaning: "the low 8 bits of B's data" },
};

export const MEMORY_OPERATIONS: Readonly<Record<MemoryOp, Mnemonic>> = {
  [MemoryOp.None]: { name: 'none', meaning: 'nothing' },
  [MemoryOp.Read]: { name: 'read', meaning: 'reads the cell of word m + k' },
  [MemoryOp.ReadResult]: {
    name: 'read-result',
    meaning: 'reads the cell of the word at the result',
  },
  [MemoryOp.Write]: { name: 'write', meaning: 'writes the result to word m + k' },
  [MemoryOp.WriteCell]: {
    name: 'write-cell',
    meaning: 'the same, and writes B to the other word of the cell',
  },
};

export const SEQUENCES: Readonly<Record<Sequence, Mnemonic>> = {
  [Sequence.Jump]: { name: 'jump', meaning: 'if the condition holds, to the target' },
  [Sequence.Call]: { name: 'call', meaning: 'if it holds, calls the target' },
  [Sequence.Return]: { name: 'return', meaning: 'if it holds, returns' },
  [Sequence.JumpOrDispatch]: {
    name: 'jump-or-dispatch',
    meaning: 'if it holds, to the target; if not, dispatches',
  },
  [Sequence.JumpOrReturn]: {
    name: 'jump-or-return',
    meaning: 'if it holds, to the target; if not, returns',
  },
  [Sequence.Trap]: {
    name: 'trap',
    meaning: 'if it holds, to the target, and the microinstruction changes nothing',
  },
  [Sequence.TrapOrDispatch]: {
    name: 'trap-or-dispatch',
    meaning: 'the same; if not, dispatches',
  },
  [Sequence.SwitchType]: { name: 'switch-type', meaning: 'to the target plus the type of A' },
  [Sequence.SwitchPsw]: {
    name: 'switch-psw',
    meaning: 'to the target plus the psw bits that the condition field masks, shifted down',
  },
  [Sequence.CallPsw]: { name: 'call-psw', meaning: 'the same, as a call' },
  [Sequence.Switch]: {
    name: 'switch',
    meaning: 'to the target plus as many low bits of the result as the condition field says',
  },
  [Sequence.Indirect]: { name: 'indirect', meaning: 'to the address in the result, in any page' },
  [Sequence.Redispatch]: {
    name: 'redispatch',
    meaning: 'to the entry of the opcode in the low byte of the result',
  },
  [Sequence.Resume]: { name: 'resume', meaning: 'returns from a micro-interrupt' },
  [Sequence.Idle]: { name: 'idle', meaning: 'waits for a micro-interrupt or a hap, then goes on' },
};

export const CONDITIONS: Readonly<Record<Condition, Mnemonic>> = {
  [Condition.Never]: { name: 'never', meaning: 'never; negated, always' },
  [Condition.Zero]: { name: 'zero', meaning: 'the result is 0' },
  [Condition.Negative]: { name: 'negative', meaning: 'the result is negative' },
  [Condition.Overflow]: { name: 'overflow', meaning: 'the operation overflowed' },
  [Condition.Carry]: { name: 'carry', meaning: 'the operation carried' },
  [Condition.Equal]: { name: 'equal', meaning: 'the data of A and B are equal' },
  [Condition.Less]: { name: 'less', meaning: 'A < B' },
  [Condition.LessOrEqual]: { name: 'less-or-equal', meaning: 'A <= B' },
  [Condition.Below]: { name: 'below', meaning: 'A < B, unsigned' },
  [Condition.Same]: { name: 'same', meaning: 'A and B are the same word but for their flags' },
  [Condition.Bits]: { name: 'bits', meaning: 'A and B have a set bit in common' },
  [Condition.Type]: { name: 'type', meaning: 'A is of the type in the type field' },
  [Condition.TypeBelow]: { name: 'type-below', meaning: 'the type of A is less than that' },
  [Condition.Types]: { name: 'types', meaning: 'A and B are both of that type' },
  [Condition.TypesAndFits]: { name: 'types-and-fits', meaning: 'the same, and no overflow' },
  [Condition.TypeAndBelow]: {
    name: 'type-and-below',
    meaning: 'A is of that type, and A < B, unsigned',
  },
  [Condition.SameType]: { name: 'same-type', meaning: 'A and B are of one type' },
  [Condition.Flag]: { name: 'flag', meaning: 'the flag of A is set' },
  [Condition.Hap]: { name: 'hap', meaning: 'a hap bit was set as the microinstruction began' },
};

export const PORTS: Readonly<Record<Port, Mnemonic>> = {
  [Port.Halt]: { name: 'halt', meaning: 'out: stops the machine, with a halt code' },
  [Port.Timer]: {
    name: 'timer',
    meaning: 'out: raises the timer hap in that many cycles, or never for 0; in: the cycles left',
  },
  [Port.InterruptPending]: {
    name: 'interrupt-pending',
    meaning:
      'in: the raised lines (bit 0 an event, bits 1-6 the counters); out: lowers those given',
  },
  [Port.InterruptMask]: { name: 'interrupt-mask', meaning: 'the lines that may interrupt' },
  [Port.MemoryWords]: { name: 'memory-words', meaning: 'in: the size of main memory' },
  [Port.StackWords]: { name: 'stack-words', meaning: 'in: the size of the hardware stack' },
  [Port.EventTake]: {
    name: 'event-take',
    meaning: 'in: takes every waiting external event, and gives their number',
  },
  [Port.EventStamp]: {
    name: 'event-stamp',
    meaning: 'in: the low 32 bits of the cycle at which the oldest one last taken was raised',
  },
  [Port.FirstCounter]: {
    name: 'first-counter',
    meaning: 'in, six ports: cycles, cache hits, misses, branches taken, not taken, stalls',
  },
  [Port.FirstHost]: { name: 'first-host', meaning: 'from here up, answered by the host' },
};
