import { describe } from 'vitest';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';
import { testCases } from '../support/cases.js';

describe('the tools', () => {
  const session = new Session(tight, { maxCycles: 6e9, cells: 64 * 1024 });
  testCases(session, new URL('tools.tao', import.meta.url));
});
