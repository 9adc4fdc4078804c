/** A profile as tables for the terminal, and in speedscope's file format. */

import type { Image } from '../image/image.js';
import { sourceLineAt } from '../image/source-map.js';
import { type Counts, MEASURES, type ProfileEntry } from './profile.js';
import { align, type Section } from './table.js';
import { formatNumber, formatShare } from './units.js';

const ROWS_SHOWN = 10;
const TITLES = { cycles: 'Cycles', stalls: 'Stalled cycles', misses: 'Cache misses' } as const;

type Level = 'function' | 'routine';

function sum(entries: readonly Counts[]): Counts {
  const total = { cycles: 0, stalls: 0, misses: 0 };
  for (const entry of entries) for (const measure of MEASURES) total[measure] += entry[measure];
  return total;
}

function table(entries: readonly ProfileEntry[], level: Level): string[] {
  const total = sum(entries);
  const groups = [...new Set(entries.map((entry) => entry[level]))]
    .map((name) => ({ name, ...sum(entries.filter((entry) => entry[level] === name)) }))
    .sort((a, b) => b.cycles - a.cycles);
  const rest = groups.slice(ROWS_SHOWN);
  const rows = [
    ...groups.slice(0, ROWS_SHOWN),
    ...(rest.length > 0 ? [{ name: `(${rest.length} more)`, ...sum(rest) }] : []),
    { name: '(all)', ...total },
  ].map(({ name, cycles, stalls, misses }) => [
    formatNumber(cycles),
    formatShare(cycles / total.cycles),
    formatNumber(stalls),
    formatNumber(misses),
    name,
  ]);
  return align([['cycles', 'share', 'stalled', 'misses', ''], ...rows], [4]);
}

export function profileSections(entries: readonly ProfileEntry[]): Section[] {
  if (entries.length === 0) return [['Profile', ['  no form ran']]];
  return [
    ['Profile by Lisp function', table(entries, 'function')],
    ['Profile by micro-routine', table(entries, 'routine')],
  ];
}

/** Six sampled profiles, whose weights are exact: each measure by function, and by routine. */
export function speedscopeFile(
  entries: readonly ProfileEntry[],
  image: Image,
  name: string,
): string {
  const frames: object[] = [];
  const indices = new Map<string, number>();
  const frameOf = (entry: ProfileEntry, level: Level): number => {
    const key = `${level} ${entry[level]}`;
    if (!indices.has(key)) {
      const source =
        level === 'routine' ? sourceLineAt(image, image.symbols.labels[entry.routine]) : undefined;
      indices.set(
        key,
        frames.push({ name: entry[level], file: source?.file, line: source?.line }) - 1,
      );
    }
    return indices.get(key) as number;
  };
  const orders: Array<[string, Level[]]> = [
    ['Lisp function', ['function', 'routine']],
    ['micro-routine', ['routine', 'function']],
  ];
  const profiles = MEASURES.flatMap((measure) =>
    orders.map(([by, levels]) => {
      const counted = entries.filter((entry) => entry[measure] > 0);
      return {
        type: 'sampled',
        name: `${TITLES[measure]} by ${by}`,
        unit: 'none',
        startValue: 0,
        endValue: sum(entries)[measure],
        samples: counted.map((entry) => levels.map((level) => frameOf(entry, level))),
        weights: counted.map((entry) => entry[measure]),
      };
    }),
  );
  const $schema = 'https://www.speedscope.app/file-format-schema.json';
  return `${JSON.stringify({ $schema, name, exporter: 'tao-silent', shared: { frames }, profiles })}\n`;
}
