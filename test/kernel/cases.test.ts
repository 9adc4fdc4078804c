/** Runs each file of cases/ on each shipped image, under the audit. */

import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';
import { Session } from '../../src/host/session.js';
import { loadImage } from '../../src/image/image-file.js';
import { testCases } from '../support/cases.js';
import { SHIPPED_IMAGES } from '../support/images.js';

const FOLDER = new URL('cases/', import.meta.url);
const SMALL = { cells: 64 * 1024, memory: 1024 * 1024 };

describe.each(SHIPPED_IMAGES)('%s', (name) => {
  describe.each(readdirSync(FOLDER))('%s', (file) => {
    const sizes = file === 'memory.tao' ? SMALL : {};
    const session = new Session(loadImage(name), { ...sizes, audit: true, maxCycles: 1e9 });
    session.loadFile(fileURLToPath(new URL('helpers.tao', import.meta.url)));
    testCases(session, new URL(file, FOLDER));
  });
});
