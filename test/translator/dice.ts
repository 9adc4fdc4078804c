/** Dice that also give machine words, so that one number stands for a whole microprogram. */

import { Dice as PlainDice } from '../../src/soak/dice.js';

const floatBits = (value: number) => new Int32Array(Float32Array.of(value).buffer)[0];

/** The integers and singles at which operations change their behaviour. */
export const EDGE_VALUES = [
  ...[0, 1, 2, 3, 31, 32, 33, 63, 64, 0xffff, 0x10000, 0x1000001, 46341, 0x12345678],
  ...[-1, -2, -0x10000, 2 ** 31 - 1, -(2 ** 31), 1 - 2 ** 31],
  ...[0.5, 1, -1.5, 3, 2 ** 31, 2 ** 31 - 128, -(2 ** 31), -(2 ** 31) - 256].map(floatBits),
  ...[3e38, -3e38, 1e-38, Infinity, -Infinity, Number.NaN].map(floatBits),
];

export class Dice extends PlainDice {
  data() {
    return this.chance(0.4) ? this.pick(EDGE_VALUES) : this.int32() >> this.below(32);
  }

  /** Mostly of a few types, so that tests of types go both ways. */
  tag() {
    return this.chance(0.8) ? this.below(3) | (this.below(4) << 6) : this.below(256);
  }
}
