import { testFolderOfCases } from '../support/cases.js';

testFolderOfCases(new URL('cases/', import.meta.url));
