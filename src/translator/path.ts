/**
 * One path through a region, as it is being translated: the code for each value of the machine,
 * and what is known without running it.
 *
 * Five values live in locals for the whole region. A path works on copies of them, and assigns
 * them only where it ends. All else is stored to the buffer at once, and remembered for reuse.
 */

import { Latch, OFFSETS, Scalar, WORD_BYTES } from '../machine/state.js';
import type { Microprogram } from './microprogram.js';
import { either, UNKNOWN_WAITS, type Waits } from './waits.js';
import { type Code, type Input, i32, i64, local, ValueType } from './wasm-code.js';
import { FunctionBuilder } from './wasm-function.js';
import type { WordCode } from './words.js';
import { COUNT_BITS, type Count, scalarOffset, WORKSPACE } from './workspace.js';

export const PC_OFFSET = OFFSETS.registers + WORD_BYTES * Latch.Pc;

/** A value and a constant that has yet to be added to it. */
export class Sum {
  constructor(
    private readonly base: Code,
    private readonly offset = 0,
  ) {}

  plus(amount: number): Sum {
    return new Sum(this.base, this.offset + amount);
  }

  get code(): Code {
    return this.offset === 0 ? this.base : i32.add(this.base, this.offset);
  }
}

/** The function that a region becomes, with the locals that its paths share. */
export class RegionFunction extends FunctionBuilder {
  readonly time = this.declareLocal(ValueType.I32);
  readonly portFree = this.declareLocal(ValueType.I32);
  readonly sp = this.declareLocal(ValueType.I32);
  readonly pc = this.declareLocal(ValueType.I32);
  readonly counts = this.declareLocal(ValueType.I64);
  readonly temporaries: Record<ValueType, number[]> = { [ValueType.I32]: [], [ValueType.I64]: [] };
  private readonly homes: ReadonlyArray<readonly [number, number]> = [
    [this.time, WORKSPACE.time],
    [this.portFree, WORKSPACE.portFree],
    [this.sp, scalarOffset(Scalar.Sp)],
    [this.pc, PC_OFFSET],
  ];

  loadLocals(): void {
    for (const [index, home] of this.homes) this.emit(local.set(index, i32.load(home)));
    this.emit(local.set(this.counts, i64.load(WORKSPACE.counts)));
  }

  storeLocals(): void {
    for (const [index, home] of this.homes) this.emit(i32.store(local.get(index), home));
    this.emit(i64.store(local.get(this.counts), WORKSPACE.counts));
  }
}

export class Path {
  time: Sum;
  portFree: Code;
  sp: Sum;
  pc: Sum;
  waits: Waits = UNKNOWN_WAITS;
  /** At most this many cycles have gone by since the time was checked. */
  sinceTimeCheck = Infinity;
  /** The addresses known to be on top of the micro-stack. */
  returns: readonly number[] = [];
  /** The registers that have been read or written, by index. */
  registers = new Map<number, WordCode>();
  private slots = new Map<number, Code>();
  /** Not yet added to the local, and packed like it. */
  private counts = 0n;
  private temporariesUsed = { [ValueType.I32]: 0, [ValueType.I64]: 0 };

  /** Starts from the locals, knowing nothing. */
  constructor(
    readonly out: RegionFunction,
    readonly program: Microprogram,
  ) {
    this.time = new Sum(local.get(out.time));
    this.portFree = local.get(out.portFree);
    this.sp = new Sum(local.get(out.sp));
    this.pc = new Sum(local.get(out.pc));
  }

  /** Starts from the locals, knowing what all of these settled paths know. */
  static joining([first, ...others]: readonly Path[]): Path {
    const path = new Path(first.out, first.program);
    const sameReturns = others.every(({ returns }) => returns.join() === first.returns.join());
    path.returns = sameReturns ? first.returns : [];
    path.waits = others.reduce((waits, other) => either(waits, other.waits), first.waits);
    path.sinceTimeCheck = Math.max(
      first.sinceTimeCheck,
      ...others.map((other) => other.sinceTimeCheck),
    );
    return path;
  }

  /** A copy, for code that goes its own way from here. */
  fork(): Path {
    const copy: Path = Object.assign(new Path(this.out, this.program), this);
    copy.registers = new Map(this.registers);
    copy.slots = new Map(this.slots);
    copy.temporariesUsed = { ...this.temporariesUsed };
    return copy;
  }

  /** Ends the path, by bringing the locals up to date. */
  settle(): void {
    const { out } = this;
    out.emit(this.time.code, this.portFree, this.sp.code, this.pc.code);
    out.emit(local.set(out.pc), local.set(out.sp), local.set(out.portFree), local.set(out.time));
    if (this.counts !== 0n) this.addToCounts(this.counts);
  }

  /** Gives a local, with a first value, that no other code on this path uses. */
  variable(value: Code, type = ValueType.I32): number {
    const pool = this.out.temporaries[type];
    const used = this.temporariesUsed[type]++;
    pool[used] ??= this.out.declareLocal(type);
    this.out.emit(local.set(pool[used], value));
    return pool[used];
  }

  /** Computes a value here and now, and gives code that recalls it. */
  hold(value: Code, type = ValueType.I32): Code {
    return local.get(this.variable(value, type));
  }

  /** The value at a fixed offset in the buffer. */
  slot(offset: number, type = ValueType.I32): Code {
    const { load } = type === ValueType.I32 ? i32 : i64;
    const value = this.slots.get(offset) ?? this.hold(load(offset), type);
    this.slots.set(offset, value);
    return value;
  }

  setSlot(offset: number, value: Input, type = ValueType.I32): void {
    const { of, store } = type === ValueType.I32 ? i32 : i64;
    const held = this.hold(of(value), type);
    this.out.emit(store(held, offset));
    this.slots.set(offset, held);
  }

  /** Makes the next use of a slot load it. */
  forgetSlot(offset: number): void {
    this.slots.delete(offset);
  }

  scalar(scalar: Scalar): Code {
    return scalar === Scalar.Sp ? this.sp.code : this.slot(scalarOffset(scalar));
  }

  setScalar(scalar: Scalar, value: Input): void {
    if (scalar === Scalar.Sp) this.sp = new Sum(this.hold(i32.of(value)));
    else this.setSlot(scalarOffset(scalar), value);
  }

  /** Counts one, at no cost until the path ends. */
  count(count: Count): void {
    this.counts += 1n << BigInt(COUNT_BITS * count);
  }

  /** Counts one in code that the path may skip. */
  countNow(count: Count): void {
    this.addToCounts(1n << BigInt(COUNT_BITS * count));
  }

  private addToCounts(packed: bigint): void {
    const { out } = this;
    out.emit(local.set(out.counts, i64.add(local.get(out.counts), i64.ofBigInt(packed))));
  }
}
