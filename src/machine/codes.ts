/** The codes of each microinstruction field. A code that is not listed is spare, and faults. */

/** Codes 0-63 of the `a`, `b` and `d` fields name the general registers; these follow them. */
export const enum Operand {
  None = 64,
  K,
  Wide,
  High,
  Bit,
  First,
  Second,
  Stack,
  StackAtK,
  StackAtOperand,
  StackWalk,
  StackAtIndex,
  Sp,
  Spbas,
  Sbr,
  Si,
  Di,
  Q,
  Psw,
  Pc,
  Operand,
  NextUnit,
  NextOperand,
  Cycles,
  Hap,
  HapClear,
  MicroStack,
  MicroDepth,
}

/** Source codes from `SMALL_CONSTANT_BASE` to 127 stand for the constants -8 to 23. */
export const SMALL_CONSTANT_BASE = 96;
export const SMALL_CONSTANT_ZERO = 104;

export const enum Alu {
  A,
  B,
  Add,
  Subtract,
  AddTwice,
  And,
  Or,
  Xor,
  AndNot,
  ShiftLeft,
  ShiftRight,
  ShiftRightSigned,
  Extract,
  DoubleShift,
  FbitLow,
  FbitHigh,
  Mash,
  TagOf,
  Multiply,
  MultiplyUnsigned,
  Divide,
  DivideUnsigned,
  FloatAdd,
  FloatSubtract,
  FloatMultiply,
  FloatDivide,
  FloatRoot,
  FloatCompare,
  ToFloat,
  FromFloat,
  DirtyTest,
  DirtyClear,
  Input,
  Output,
}

export const enum TagOp {
  A,
  Keep,
  Flagged,
  Constant,
  B,
  FlagOfB,
  DataOfB,
}

export const enum MemoryOp {
  None,
  Read,
  ReadResult,
  Write,
  WriteCell,
}

export const enum Sequence {
  Jump,
  Call,
  Return,
  JumpOrDispatch,
  JumpOrReturn,
  Trap,
  TrapOrDispatch,
  SwitchType,
  SwitchPsw,
  CallPsw,
  Switch,
  Indirect,
  Redispatch,
  Resume,
  Idle,
}

export const enum Condition {
  Never,
  Zero,
  Negative,
  Overflow,
  Carry,
  Equal,
  Less,
  LessOrEqual,
  Below,
  Same,
  Bits,
  Type,
  TypeBelow,
  Types,
  TypesAndFits,
  TypeAndBelow,
  SameType,
  Flag,
  Hap,
}

/** Bits of the `hap` register. Microcode may raise any bit from `FirstSimulated` up. */
export const enum HapBit {
  Stack = 1,
  Timer = 2,
  Channel = 4,
  FirstSimulated = 8,
}

/** Bits of the interrupt ports. Counter `n` overflows on bit `FirstCounter << n`. */
export const enum InterruptBit {
  Event = 1,
  FirstCounter = 2,
}

export const enum Counter {
  Cycles,
  CacheHits,
  CacheMisses,
  BranchesTaken,
  BranchesNotTaken,
  Stalls,
}
export const COUNTER_COUNT = 6;

/** Device ports, reached by the `in` and `out` ALU operations. */
export const enum Port {
  Halt,
  Timer,
  InterruptPending,
  InterruptMask,
  MemoryWords,
  StackWords,
  EventTake,
  EventStamp,
  FirstCounter,
  /** From here up, the front-end processor's host answers. */
  FirstHost = 16,
}
