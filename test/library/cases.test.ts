/** Runs each file of cases/ in Common Lisp. */

import { dialectJob } from '../../src/host/dialect.js';
import { testFolderOfCases } from '../support/cases.js';

testFolderOfCases(new URL('cases/', import.meta.url), (session) => {
  session.load(dialectJob('cl').source);
});
