/**
 * The files that this command has used, and those that it has claimed for its outputs, so that no
 * output replaces another or an input. Every read passes here, so an include or a `load` counts too.
 */

import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { FileError } from './file-error.js';
import { attempt, descriptorNamed, truePath, within } from './paths.js';

const STREAMS = ['standard input', 'standard output', 'standard error'];

/** Paths, not identities, since an editor may put a new file in the place of one that was read. */
const used = new Set<string>();
const outputs: string[] = [];

function identityOfStatus(status: BigIntStats | undefined): string | undefined {
  return status?.isFile() ? `${status.dev}:${status.ino}` : undefined;
}

/** The same for all the names of one file, even if it does not exist yet. A device or pipe has none. */
function identityOf(path: string): string | undefined {
  const status = attempt(() => statSync(path, { bigint: true }));
  return status ? identityOfStatus(status) : attempt(() => truePath(within(process.cwd(), path)));
}

function namesOf(path: string, among: Iterable<string>): string[] {
  const identity = identityOf(path);
  return identity === undefined ? [] : [...among].filter((each) => identityOf(each) === identity);
}

/** Refuses a file that has been used, or that the shell has given the command as a stream. */
export function checkUnused(path: string): void {
  const [name] = namesOf(path, used);
  if (name !== undefined) {
    const alias = name === path ? '' : `, as ${name}`;
    throw new FileError(path, `the output would overwrite a file that this command uses${alias}`);
  }
  const identity = identityOf(path);
  const stream = STREAMS.find((_, descriptor) => {
    const status = attempt(() => fstatSync(descriptor, { bigint: true }));
    return identity !== undefined && identityOfStatus(status) === identity;
  });
  if (stream) throw new FileError(path, `the output would overwrite this command's ${stream}`);
}

function checkOutput(path: string): void {
  checkUnused(path);
  if (namesOf(path, outputs).length > 1) throw new FileError(path, 'is named for two outputs');
}

export function claimOutput(path: string): void {
  if (descriptorNamed(path) !== undefined) return;
  outputs.push(path);
  checkOutput(path);
}

/** Since an output was claimed, a program may have used its file, or another output made it. */
export function checkBeforeWriting(path: string): void {
  if (outputs.includes(path)) checkOutput(path);
}

/** Notes a file that is read, or that a program changes. Refuses it if it is to be an output. */
export function noteUse(path: string): void {
  used.add(path);
  if (outputs.length > 0) namesOf(path, outputs).forEach(checkUnused);
}

/** Each thread has a ledger of its own, and these two bring them together. */
export function filesUsed(): string[] {
  return [...used];
}

export function addFilesUsed(paths: readonly string[]): void {
  for (const path of paths) used.add(path);
}

/** For an output that is complete, or has been refused. */
export function releaseOutput(path: string): void {
  const index = outputs.lastIndexOf(path);
  if (index >= 0) outputs.splice(index, 1);
}
