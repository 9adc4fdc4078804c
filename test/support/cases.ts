/**
 * A file of cases holds forms, followed by `;=>` and the printed value of the last, or by `;!!` and
 * a part of the error that they must give.
 */

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { loadImage } from '../../src/image/image-file.js';
import { SHIPPED_IMAGES } from './images.js';

export function testCases(session, file) {
  const text = readFileSync(file, 'utf8').replace(/^;;;.*\n/gm, '');
  for (const [, source, mark, expected] of text.matchAll(/(.*?)\s;(=>|!!) ([^\n]*)\n/gs)) {
    it(source.replace(/\s+/g, ' ').slice(0, 160), () => {
      if (mark === '=>') expect(session.evaluate(source).value).toBe(expected);
      else expect(() => session.evaluate(source)).toThrow(expected);
    });
  }
}

/** Runs each file of a folder on every shipped image, under the audit, after `setUp(session)`. */
export function testFolderOfCases(folder, setUp = () => {}) {
  describe.each(SHIPPED_IMAGES)('%s', (name) => {
    const settings = { cells: 256 * 1024, audit: true, maxCycles: 2e9 };
    const session = new Session(loadImage(name), settings);
    setUp(session);
    describe.each(readdirSync(folder))('%s', (file) => testCases(session, new URL(file, folder)));
  });
}
