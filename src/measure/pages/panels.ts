/** The plots of latency, utilisation and the heap. */

import {
  areaY,
  barX,
  dot,
  type LineOptions,
  line,
  type Markish,
  rect,
  rectY,
  type ScaleOptions,
} from '@observablehq/plot';
import type { WakeUp } from '../explanation.js';
import type { Stretch } from '../heap-history.js';
import type { Utilisation } from '../pauses/log.js';
import type { Bucket, Percentile } from '../samples.js';
import { toMicroseconds } from '../units.js';
import type { Panel } from './figure.js';
import { colourOf, dashesOf } from './palette.js';

export interface Series<Point> {
  readonly name: string;
  readonly points: readonly Point[];
}

const BINS_PER_DECADE = 20;
/** As many labels as fit along an axis. */
const MOST_TICKS = 6;
const MOST_PERCENTILE_TICKS = 4;

function namesOf(all: ReadonlyArray<Series<unknown>>): string[] {
  return all.map(({ name }) => name);
}

function pointsOf<Point>(all: ReadonlyArray<Series<Point>>): Array<Point & { series: number }> {
  return all.flatMap(({ points }, series) => points.map((point) => ({ ...point, series })));
}

/** Earlier series are wider, so that they show under later ones that coincide with them. */
function linesOf<Point>(all: ReadonlyArray<Series<Point>>, channels: LineOptions): Markish[] {
  return all.map(({ points }, series) =>
    line([...points], {
      ...channels,
      stroke: colourOf(series),
      strokeDasharray: dashesOf(series),
      strokeLinecap: 'butt',
      strokeWidth: 1.6 + (2.4 * (all.length - 1 - series)) / Math.max(3, all.length - 1),
    }),
  );
}

function timeLabel(microseconds: number): string {
  const [unit, size] =
    microseconds >= 1e6 ? ['s', 1e6] : microseconds >= 1e3 ? ['ms', 1e3] : ['µs', 1];
  return `${Number((microseconds / size).toPrecision(3))} ${unit}`;
}

/** Whole decades that take in the values, with ticks at 1, 2 and 5 if there is room. */
function logScale(
  values: readonly number[],
  steps: readonly number[] = [1, 2, 5],
  mostTicks: number = MOST_TICKS,
): ScaleOptions {
  const logs = (values.length > 0 ? values : [1]).map(Math.log10);
  const low = Math.floor(logs.reduce((a, b) => Math.min(a, b)) + 0.001);
  const high = Math.max(low + 1, Math.ceil(logs.reduce((a, b) => Math.max(a, b)) - 0.001));
  const decades = Array.from({ length: high - low }, (_, index) => 10 ** (low + index));
  const used = decades.length * steps.length <= mostTicks ? steps : [1];
  const ticks = [...decades.flatMap((decade) => used.map((step) => step * decade)), 10 ** high];
  const stride = Math.ceil((ticks.length - 1) / mostTicks);
  const labelled = ticks.filter((_, index) => index % stride === 0);
  return { type: 'log', domain: [10 ** low, 10 ** high], ticks: labelled, grid: true };
}

function timeScale(cycles: readonly number[], label: string): ScaleOptions {
  return { ...logScale(cycles.map(microsecondsOf)), label, tickFormat: timeLabel };
}

/** A logarithmic scale has no place for 0. */
function microsecondsOf(cycles: number): number {
  return toMicroseconds(Math.max(1, cycles));
}

export function distributionPanel(all: ReadonlyArray<Series<Bucket>>): Panel {
  const bins = all.flatMap(({ points }, series) => {
    const counts = new Map<number, number>();
    for (const { from, count } of points) {
      const bin = Math.floor(BINS_PER_DECADE * Math.log10(microsecondsOf(from)));
      counts.set(bin, (counts.get(bin) ?? 0) + count);
    }
    const edge = (bin: number, share: number): number =>
      10 ** ((bin + share / all.length) / BINS_PER_DECADE);
    return Array.from(counts, ([bin, count]) => ({
      from: edge(bin, series),
      to: edge(bin, series + 1),
      count,
      series,
    }));
  });
  const counts = logScale([1, ...bins.map(({ count }) => count)], [1]);
  const [floor, ceiling] = [0.5, [...(counts.domain ?? [])][1]];
  return {
    title: 'Distribution of wake-up latency',
    legend: namesOf(all),
    options: {
      x: timeScale(
        pointsOf(all).map(({ from }) => from),
        'latency',
      ),
      y: { ...counts, domain: [floor, ceiling], label: 'events', tickFormat: ',d' },
      marks: [rect(bins, { x1: 'from', x2: 'to', y1: floor, y2: 'count', fill: 'series' })],
    },
  };
}

export function percentilePanel(title: string, all: ReadonlyArray<Series<Percentile>>): Panel {
  const points = pointsOf(all);
  const channels = { x: 'oneIn', y: ({ cycles }: Percentile) => microsecondsOf(cycles) };
  const worst = pointsOf(all.map(({ name, points }) => ({ name, points: points.slice(-1) })));
  return {
    title,
    legend: namesOf(all),
    options: {
      x: {
        ...logScale(
          points.map(({ oneIn }) => oneIn),
          [1],
          MOST_PERCENTILE_TICKS,
        ),
        label: 'percentile; a dot is the worst event',
        tickFormat: (oneIn: number) => `${Number((100 - 100 / oneIn).toFixed(8))}%`,
      },
      y: timeScale(
        points.map(({ cycles }) => cycles),
        'latency',
      ),
      marks: [...linesOf(all, channels), dot(worst, { ...channels, fill: 'series', r: 4 })],
    },
  };
}

export function utilisationPanel(title: string, all: ReadonlyArray<Series<Utilisation>>): Panel {
  const points = pointsOf(all);
  const x = ({ window }: Utilisation): number => microsecondsOf(window);
  return {
    title,
    legend: namesOf(all),
    options: {
      x: timeScale(
        points.map(({ window }) => window),
        'window',
      ),
      y: {
        domain: [0, 1],
        grid: true,
        tickFormat: '.0%',
        label: 'least share in no pause',
      },
      marks: linesOf(all, { x, y: 'least' }),
    },
  };
}

export function heapPanels(stretches: readonly Stretch[]): Panel[] {
  const millisecondsOf = ({ cycle }: Stretch): number => toMicroseconds(cycle) / 1000;
  const x = {
    label: 'machine time, ms',
    ticks: 4,
    domain: [stretches[0], stretches.at(-1)].map((each) => (each ? millisecondsOf(each) : 0)),
  };
  const band = {
    x: millisecondsOf,
    y1: 'leastFree',
    y2: 'mostFree',
    fill: colourOf(0),
    stroke: colourOf(0),
  };
  const urgent = stretches.slice(0, -1).flatMap((stretch, index) => {
    const [from, to] = [stretch, stretches[index + 1]].map(millisecondsOf);
    return stretch.urgency === undefined ? [] : { from, to, height: stretch.urgency };
  });
  const bars = {
    x1: 'from',
    x2: 'to',
    y1: -0.25,
    y2: 'height',
    fill: colourOf(1),
    stroke: colourOf(1),
  };
  return [
    {
      title: 'Free cells',
      legend: [],
      options: {
        x,
        y: { zero: true, grid: true, tickFormat: '~s', label: 'cells' },
        marks: [areaY(stretches, band)],
      },
    },
    {
      title: `The collector's urgency${urgent.length > 0 ? ' while it is on' : ': none in this run'}`,
      legend: [],
      options: {
        x,
        y: {
          domain: [-0.25, 3],
          ticks: [0, 1, 2, 3],
          tickFormat: 'd',
          grid: true,
          label: 'urgency',
        },
        marks: [rectY(urgent, bars)],
      },
    },
  ];
}

export function partsPanel(worst: readonly WakeUp[], names: readonly string[]): Panel {
  const parts = worst.flatMap((wakeUp, index) =>
    wakeUp.parts.map(({ what, cycles }) => ({
      rank: index + 1,
      cycles,
      series: names.indexOf(what),
    })),
  );
  return {
    title: 'The slowest wake-ups, in parts',
    legend: names,
    options: {
      x: { label: 'cycles', grid: true, ticks: 4, tickFormat: '~s' },
      y: { label: null, type: 'band' },
      marks: [barX(parts, { x: 'cycles', y: 'rank', fill: 'series' })],
    },
  };
}
