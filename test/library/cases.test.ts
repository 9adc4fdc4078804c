/** Runs each file of cases/ in Common Lisp. */

import { readdirSync } from 'node:fs';
import { describe } from 'vitest';
import { dialectJob } from '../../src/host/dialect.js';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';
import { testCases } from '../support/cases.js';

const FOLDER = new URL('cases/', import.meta.url);

const session = new Session(tight, { maxCycles: 2e9 });
session.load(dialectJob('cl').source);

describe.each(readdirSync(FOLDER))('%s', (file) => testCases(session, new URL(file, FOLDER)));
