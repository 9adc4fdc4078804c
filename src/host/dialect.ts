/** The machine keeps the dialect. The host says what a file's name calls for, and may override it. */

import type { Job } from './job-channel.js';

export const DIALECTS = ['tao', 'cl'] as const;

export type Dialect = (typeof DIALECTS)[number];

/** Nothing for a name that does not tell. */
export function dialectOfFile(name: string): Dialect | undefined {
  if (/\.tao$/i.test(name)) return 'tao';
  return /\.(lisp|lsp|cl)$/i.test(name) ? 'cl' : undefined;
}

export function dialectJob(dialect: Dialect): Job {
  return { kind: 'load', name: 'the choice of dialect', source: `(set-dialect :${dialect})` };
}
