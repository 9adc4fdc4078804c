/** A seeded source of choices, so that one number from fast-check stands for a whole microprogram. */

const floatBits = (value: number) => new Int32Array(Float32Array.of(value).buffer)[0];

/** The integers and singles at which operations change their behaviour. */
export const EDGE_VALUES = [
  ...[0, 1, 2, 3, 31, 32, 33, 63, 64, 0xffff, 0x10000, 0x1000001, 46341, 0x12345678],
  ...[-1, -2, -0x10000, 2 ** 31 - 1, -(2 ** 31), 1 - 2 ** 31],
  ...[0.5, 1, -1.5, 3, 2 ** 31, 2 ** 31 - 128, -(2 ** 31), -(2 ** 31) - 256].map(floatBits),
  ...[3e38, -3e38, 1e-38, Infinity, -Infinity, Number.NaN].map(floatBits),
];

export class Dice {
  constructor(private state: number) {}

  int32() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return bits ^ (bits >>> 15);
  }

  below(bound: number) {
    return (this.int32() >>> 0) % bound;
  }

  chance(probability: number) {
    return (this.int32() >>> 0) / 2 ** 32 < probability;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  data() {
    return this.chance(0.4) ? this.pick(EDGE_VALUES) : this.int32() >> this.below(32);
  }

  /** Mostly of a few types, so that tests of types go both ways. */
  tag() {
    return this.chance(0.8) ? this.below(3) | (this.below(4) << 6) : this.below(256);
  }
}
