import { expect, it } from 'vitest';
import { formatDuration, formatNumber, parseCount, parseTime } from '../../src/measure/units.js';

it.each([
  ['5000', 5000],
  ['544K', 557_056],
  ['1.5m', 1_572_864],
  ['2e9', 2_000_000_000],
])('reads the count %s', (text, count) => {
  expect(parseCount(text)).toBe(count);
});

it.each(['', '-1', '1.5', '12X', 'K', '1e30'])('refuses the count "%s"', (text) => {
  expect(() => parseCount(text)).toThrow(/whole number|too large/);
});

it.each([
  ['400', 400],
  ['33.3ms', 1_110_000],
  ['130.29us', 4343],
  ['3µs', 100],
  ['.3s', 10_000_000],
  ['45ns', 1.5],
])('reads the time %s', (text, cycles) => {
  expect(parseTime(text)).toBe(cycles);
});

it.each(['', '1.5', 'ms', '-1ms', '1h', '1K'])('refuses the time "%s"', (text) => {
  expect(() => parseTime(text)).toThrow(/1ms or 500us/);
});

it('writes numbers and durations for people', () => {
  expect(formatNumber(1_234_567.891, 1)).toBe('1,234,567.9');
  expect([100, 33_333, 1e8].map(formatDuration)).toEqual(['3.00 µs', '1.00 ms', '3.00 s']);
});
