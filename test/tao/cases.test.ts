/**
 * Runs each file of cases/ on a machine of its own. There, forms are followed by `;=>` and the
 * printed value of the last, or by `;!!` and a part of the error that they must give.
 */

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { tight } from '../host/images.js';

const FOLDER = new URL('cases/', import.meta.url);

function casesIn(file) {
  const text = readFileSync(new URL(file, FOLDER), 'utf8').replace(/^;;;.*\n/gm, '');
  const matches = text.matchAll(/(.*?)\s;(=>|!!) ([^\n]*)\n/gs);
  return [...matches].map(([, source, mark, expected]) => ({ source, mark, expected }));
}

describe.each(readdirSync(FOLDER))('%s', (file) => {
  const session = new Session(tight, { maxCycles: 2e9 });

  for (const { source, mark, expected } of casesIn(file)) {
    it(source.replace(/\s+/g, ' '), () => {
      if (mark === '=>') expect(session.evaluate(source).value).toBe(expected);
      else expect(() => session.evaluate(source)).toThrow(expected);
    });
  }
});
