/** What can be asked of a comparison, and how it is written. */

import { UsageError } from '../../host/errors.js';
import type { Settings } from '../../host/settings.js';
import { parseCount, parseTime } from '../units.js';

/** A heap is workable if no allocation ever waits for the collector, or if the form just finishes. */
export const HEAP_RULES = ['no-stall', 'finish'] as const;

export type HeapRule = (typeof HEAP_RULES)[number];

export interface Variation {
  readonly name: string;
  readonly values: readonly string[];
}

export interface Shard {
  /** From 1. */
  readonly number: number;
  readonly count: number;
}

export const VARIABLES: Readonly<Record<string, (text: string) => Partial<Settings>>> = {
  cells: (text) => ({ cells: parseCount(text) }),
  'stack-words': (text) => ({ stackWords: parseCount(text) }),
  memory: (text) => ({ memory: parseCount(text) }),
  period: (text) => ({ period: Math.round(parseTime(text)) }),
  seed: (text) => ({ seed: parseCount(text) }),
};

/** Reads `cells=512K,1M`. */
export function parseVariation(text: string): Variation {
  const [, name = '', list = ''] = /^([^=]*)=(.*)$/.exec(text) ?? [];
  if (!Object.hasOwn(VARIABLES, name)) {
    const names = Object.keys(VARIABLES).join(', ');
    throw new UsageError(
      `Give a setting and its values, such as cells=512K,1M. These vary: ${names}.`,
    );
  }
  const values = list.split(',');
  values.forEach(VARIABLES[name]);
  return { name, values };
}

export function parseShard(text: string): Shard {
  const [number, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (number >= 1 && number <= count) return { number, count };
  throw new UsageError('Give I/N with I from 1 to N, such as 2/8.');
}
