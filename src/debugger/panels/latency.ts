/** The wake-ups up to the present cycle. */

import { histogram } from '../../measure/report.js';
import { formatCount, formatMicroseconds, formatNumber } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { bucketsOf } from '../history/wake-ups.js';
import { dim, type Line, styled } from '../text.js';

const NO_SAMPLES: Line[] = [
  ['No event has woken a process yet.'],
  [dim('--period 1ms raises events while forms run, and starts a process that waits for them.')],
  [dim('interrupt raises one now, for a process in (wait-interrupt).')],
];

export function latencyPanel({ target }: Debugger, height: number): Line[] {
  const { off, on, samples, missed, sum, least, worst } = target.timeline.wakeUps.record;
  if (!worst) return NO_SAMPLES;
  const figure = (name: string, cycles: number): Line => [
    dim(`  ${name} `),
    formatNumber(cycles),
    dim(` (${formatMicroseconds(cycles)} µs)`),
  ];
  const [heading, ...rows] = histogram(bucketsOf(off), bucketsOf(on), Math.max(2, height - 4));
  return [
    [`${formatCount(samples, 'wake-up')}, ${formatNumber(missed)} missed; in cycles:`],
    [...figure('min', least), ...figure('mean', sum / samples), ...figure('max', worst.cycles)],
    [dim(heading)],
    ...rows.map((row): Line => {
      const [, figures = row, off = '', on = ''] = /^(.*?)(█*)(░*)$/.exec(row) ?? [];
      return [figures, styled('live', off), styled('marked', on)];
    }),
    [dim('The slowest was raised at cycle '), `${worst.raisedAt}`, dim('; goto goes there.')],
  ];
}
