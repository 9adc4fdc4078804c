/** A seeded source of choices, so that one number stands for a whole program. */

export class Dice {
  constructor(private state: number) {}

  int32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return bits ^ (bits >>> 15);
  }

  below(bound: number): number {
    return (this.int32() >>> 0) % bound;
  }

  chance(probability: number): boolean {
    return (this.int32() >>> 0) / 2 ** 32 < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
