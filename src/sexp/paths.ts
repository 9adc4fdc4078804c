/** What a path really names, whatever its spelling. */

import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { FileError } from './file-error.js';

const MOST_LINKS = 40;

export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Follows every link, even one to a file that does not exist yet. */
export function truePath(path: string, linksLeft = MOST_LINKS): string {
  const existing = attempt(() => realpathSync.native(path));
  if (existing !== undefined || dirname(path) === path) return existing ?? path;
  const folder = truePath(dirname(path), linksLeft);
  const whole = join(folder, basename(path));
  const target = attempt(() => readlinkSync(whole));
  if (target === undefined) return whole;
  if (linksLeft === 0) throw new FileError(basename(path), 'its links go round in a circle');
  return truePath(within(dirname(whole), target), linksLeft - 1);
}

/** Unlike `resolve`, leaves `..` for the file system, as it may come after a link. */
export function within(folder: string, name: string): string {
  return isAbsolute(name) ? name : `${folder}${sep}${name}`;
}

const STANDARD_STREAMS: Readonly<Record<string, number>> = { '/dev/stdout': 1, '/dev/stderr': 2 };

/** Of a path such as `/dev/stdout`, which is a device even if the shell has sent it to a file. */
export function descriptorNamed(path: string): number | undefined {
  const [, digits] = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(resolve(path)) ?? [];
  return digits === undefined ? STANDARD_STREAMS[resolve(path)] : Number(digits);
}
