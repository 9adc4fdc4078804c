/** The machine keeps the dialect, and takes it from each file's name. The host may override it. */

import type { Job } from './job-channel.js';

export const DIALECTS = ['tao', 'cl'] as const;

export type Dialect = (typeof DIALECTS)[number];

export function dialectJob(dialect: Dialect): Job {
  return { kind: 'load', name: 'the choice of dialect', source: `(set-dialect :${dialect})` };
}
