/**
 * All that the host remembers between two port accesses, as plain data. The debugger keeps one
 * for each access, and a snapshot holds one. A port with a memory of its own must add it here.
 */

import {
  boolean,
  integer,
  listOf,
  objectOf,
  oneOf,
  optional,
  type Shape,
  tableOf,
  text,
} from '../image/shapes.js';
import { FAILURES, type Failure, UNKNOWN_FAILURE } from './failures.js';
import type { Conversation, FileState, Output, Reply } from './file-ports.js';
import { type Exchange, type Job, NO_TEXTS, type Texts } from './job-channel.js';
import type { Cost, Reading } from './meter.js';
import type { Session } from './session.js';

export interface HostState {
  readonly exchange: Exchange | undefined;
  readonly waitingJobs: readonly Job[];
  readonly topLevelWaits: boolean;
  readonly fileNames: readonly string[] | undefined;
  readonly texts: Texts | undefined;
  readonly runs: number;
  readonly backgroundFailures: number;
  /** Release 0.1 stored only their number. */
  readonly failures: readonly Failure[] | undefined;
  readonly meter: Reading;
  readonly files: FileState | undefined;
}

function copyOf(exchange: Exchange | undefined): Exchange | undefined {
  return exchange && { ...exchange, values: [...exchange.values] };
}

export function hostStateOf({ ports, meter, waitingJobs }: Session): HostState {
  const { channel, runs, backgroundFailures, failures } = ports;
  return {
    exchange: copyOf(channel.exchange),
    waitingJobs,
    topLevelWaits: channel.topLevelWaits,
    fileNames: channel.fileNames,
    texts: channel.texts,
    runs,
    backgroundFailures,
    failures,
    meter: meter.reading,
    files: ports.streams.files.state,
  };
}

export function restoreHostState(session: Session, state: HostState): void {
  const { ports, meter } = session;
  session.waitingJobs = state.waitingJobs;
  ports.channel.resume(copyOf(state.exchange));
  ports.channel.topLevelWaits = state.topLevelWaits;
  ports.channel.fileNames = state.fileNames ?? [];
  ports.channel.texts = state.texts ?? {
    ...NO_TEXTS,
    files: ports.channel.fileNames.map(() => ''),
  };
  ports.runs = state.runs;
  ports.backgroundFailures = state.backgroundFailures;
  ports.failures = state.failures ?? (state.backgroundFailures > 0 ? [UNKNOWN_FAILURE] : []);
  meter.reading = state.meter;
  ports.streams.files.state = state.files;
}

const COUNT = integer(0);
const CYCLES = integer();
const JOB = objectOf<Job>({ kind: oneOf('load', 'evaluate', 'repeat'), name: text, source: text });
const COST = objectOf<Cost>({
  cycles: CYCLES,
  net: CYCLES,
  kernel: CYCLES,
  gc: CYCLES,
  idle: CYCLES,
  created: COUNT,
});
const EXCHANGE = objectOf<Exchange>({
  job: JOB,
  stage: oneOf('offered', 'name', 'source', 'done', 'failed'),
  position: COUNT,
  reply: text,
  values: listOf(text),
});
const CONVERSATION = objectOf<Conversation>({
  text,
  reply: optional(objectOf<Reply>({ numbers: listOf(integer()), text, position: COUNT })),
  output: optional(objectOf<Output>({ name: text, mode: oneOf('replace', 'append', 'overwrite') })),
});

export const HOST_STATE: Shape<HostState> = objectOf<HostState>({
  exchange: optional(EXCHANGE),
  waitingJobs: listOf(JOB),
  topLevelWaits: boolean,
  fileNames: optional(listOf(text)),
  texts: optional(objectOf<Texts>({ files: listOf(text), formCount: COUNT, forms: listOf(JOB) })),
  runs: COUNT,
  backgroundFailures: COUNT,
  failures: optional(FAILURES),
  meter: objectOf<Reading>({ settled: COST, openedAt: optional(COST) }),
  files: optional(objectOf<FileState>({ portsMade: COUNT, conversations: tableOf(CONVERSATION) })),
});
