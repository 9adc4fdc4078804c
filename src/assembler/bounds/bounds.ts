/** The longest sections and the wake-up bound of an image, from its control store alone. */

import type { Image } from '../../image/image.js';
import { sourceLineAt } from '../../image/source-map.js';
import { type Obstacle, type Path, PathFinder } from './longest-path.js';
import { PassCounter } from './passes.js';
import { NEXT_CHECK, pathsFromChecks } from './sections.js';
import { StateGraph } from './state-graph.js';
import { refreshDelay } from './waits.js';
import { type WakeUpPaths, WakeUpSearch } from './wake-up.js';

export interface Place {
  readonly address: number;
  readonly routine: string;
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

/** A microinstruction on a path. All its passes are added up, at the first. */
export interface Step extends Place {
  readonly passes: number;
  readonly cycles: number;
}

/** Its cycles are those of its steps and of refresh. */
export interface Section {
  readonly cycles: number;
  readonly refresh: number;
  readonly steps: readonly Step[];
}

export interface Part {
  readonly what: string;
  readonly cycles: number;
  readonly steps: readonly Step[];
}

export interface Unbounded {
  readonly reason: string;
  readonly places: readonly Place[];
}

interface Assumption {
  readonly text: string;
  /** Where the microcode declares it, if it does. */
  readonly place?: Place;
}

/** A bound is null exactly when there is a reason under `unbounded`. */
export interface Bounds {
  readonly longestSection: number | null;
  readonly wakeUp: number | null;
  /** The longest bounded section from each place that follows a hap check, longest first. */
  readonly sections: readonly Section[];
  /** They add up to `wakeUp`. */
  readonly wakeUpParts: readonly Part[];
  readonly assumptions: readonly Assumption[];
  readonly unbounded: Readonly<Record<'longestSection' | 'wakeUp', readonly Unbounded[]>>;
}

/** By default. */
export const SECTIONS_LISTED = 10;

const REASONS: Readonly<Record<Obstacle['kind'], string>> = {
  loop: 'a loop has no hap check that leaves it, and no (limit n)',
  'unknown-target': 'a computed jump or a change to the micro-stack cannot be followed',
  'event-lost': "a hap check is reached with the event's hap cleared and no process woken",
};

const HARDWARE_ASSUMPTIONS: readonly Assumption[] = [
  { text: "The event's micro-interrupt is unmasked, and no other comes during the wake-up." },
  {
    text: 'The gap between events is at least this bound plus the time until the process waits again.',
  },
];

function placeOf(image: Image, address: number): Place {
  const routine = image.symbols.routines.find(
    ({ start, end }) => start <= address && address < end,
  );
  const { file = '', line = 0, text = '' } = sourceLineAt(image, address) ?? {};
  return { address, routine: routine?.name ?? '', file, line, text: text.trim() };
}

function stepsOf(image: Image, from: Path | undefined, until?: Path): Step[] {
  const steps = new Map<number, Step>();
  for (let path = from; path && path !== until; path = path.rest) {
    const { address, cycles } = path;
    const step = steps.get(address) ?? { ...placeOf(image, address), passes: 0, cycles: 0 };
    if (cycles === 0) continue;
    steps.set(address, { ...step, passes: step.passes + 1, cycles: step.cycles + cycles });
  }
  return [...steps.values()];
}

function explain(image: Image, obstacles: Iterable<Obstacle>): Unbounded[] {
  return [...obstacles].map(({ kind, addresses }) => ({
    reason: REASONS[kind],
    places: addresses.map((address) => placeOf(image, address)),
  }));
}

function because(reason: string): Unbounded[] {
  return [{ reason, places: [] }];
}

function sectionOf(image: Image, path: Path): Section {
  const refresh = refreshDelay(path.total);
  return { cycles: path.total + refresh, refresh, steps: stepsOf(image, path) };
}

function sumOf(parts: ReadonlyArray<{ readonly cycles: number }>): number {
  return parts.reduce((sum, { cycles }) => sum + cycles, 0);
}

function partsOf(image: Image, { handler, handlerWaits, rest }: WakeUpPaths): Part[] {
  let check = rest?.rest;
  while (check && !check.isCheck) check = check.rest;
  const part = (what: string, steps: Step[], more = 0): Part => ({
    what,
    cycles: sumOf(steps) + more,
    steps,
  });
  const parts = [
    part('the interrupt handler', stepsOf(image, handler), handlerWaits),
    part('the section that was running', stepsOf(image, rest, check)),
    part('from the hap check to the process', stepsOf(image, check)),
  ];
  return [...parts, part('refresh', [], refreshDelay(sumOf(parts)))];
}

function boundWakeUp(
  image: Image,
  search: WakeUpSearch,
  counter: PassCounter,
): [Part[], Unbounded[]] {
  if (search.lack) return [[], because(search.lack)];
  const paths = search.search(counter);
  if (paths.obstacles.length > 0) return [[], explain(image, paths.obstacles)];
  if (!paths.handler || !paths.rest) return [[], because('no path leads to the woken process')];
  return [partsOf(image, paths), []];
}

/** Throws a `TooComplexError` if there are too many paths to follow. */
export function boundsOf(image: Image, sectionCount = SECTIONS_LISTED): Bounds {
  const graph = new StateGraph(image);
  graph.enter(image.store.resetEntry);
  const running = [...graph.states];
  const wakeUpSearch = new WakeUpSearch(graph, running);
  const counter = new PassCounter(graph);

  const finder = new PathFinder(counter, NEXT_CHECK);
  const paths = pathsFromChecks(running, finder);
  const sections = paths
    .filter(({ total }) => total !== Infinity)
    .slice(0, sectionCount)
    .map((path) => sectionOf(image, path));
  const sectionObstacles =
    paths.length === 0
      ? because('no path leads from one hap check to another')
      : explain(image, finder.obstacles.values());
  const [wakeUpParts, wakeUpObstacles] =
    sectionObstacles.length > 0
      ? [[], because('a section has no bound')]
      : boundWakeUp(image, wakeUpSearch, counter);
  const declared = image.symbols.assumptions.map(({ address, text }) => ({
    text,
    place: placeOf(image, address),
  }));
  return {
    longestSection: sectionObstacles.length > 0 ? null : sections[0].cycles,
    wakeUp: wakeUpObstacles.length > 0 ? null : sumOf(wakeUpParts),
    sections,
    wakeUpParts,
    assumptions: [...HARDWARE_ASSUMPTIONS, ...declared],
    unbounded: { longestSection: sectionObstacles, wakeUp: wakeUpObstacles },
  };
}
