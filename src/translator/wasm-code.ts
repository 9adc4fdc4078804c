/** WebAssembly expressions, as nested arrays of the bytes that compute them. */

export type Code = readonly (number | Code)[];
/** A number stands for a constant of the type that the operation takes. */
export type Input = Code | number;

export const enum ValueType {
  I32 = 0x7f,
  I64 = 0x7e,
}

/** LEB128. */
export function unsigned(value: number): Code {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

/** Signed LEB128, for any integer that a number holds exactly. */
function signed(value: number): Code {
  const rest = Math.floor(value / 0x80);
  const low = value - rest * 0x80;
  const isLast = rest === (low & 0x40 ? -1 : 0);
  return isLast ? [low] : [low | 0x80, signed(rest)];
}

export function flatten(code: Code, bytes: number[] = []): number[] {
  for (let index = 0; index < code.length; index++) {
    const part = code[index];
    if (typeof part === 'number') bytes.push(part);
    else flatten(part, bytes);
  }
  return bytes;
}

type Coercion = (input: Input) => Code;

const asI32: Coercion = (input) => (typeof input === 'number' ? [0x41, signed(input | 0)] : input);
const asI64: Coercion = (input) => (typeof input === 'number' ? [0x42, signed(input)] : input);

function unary(...opcode: number[]): (x: Code) => Code {
  return (x) => [x, opcode];
}

function binary(opcode: number, coerce: Coercion = asI32): (x: Input, y: Input) => Code {
  return (x, y) => [coerce(x), coerce(y), opcode];
}

function floatBinary(opcode: number): (x: Code, y: Code) => Code {
  return (x, y) => [x, y, opcode];
}

function select(coerce: Coercion): (condition: Code, ifTrue: Input, ifFalse: Input) => Code {
  return (condition, ifTrue, ifFalse) => [coerce(ifTrue), coerce(ifFalse), condition, 0x1b];
}

/** For a constant too wide for a number. It must not be negative. */
function wideConstant(value: bigint): Code {
  const bytes = [0x42];
  let rest = value;
  for (; rest >= 0x40n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [bytes, Number(rest)];
}

const NO_ALIGNMENT_HINT = 0;

/** Loads and stores address the byte at a fixed `offset` plus a computed `index`. */
function load(opcode: number): (offset: number, index?: Input) => Code {
  return (offset, index = 0) => [asI32(index), opcode, NO_ALIGNMENT_HINT, unsigned(offset)];
}

function store(
  opcode: number,
  coerce: Coercion = asI32,
): (value: Input, offset: number, index?: Input) => Code {
  return (value, offset, index = 0) => [
    asI32(index),
    coerce(value),
    opcode,
    NO_ALIGNMENT_HINT,
    unsigned(offset),
  ];
}

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  /** Without a value, takes the one on top of the operand stack. */
  set: (index: number, value: Code = []): Code => [value, 0x21, unsigned(index)],
};

export const i32 = {
  of: asI32,
  select: select(asI32),
  load: load(0x28),
  load8: load(0x2d),
  load16: load(0x2f),
  store: store(0x36),
  store8: store(0x3a),
  eqz: unary(0x45),
  eq: binary(0x46),
  ne: binary(0x47),
  ltS: binary(0x48),
  ltU: binary(0x49),
  gtS: binary(0x4a),
  gtU: binary(0x4b),
  leS: binary(0x4c),
  geS: binary(0x4e),
  geU: binary(0x4f),
  clz: unary(0x67),
  add: binary(0x6a),
  sub: binary(0x6b),
  mul: binary(0x6c),
  and: binary(0x71),
  or: binary(0x72),
  xor: binary(0x73),
  shl: binary(0x74),
  shrS: binary(0x75),
  shrU: binary(0x76),
  wrap: unary(0xa7),
  bitsOfF32: unary(0xbc),
  truncateF32: unary(0xfc, 0x00),
  truncateF64: unary(0xfc, 0x02),
};

export const i64 = {
  of: asI64,
  ofBigInt: wideConstant,
  select: select(asI64),
  load: load(0x29),
  store: store(0x37, asI64),
  ne: binary(0x52, asI64),
  ltS: binary(0x53, asI64),
  add: binary(0x7c, asI64),
  mul: binary(0x7e, asI64),
  divS: binary(0x7f, asI64),
  divU: binary(0x80, asI64),
  remS: binary(0x81, asI64),
  remU: binary(0x82, asI64),
  and: binary(0x83, asI64),
  or: binary(0x84, asI64),
  shl: binary(0x86, asI64),
  shrU: binary(0x88, asI64),
  extendS: unary(0xac),
  extendU: unary(0xad),
};

export const f32 = {
  eq: floatBinary(0x5b),
  ne: floatBinary(0x5c),
  lt: floatBinary(0x5d),
  gt: floatBinary(0x5e),
  ge: floatBinary(0x60),
  neg: unary(0x8c),
  sqrt: unary(0x91),
  add: floatBinary(0x92),
  sub: floatBinary(0x93),
  mul: floatBinary(0x94),
  div: floatBinary(0x95),
  convert: unary(0xb2),
  fromBits: unary(0xbe),
};

export const f64 = {
  load: load(0x2b),
  store: store(0x39),
  add: floatBinary(0xa0),
  sub: floatBinary(0xa1),
  convert: unary(0xb7),
};

/** Calls entry `index` of the module's table, which must be of the module's first type. */
export function callIndirect(index: Code): Code {
  return [index, 0x11, 0, 0];
}
