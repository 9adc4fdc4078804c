/** The JSON of a comparison, and the merging of shards. */

import { UsageError } from '../../host/errors.js';
import { FAILURES } from '../../host/failures.js';
import { Malformed } from '../../image/container.js';
import {
  integer,
  listOf,
  objectOf,
  optional,
  type Shape,
  tableOf,
  text,
} from '../../image/shapes.js';
import { FileError, readWholeFile } from '../../sexp/files.js';
import type { Utilisation } from '../pauses/log.js';
import type { EventStatistics, Percentile } from '../samples.js';
import type { Figures, Row } from './trial.js';

export interface Comparison {
  readonly format: number;
  /** The plan's fingerprint, and how many trials it has in all. */
  readonly plan: string;
  readonly trials: number;
  /** In the order of the plan. */
  readonly rows: readonly Row[];
}

const MOST_BYTES = 256 * 2 ** 20;
const COUNT = integer(0);

function real(value: unknown, where: string): number {
  if (typeof value !== 'number' || value < 0) throw new Malformed(`${where} is not an amount`);
  return value;
}

function orNull<Value>(shape: Shape<Value>): Shape<Value | null> {
  return (value, where) => (value === null ? null : shape(value, where));
}

const SPREAD = { min: orNull(COUNT), mean: orNull(real), p99: orNull(COUNT), max: orNull(COUNT) };
const FIGURES = objectOf<Figures>({
  events: optional(objectOf<EventStatistics>({ count: COUNT, ...SPREAD })),
  samples: COUNT,
  missed: COUNT,
  ...SPREAD,
});
const PERCENTILES = listOf(objectOf<Percentile>({ oneIn: real, cycles: COUNT }));
const ROW = objectOf<Row>({
  index: COUNT,
  form: text,
  microcode: text,
  varied: tableOf(text),
  value: orNull(text),
  error: orNull(text),
  failures: optional(FAILURES),
  cycles: COUNT,
  net: COUNT,
  kernel: COUNT,
  gc: COUNT,
  idle: COUNT,
  collections: COUNT,
  stalls: COUNT,
  latency: FIGURES,
  percentiles: PERCENTILES,
  eventPercentiles: optional(PERCENTILES),
  response: optional(FIGURES),
  responsePercentiles: optional(PERCENTILES),
  missedDeadlines: orNull(COUNT),
  longestPause: COUNT,
  utilisation: listOf(objectOf<Utilisation>({ window: COUNT, least: real })),
  smallestHeap: orNull(COUNT),
});
const COMPARISON = objectOf<Comparison>({
  format: integer(1, 1),
  plan: text,
  trials: COUNT,
  rows: listOf(ROW),
});

function readComparison(path: string): Comparison {
  const contents = Buffer.from(readWholeFile(path, MOST_BYTES)).toString();
  try {
    return COMPARISON(JSON.parse(contents), 'the file');
  } catch (error) {
    const cause = error instanceof Malformed ? error.message : 'it is not JSON';
    throw new FileError(path, `is not a result of silent compare: ${cause}`);
  }
}

/** The shards may come in any order, and may overlap. */
export function mergeFiles(paths: readonly string[]): Comparison {
  if (paths.length === 0) throw new UsageError('--merge needs the JSON files of the shards');
  const shards = paths.map(readComparison);
  const [{ plan, trials }] = shards;
  const stranger = shards.findIndex((shard) => shard.plan !== plan);
  if (stranger >= 0) {
    throw new UsageError(
      `${paths[stranger]} and ${paths[0]} differ in their sources, images or settings`,
    );
  }
  const byIndex = new Map(
    shards.flatMap(({ rows }) => rows.map((row) => [row.index, row] as const)),
  );
  const rows = [...byIndex.values()]
    .filter(({ index }) => index < trials)
    .sort((a, b) => a.index - b.index);
  if (rows.length < trials) {
    throw new UsageError(`a shard is missing: these files hold ${rows.length} of ${trials} trials`);
  }
  return { format: 1, plan, trials, rows };
}
