/** Saving a whole session to a file, and going on from one. */

import { statSync } from 'node:fs';
import { ImageError, looksLike, MAX_STORED_BYTES } from '../image/container.js';
import { integer, listOf, objectOf, optional } from '../image/shapes.js';
import { copyState, decodeSnapshot, encodeSnapshot } from '../image/snapshot-file.js';
import { ACCOUNT_COUNT, ObserverSlot } from '../machine/observer.js';
import { FileError, readWholeFile, writeWholeFile } from '../sexp/files.js';
import { checkUnused } from '../sexp/ledger.js';
import { attempt, descriptorNamed } from '../sexp/paths.js';
import { UsageError } from './errors.js';
import { HOST_STATE, type HostState, hostStateOf, restoreHostState } from './host-state.js';
import { Session } from './session.js';
import type { Settings } from './settings.js';
import type { Terminal } from './terminal.js';

/** The settings that make no difference to the machine, and so are not in a snapshot. */
type RunSettings = Partial<Pick<Settings, 'engine' | 'maxCycles' | 'audit' | 'files'>>;

interface StoredHost extends Pick<Settings, 'cells' | 'period' | 'seed'> {
  readonly state: HostState;
  /** The observer's accounts and tallies. */
  readonly counts: readonly number[];
}

const STORED_HOST = objectOf<StoredHost>({
  cells: integer(),
  period: optional(integer()),
  seed: integer(),
  state: HOST_STATE,
  counts: listOf(integer(0)),
});

/** `hostState` is for a machine that has been taken back to an earlier moment. */
export function snapshotOf(session: Session, hostState = hostStateOf(session)): Uint8Array {
  const { image, machine, settings } = session;
  const { cells, period, seed } = settings;
  const host = { cells, period, seed, state: hostState, counts: [...machine.observer.slots] };
  return encodeSnapshot<StoredHost>({ image, state: machine.state, host });
}

/** A snapshot may replace another, even the one that it came from, and no other file's contents. */
function checkReplaceable(path: string): void {
  const existing = attempt(() => statSync(path));
  if (!existing?.isFile() || descriptorNamed(path) !== undefined) return;
  if (attempt(() => looksLike('snapshot', path))) return;
  checkUnused(path);
  if (existing.size > 0) throw new FileError(path, 'is not a snapshot, so none may replace it');
}

export function saveSnapshot(path: string, session: Session, hostState?: HostState): void {
  checkReplaceable(path);
  const bytes = snapshotOf(session, hostState);
  if (bytes.length > MAX_STORED_BYTES) {
    throw new FileError(path, `a snapshot may be up to ${MAX_STORED_BYTES / 2 ** 20} MB`);
  }
  writeWholeFile(path, bytes);
}

/** `path` is for errors. */
export function resumeSnapshot(
  bytes: Uint8Array,
  path: string,
  { engine, maxCycles, audit, files }: RunSettings = {},
  terminal?: Terminal,
): Session {
  const { image, state, host } = decodeSnapshot(bytes, path, STORED_HOST);
  const { cells, period, seed, counts } = host;
  const size = { memory: state.memoryWords / 2, stackWords: state.stackWords };
  const malformed = (why: string): Error =>
    new ImageError(path, `the snapshot is malformed: ${why}`);
  let session: Session;
  try {
    session = new Session(
      image,
      { ...size, cells, period, seed, engine, maxCycles, audit, files },
      terminal,
    );
  } catch (error) {
    throw error instanceof UsageError ? malformed(error.message) : error;
  }
  const { slots } = session.machine.observer;
  if (!(counts[ObserverSlot.Account] < ACCOUNT_COUNT)) throw malformed('no account is open');
  slots.set(counts.slice(0, slots.length));
  copyState(state, session.machine.state);
  restoreHostState(session, host.state);
  session.startAuditAfresh();
  session.origin = bytes;
  return session;
}

export function loadSnapshot(path: string, settings?: RunSettings, terminal?: Terminal): Session {
  return resumeSnapshot(readWholeFile(path, MAX_STORED_BYTES), path, settings, terminal);
}
