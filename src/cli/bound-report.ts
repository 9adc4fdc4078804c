/** The bounds of an image as text. */

import type { Bounds, Place, Section, Step, Unbounded } from '../assembler/bounds/bounds.js';
import { formatCount, formatMicroseconds, formatNumber } from '../measure/units.js';

const CYCLES_WIDTH = 7;

function duration(cycles: number | null): string {
  if (cycles === null) return 'unbounded';
  return `${formatCount(cycles, 'cycle')} (${formatMicroseconds(cycles)} µs)`;
}

function row(cycles: number | undefined, text: string): string {
  return `${(cycles === undefined ? '' : formatNumber(cycles)).padStart(CYCLES_WIDTH)}  ${text}`;
}

function where({ file, line }: Place): string {
  return `${file}:${line}`;
}

/** One row for each source line: the microinstructions of a macro share one. */
function sourceRows(steps: ReadonlyArray<Place & Partial<Step>>): string[] {
  const lines: Array<Place & Partial<Step>> = [];
  for (const step of steps) {
    const last = lines.at(-1);
    if (!last || where(last) !== where(step)) lines.push(step);
    else if (step.cycles)
      lines.splice(-1, 1, { ...last, cycles: (last.cycles ?? 0) + step.cycles });
  }
  const width = Math.max(...lines.map((line) => where(line).length));
  return lines.map(({ cycles, passes = 1, ...place }) => {
    const times = passes > 1 ? `  ; ${formatNumber(passes)} times` : '';
    return row(cycles, `${where(place).padEnd(width)}  ${place.text}${times}`);
  });
}

/** The first step is the hap check, which for a byte code could be any dispatch. */
function summary({ cycles, steps }: Section): string {
  const rest = steps.length > 1 ? steps.slice(1) : steps;
  const routines = new Set(rest.map(({ routine }) => routine));
  return row(cycles, `${where(rest[0])}: ${[...routines].join(', ')}`);
}

function obstacleRows(obstacles: readonly Unbounded[]): string[] {
  return obstacles.flatMap(({ reason, places }) => [
    `  No bound: ${reason}${places.length > 0 ? ':' : '.'}`,
    ...sourceRows(places),
  ]);
}

function sectionRows({ sections, unbounded }: Bounds, pathCount: number): string[] {
  const paths = sections
    .slice(0, pathCount)
    .flatMap(({ cycles, refresh, steps }, index) => [
      '',
      `Section ${index + 1}: ${duration(cycles)}`,
      ...sourceRows(steps),
      row(refresh, 'refresh'),
    ]);
  const heading = 'The longest bounded sections, by where they start:';
  const list = sections.length > 0 ? ['', heading, ...sections.map(summary)] : [];
  return [...obstacleRows(unbounded.longestSection), ...list, ...paths];
}

function wakeUpRows({ wakeUp, wakeUpParts, assumptions, unbounded }: Bounds): string[] {
  if (wakeUp === null) return ['', 'The wake-up:', ...obstacleRows(unbounded.wakeUp)];
  return [
    ...wakeUpParts.flatMap(({ what, cycles, steps }) => [
      '',
      `Wake-up, ${what}: ${duration(cycles)}`,
      ...sourceRows(steps),
    ]),
    '',
    'The wake-up bound assumes:',
    ...assumptions.map(({ text, place }) => `  - ${text}${place ? ` (${where(place)})` : ''}`),
  ];
}

/** The first `pathCount` sections are shown line by line. */
export function boundReport(bounds: Bounds, pathCount: number): string {
  const lines = [
    'If every read misses the cache:',
    `  longest section  ${duration(bounds.longestSection)}`,
    `  wake-up          ${duration(bounds.wakeUp)}`,
    ...sectionRows(bounds, pathCount),
    ...wakeUpRows(bounds),
  ];
  return `${lines.join('\n')}\n`;
}
