/** The published figures, in cycles of 30 ns, and the readings that stand beside them. */

import { formatNumber, formatShare } from '../units.js';
import type { ExperimentName, ExperimentOutcome } from './experiments.js';

type Unit = 'cycles' | 'share' | 'count';
type Figure = readonly [
  what: string,
  published: number | null,
  experiment: ExperimentName,
  reading: string,
  unit?: Unit,
];

interface FigureRecord {
  readonly what: string;
  readonly unit: Unit;
  /** Null where the papers give no number. */
  readonly published: number | null;
  /** Whether it comes from a run that was scaled down. */
  readonly scaled: boolean;
  /** By image. */
  readonly measured: Readonly<Record<string, number | null>>;
}

export const IMAGES = ['classic', 'tight'] as const;

const SCALED: readonly ExperimentName[] = [
  'forest',
  'churn',
  'search',
  'tolerance',
  'urgentTolerance',
];

export const FIGURES: readonly Figure[] = [
  ['(fib 22)', 1_897_000, 'calls', 'fib'],
  ['cons, typical', 5, 'cons', 'cons'],
  ['process switch, best', 131, 'switch', 'switch'],
  ['shortest process life', 564, 'life', 'life'],
  ['shortest process life: kernel', 265, 'life', 'lifeKernel'],
  ['(mfib 12), 128K stack', 430_000, 'tree12', 'cycles'],
  ['(mfib 17), 128K stack', 7_596_000, 'tree17', 'cycles'],
  ['(mfib 22), 128K stack', 89_063_000, 'tree22', 'cycles'],
  ['(mfib 12): kernel', 0.452, 'tree12', 'kernelShare', 'share'],
  ['(mfib 13): kernel', 0.505, 'tree13', 'kernelShare', 'share'],
  ['(mfib 14): kernel', 0.573, 'tree14', 'kernelShare', 'share'],
  ['(mfib 17): kernel', 0.607, 'tree17', 'kernelShare', 'share'],
  ['(mfib 22): kernel', 0.612, 'tree22', 'kernelShare', 'share'],
  ['block swap, both ways', 2333, 'swaps', 'swap'],
  ['block transfer', 1033, 'swaps', 'transfer'],
  ['clock tick', 16_667, 'quanta', 'tick'],
  ['mutator quantum', 266_667, 'quanta', 'quantum'],
  ['collector quantum', 516_667, 'quanta', 'turn'],
  ['car barrier: off', 1, 'barriers', 'car off least'],
  ['car barrier: marking, least', 5, 'barriers', 'car mark least'],
  ['car barrier: marking, most', 37, 'barriers', 'car mark most'],
  ['car barrier: sweeping, least', 5, 'barriers', 'car sweep least'],
  ['car barrier: sweeping, most', 11, 'barriers', 'car sweep most'],
  ['cdr barrier: off', 1, 'barriers', 'cdr off least'],
  ['cdr barrier: marking, least', 3, 'barriers', 'cdr mark least'],
  ['cdr barrier: marking, most', 26, 'barriers', 'cdr mark most'],
  ['cdr barrier: sweeping', 1, 'barriers', 'cdr sweep least'],
  ['(mfib-loop 17 200 120 70), 544K cells', 38_314_000_000, 'forest', 'cycles'],
  ['mfib-loop: net', 0.484, 'forest', 'net', 'share'],
  ['mfib-loop: kernel', 0.131, 'forest', 'kernel', 'share'],
  ['mfib-loop: collector', 0.385, 'forest', 'gc', 'share'],
  ['mfib-loop: collections', 753, 'forest', 'collections', 'count'],
  ['mfib-loop: dirty flags save, of rescans', 0.38, 'forest', 'rescansSkipped', 'share'],
  ['mfib-loop: dirty flags save, of all scans', 0.38, 'forest', 'skipped', 'share'],
  ['mfib-loop: mean wake-up', 500, 'forest', 'mean'],
  ['mfib-loop: mean, collector on', 376, 'forest', 'meanOn'],
  ['mfib-loop: mean, collector off', 610, 'forest', 'meanOff'],
  ['mfib-loop: worst wake-up', 3969, 'forest', 'worst'],
  ['mfib-loop: worst, collector on', 2917, 'forest', 'worstOn'],
  ['mfib-loop: worst, collector off', 3969, 'forest', 'worstOff'],
  ['mfib-loop: swapping in the ten worst', null, 'forest', 'worstInSwaps', 'share'],
  ['mfib-loop: worst in days; ours searched', 4343, 'search', 'worst'],
  ['(cell-eater 100000 1000 0), 8M cells', 26_533_000_000, 'churn', 'cycles'],
  ['cell-eater: net', 0.76, 'churn', 'net', 'share'],
  ['cell-eater: collector', 0.24, 'churn', 'gc', 'share'],
  ['cell-eater: collections', 116, 'churn', 'collections', 'count'],
  ['cell-eater: mean wake-up', 368, 'churn', 'mean'],
  ['cell-eater: sweep of a cell', 6.4, 'sweep', 'sweep'],
  ['cell-eater: live cells with no stall', 0.5, 'tolerance', 'live', 'share'],
  ['cell-eater: live cells, at top urgency', 0.5, 'urgentTolerance', 'live', 'share'],
];

/** Only those whose experiments were run. */
export function figuresOf(outcomes: readonly ExperimentOutcome[]): FigureRecord[] {
  return FIGURES.flatMap(([what, published, experiment, reading, unit = 'cycles']) => {
    const runs = outcomes.filter(({ name }) => name === experiment);
    if (runs.length === 0) return [];
    const measured = Object.fromEntries(
      runs.map((run) => [run.microcode, run.readings[reading] ?? null]),
    );
    return {
      what,
      unit,
      published,
      scaled: !runs[0].full && SCALED.includes(experiment),
      measured,
    };
  });
}

function show(value: number | null, unit: Unit): string {
  if (value === null) return '-';
  if (unit === 'share') return formatShare(value);
  return formatNumber(value, value < 10 && !Number.isInteger(value) ? 1 : 0);
}

export function figureTable(figures: readonly FigureRecord[]): string[][] {
  const rows = figures.map(({ what, unit, published, scaled, measured }) => [
    scaled ? `${what} *` : what,
    show(published, unit),
    ...IMAGES.flatMap((image) => {
      const value = measured[image] ?? null;
      return [
        show(value, unit),
        value === null || published === null ? '-' : formatNumber(value / published, 2),
      ];
    }),
  ]);
  return [['figure', 'published', ...IMAGES.flatMap((image) => [image, 'ratio'])], ...rows];
}
