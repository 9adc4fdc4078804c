/** Code for multiplication, division and floating point. */

import { CANONICAL_NAN } from '../machine/alu.js';
import { Alu } from '../machine/codes.js';
import { Scalar } from '../machine/state.js';
import type { Outcome } from './emit-alu.js';
import type { Path } from './path.js';
import { type Code, f32, i32, i64, ValueType } from './wasm-code.js';
import { highHalf, joinHalves } from './words.js';

const INT_MIN = -(2 ** 31);
const EXPONENT_BITS = 0x7f800000;

function product(path: Path, a: Code, b: Code, extend: (value: Code) => Code): Outcome {
  const exact = path.hold(i64.mul(extend(a), extend(b)), ValueType.I64);
  const data = i32.wrap(exact);
  return { data, q: highHalf(exact), overflow: i64.ne(exact, extend(data)) };
}

/** On overflow it divides 0 by 1, which gives the two zeros that the hardware does. */
function quotient(dividend: Code, divisor: Code, overflow: Code, isSigned: boolean): Outcome {
  const x = i64.select(overflow, 0, dividend);
  const y = i64.select(overflow, 1, divisor);
  return {
    data: i32.wrap(isSigned ? i64.divS(x, y) : i64.divU(x, y)),
    q: i32.wrap(isSigned ? i64.remS(x, y) : i64.remU(x, y)),
    overflow,
  };
}

function floatResult(path: Path, value: Code): Outcome {
  const bits = path.hold(i32.bitsOfF32(value));
  return {
    data: i32.select(f32.ne(f32.fromBits(bits), f32.fromBits(bits)), CANONICAL_NAN, bits),
    overflow: i32.eq(i32.and(bits, EXPONENT_BITS), EXPONENT_BITS),
  };
}

function compareFloats(x: Code, y: Code): Code {
  return i32.select(f32.eq(x, y), 0, i32.select(f32.lt(x, y), -1, i32.select(f32.gt(x, y), 1, 2)));
}

function truncate(path: Path, x: Code): Outcome {
  const lowest = f32.convert(i32.of(INT_MIN));
  const fits = path.hold(i32.and(f32.ge(x, lowest), f32.lt(x, f32.neg(lowest))));
  return { data: i32.select(fits, i32.truncateF32(x), 0), overflow: i32.eqz(fits) };
}

export function slowOperation(path: Path, operation: Alu, a: Code, b: Code): Outcome {
  const x = f32.fromBits(a);
  const y = f32.fromBits(b);
  switch (operation) {
    case Alu.Multiply:
      return product(path, a, b, i64.extendS);
    case Alu.MultiplyUnsigned:
      return product(path, a, b, i64.extendU);
    case Alu.Divide: {
      const overflow = path.hold(i32.or(i32.eqz(b), i32.and(i32.eq(a, INT_MIN), i32.eq(b, -1))));
      return quotient(i64.extendS(a), i64.extendS(b), overflow, true);
    }
    case Alu.DivideUnsigned: {
      const q = path.scalar(Scalar.Q);
      return quotient(joinHalves(q, a), i64.extendU(b), path.hold(i32.geU(q, b)), false);
    }
    case Alu.FloatAdd:
      return floatResult(path, f32.add(x, y));
    case Alu.FloatSubtract:
      return floatResult(path, f32.sub(x, y));
    case Alu.FloatMultiply:
      return floatResult(path, f32.mul(x, y));
    case Alu.FloatDivide:
      return floatResult(path, f32.div(x, y));
    case Alu.FloatRoot:
      return floatResult(path, f32.sqrt(x));
    case Alu.FloatCompare:
      return { data: compareFloats(x, y) };
    case Alu.ToFloat:
      return floatResult(path, f32.convert(a));
    default:
      return truncate(path, x);
  }
}
