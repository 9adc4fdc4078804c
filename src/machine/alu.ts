/** The arithmetic unit and the tag unit. Nothing here changes the machine's state. */

import { Alu, TagOp } from './codes.js';
import type { Microinstruction } from './fields.js';
import type { Word } from './operands.js';
import { TAG_FLAG, TAG_WITHOUT_FLAG } from './timing.js';

export const CANONICAL_NAN = 0x7fc00000;
const INT_MIN = -(2 ** 31);

/** What the arithmetic unit gives beside its result. `q` comes in as the register's value. */
export interface AluStatus {
  overflow: boolean;
  carry: boolean;
  q: number;
}

const floatView = new Float32Array(1);
const bitsView = new Int32Array(floatView.buffer);

function asFloat(bits: number): number {
  bitsView[0] = bits;
  return floatView[0];
}

function floatResult(value: number, status: AluStatus): number {
  floatView[0] = value;
  status.overflow = !Number.isFinite(floatView[0]);
  return Number.isNaN(value) ? CANONICAL_NAN : bitsView[0];
}

function compareFloats(x: number, y: number): number {
  if (x === y) return 0;
  if (x < y) return -1;
  return x > y ? 1 : 2;
}

function fitting(exact: number, status: AluStatus): number {
  status.overflow = exact !== (exact | 0);
  return exact | 0;
}

function unsigned(value: number): bigint {
  return BigInt(value >>> 0);
}

function low32(value: bigint): number {
  return Number(BigInt.asIntN(32, value));
}

function product(exact: bigint, status: AluStatus): number {
  status.q = low32(exact >> 32n);
  return low32(exact);
}

function quotient(dividend: bigint, divisor: bigint, status: AluStatus): number {
  status.q = status.overflow ? 0 : low32(dividend % divisor);
  return status.overflow ? 0 : low32(dividend / divisor);
}

function slowOperation(operation: Alu, a: number, b: number, status: AluStatus): number {
  switch (operation) {
    case Alu.Multiply:
      fitting(a * b, status);
      return product(BigInt(a) * BigInt(b), status);
    case Alu.MultiplyUnsigned:
      status.overflow = (a >>> 0) * (b >>> 0) >= 2 ** 32;
      return product(unsigned(a) * unsigned(b), status);
    case Alu.Divide:
      status.overflow = b === 0 || (a === INT_MIN && b === -1);
      return quotient(BigInt(a), BigInt(b), status);
    case Alu.DivideUnsigned:
      status.overflow = status.q >>> 0 >= b >>> 0;
      return quotient((unsigned(status.q) << 32n) | unsigned(a), unsigned(b), status);
    case Alu.FloatAdd:
      return floatResult(asFloat(a) + asFloat(b), status);
    case Alu.FloatSubtract:
      return floatResult(asFloat(a) - asFloat(b), status);
    case Alu.FloatMultiply:
      return floatResult(asFloat(a) * asFloat(b), status);
    case Alu.FloatDivide:
      return floatResult(asFloat(a) / asFloat(b), status);
    case Alu.FloatRoot:
      return floatResult(Math.sqrt(asFloat(a)), status);
    case Alu.FloatCompare:
      return compareFloats(asFloat(a), asFloat(b));
    case Alu.ToFloat:
      return floatResult(a, status);
    default: {
      const integer = fitting(Math.trunc(asFloat(a)), status);
      return status.overflow ? 0 : integer;
    }
  }
}

/** The data of the result, for every operation but those on dirty flags and ports. */
export function compute(
  { alu, k }: Microinstruction,
  { data: a, tag }: Word,
  { data: b }: Word,
  status: AluStatus,
): number {
  switch (alu) {
    case Alu.A:
      return a;
    case Alu.B:
      return b;
    case Alu.Add:
      status.carry = (a >>> 0) + (b >>> 0) >= 2 ** 32;
      return fitting(a + b, status);
    case Alu.Subtract:
      status.carry = a >>> 0 < b >>> 0;
      return fitting(a - b, status);
    case Alu.AddTwice:
      return (a + 2 * b) | 0;
    case Alu.And:
      return a & b;
    case Alu.Or:
      return a | b;
    case Alu.Xor:
      return a ^ b;
    case Alu.AndNot:
      return a & ~b;
    case Alu.ShiftLeft:
      return a << b;
    case Alu.ShiftRight:
      return (a >>> b) | 0;
    case Alu.ShiftRightSigned:
      return a >> b;
    case Alu.Extract:
      return (a >>> k) & b;
    case Alu.DoubleShift:
      return low32((((unsigned(a) << 32n) | unsigned(b)) << BigInt(status.q & 63)) >> 32n);
    case Alu.FbitLow:
      return 31 - Math.clz32(a & -a);
    case Alu.FbitHigh:
      return 31 - Math.clz32(a);
    case Alu.Mash:
      return (a ^ (a >>> 3) ^ (a >>> 9) ^ (a >>> 17)) & b;
    case Alu.TagOf:
      return tag & b;
    default:
      return slowOperation(alu, a, b, status);
  }
}

export function computeTag({ tagOp, type }: Microinstruction, a: Word, b: Word): number {
  switch (tagOp) {
    case TagOp.A:
      return a.tag & TAG_WITHOUT_FLAG;
    case TagOp.Keep:
      return a.tag;
    case TagOp.Flagged:
      return a.tag | TAG_FLAG;
    case TagOp.Constant:
      return type;
    case TagOp.B:
      return b.tag & TAG_WITHOUT_FLAG;
    case TagOp.FlagOfB:
      return (a.tag & TAG_WITHOUT_FLAG) | (b.tag & TAG_FLAG);
    case TagOp.DataOfB:
      return b.data & 0xff;
  }
}
