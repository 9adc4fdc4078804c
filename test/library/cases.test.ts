/** Runs each file of cases/ in Common Lisp, on a machine of its own. */

import { readdirSync } from 'node:fs';
import { describe } from 'vitest';
import { dialectJob } from '../../src/host/dialect.js';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';
import { testCases } from '../support/cases.js';

const FOLDER = new URL('cases/', import.meta.url);

describe.each(readdirSync(FOLDER))('%s', (file) => {
  const session = new Session(tight, { maxCycles: 1e9 });
  session.load(dialectJob('cl').source);
  testCases(session, new URL(file, FOLDER));
});
