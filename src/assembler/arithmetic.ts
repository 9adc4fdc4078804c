/** The operators of constant expressions. They are exact, and throw a RangeError if undefined. */

interface ConstantOperator {
  readonly least: number;
  readonly most: number;
  apply(values: readonly bigint[]): bigint;
}

function unary(operate: (a: bigint) => bigint): ConstantOperator {
  return { least: 1, most: 1, apply: ([a]) => operate(a) };
}

function binary(operate: (a: bigint, b: bigint) => bigint): ConstantOperator {
  return { least: 2, most: 2, apply: ([a, b]) => operate(a, b) };
}

function folding(operate: (a: bigint, b: bigint) => bigint): ConstantOperator {
  return { least: 1, most: Infinity, apply: (values) => values.reduce(operate) };
}

function comparing(holds: (a: bigint, b: bigint) => boolean): ConstantOperator {
  return {
    least: 2,
    most: Infinity,
    apply: (values) => BigInt(values.slice(1).every((value, index) => holds(values[index], value))),
  };
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new RangeError('division by zero');
  return value;
}

function shiftCount(value: bigint): bigint {
  if (value < 0n || value > 63n) throw new RangeError(`cannot shift by ${value}`);
  return value;
}

const subtract: ConstantOperator = {
  least: 1,
  most: Infinity,
  apply: (values) => (values.length === 1 ? -values[0] : values.reduce((a, b) => a - b)),
};

export const CONSTANT_OPERATORS: ReadonlyMap<string, ConstantOperator> = new Map([
  ['+', folding((a, b) => a + b)],
  ['-', subtract],
  ['*', folding((a, b) => a * b)],
  ['/', binary((a, b) => a / divisor(b))],
  ['mod', binary((a, b) => ((a % divisor(b)) + b) % b)],
  ['and', folding((a, b) => a & b)],
  ['or', folding((a, b) => a | b)],
  ['xor', folding((a, b) => a ^ b)],
  ['not', unary((a) => BigInt(a === 0n))],
  ['shl', binary((a, b) => a << shiftCount(b))],
  // Like the ALU's, it takes a negative number as its 32 bits.
  ['shr', binary((a, b) => (a < 0n ? BigInt.asUintN(32, a) : a) >> shiftCount(b))],
  ['min', folding((a, b) => BigInt(Math.min(Number(a), Number(b))))],
  ['max', folding((a, b) => BigInt(Math.max(Number(a), Number(b))))],
  ['=', comparing((a, b) => a === b)],
  ['/=', binary((a, b) => BigInt(a !== b))],
  ['<', comparing((a, b) => a < b)],
  ['<=', comparing((a, b) => a <= b)],
  ['>', comparing((a, b) => a > b)],
  ['>=', comparing((a, b) => a >= b)],
]);
