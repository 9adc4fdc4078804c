/** Small random damage to text, bytes and JSON. Most of the input stays sound, so it is read far. */

import type { Dice } from '../dice.js';

const ODD_NUMBERS = [0, 1, -1, 2, 63, 64, 255, 256, 65_536, 2 ** 31 - 1, -(2 ** 31), 2 ** 32, 1e15];
const ODD_TOKENS = [
  ...'()[]"\'`,;|\\.:#!',
  ...['#|', '|#', '#\\', '#x', '#1=', '#1#', '#(', '#+', ',@', '..', '()', '""', '1/0', '1e99'],
  ...['__proto__', 'constructor', '\u00a0', '\f', '表', '𝛌'],
];
const ODD_VALUES = [null, true, '', 0.5, [], {}];

export function oddNumber(dice: Dice): number {
  return dice.chance(0.7) ? dice.pick(ODD_NUMBERS) : dice.int32() >> dice.below(32);
}

export function aFewTimes(dice: Dice, action: () => void): void {
  do action();
  while (dice.chance(0.5));
}

export function mutateText(dice: Dice, text: string): string {
  const tokens = text.match(/[()]|\s+|[^()\s]+/g) ?? [''];
  const places = [...tokens.keys()].filter((index) => /[^()\s]/.test(tokens[index]));
  aFewTimes(dice, () => {
    const other = tokens[dice.pick(places)];
    const changes = ['', other, other, `(${other})`, `${oddNumber(dice)}`, dice.pick(ODD_TOKENS)];
    tokens[dice.chance(0.9) ? dice.pick(places) : dice.below(tokens.length)] = dice.pick(changes);
  });
  return tokens.join('');
}

export function mutateBytes(dice: Dice, original: Uint8Array): Buffer {
  const bytes = Buffer.from(original);
  if (bytes.length === 0) return bytes;
  if (dice.chance(0.1)) return bytes.subarray(0, dice.below(bytes.length));
  aFewTimes(dice, () => {
    bytes[dice.below(bytes.length)] ^= dice.chance(0.5) ? 1 << dice.below(8) : dice.below(256);
  });
  return bytes;
}

/** Replaces one value somewhere within. */
export function mutateJson(dice: Dice, value: unknown): unknown {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (keys.length === 0 || dice.chance(0.03)) {
    return dice.chance(0.8) ? oddNumber(dice) : dice.pick(ODD_VALUES);
  }
  const copy = structuredClone(value) as Record<string, unknown>;
  const key = dice.pick(keys);
  copy[key] = mutateJson(dice, copy[key]);
  return copy;
}
