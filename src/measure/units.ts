/** Times and sizes as people write and read them. */

import { UsageError } from '../host/errors.js';
import { NANOSECONDS_PER_CYCLE } from '../machine/timing.js';

const NANOSECONDS: Readonly<Record<string, number>> = { ns: 1, us: 1e3, µs: 1e3, ms: 1e6, s: 1e9 };
const MULTIPLIERS: Readonly<Record<string, number>> = { '': 1, K: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };

/** A whole number, in which K is 1,024, M is 1,024K and G is 1,024M. */
export function parseCount(text: string): number {
  const match = /^(\d+(?:\.\d+)?(?:e\d+)?)([KMG]?)$/i.exec(text);
  const count = match ? Number(match[1]) * MULTIPLIERS[match[2].toUpperCase()] : Number.NaN;
  if (!Number.isInteger(count)) throw new UsageError('Give a whole number, such as 5000 or 544K.');
  if (!Number.isSafeInteger(count)) throw new UsageError('That number is too large.');
  return count;
}

/** A time with a unit, or a bare number of cycles. Gives cycles, which may have a fraction. */
export function parseTime(text: string): number {
  if (/^\d+$/.test(text)) return parseCount(text);
  const match = /^(\d+(?:\.\d+)?|\.\d+) ?(ns|us|µs|ms|s)$/.exec(text.replace('\u03bc', 'µ'));
  if (!match) throw new UsageError('Give a time such as 1ms or 500us, or a number of cycles.');
  return Math.round(Number(match[1]) * NANOSECONDS[match[2]]) / NANOSECONDS_PER_CYCLE;
}

/** With commas between the thousands, whatever the locale. */
export function formatNumber(value: number, decimals = 0): string {
  const [whole, ...fraction] = value.toFixed(decimals).split('.');
  return [whole.replace(/\B(?=(\d{3})+$)/g, ','), ...fraction].join('.');
}

export function toMicroseconds(cycles: number): number {
  return (cycles * NANOSECONDS_PER_CYCLE) / NANOSECONDS.us;
}

export function formatMicroseconds(cycles: number): string {
  return formatNumber(toMicroseconds(cycles), 2);
}

export function formatShare(share: number): string {
  return `${formatNumber(100 * share, 1)}%`;
}

/** For a share that is promised, which must not be rounded up. */
export function formatLeastShare(share: number): string {
  return formatShare(Math.floor(1000 * share + 1e-9) / 1000);
}

/** As `parseCount` reads it, with K or M where that is exact. */
export function formatSize(count: number): string {
  const unit = ['M', 'K'].find((name) => count > 0 && count % MULTIPLIERS[name] === 0) ?? '';
  return `${count / MULTIPLIERS[unit]}${unit}`;
}

/** Machine time, in the unit that suits it. */
export function formatDuration(cycles: number): string {
  const nanoseconds = cycles * NANOSECONDS_PER_CYCLE;
  const unit = ['s', 'ms'].find((name) => nanoseconds >= 0.9995 * NANOSECONDS[name]) ?? 'µs';
  return `${formatNumber(nanoseconds / NANOSECONDS[unit], 2)} ${unit}`;
}

export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}
