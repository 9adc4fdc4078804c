/**
 * A file of cases holds forms, followed by `;=>` and the printed value of the last, or by `;!!` and
 * a part of the error that they must give.
 */

import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

export function testCases(session, file) {
  const text = readFileSync(file, 'utf8').replace(/^;;;.*\n/gm, '');
  for (const [, source, mark, expected] of text.matchAll(/(.*?)\s;(=>|!!) ([^\n]*)\n/gs)) {
    it(source.replace(/\s+/g, ' ').slice(0, 160), () => {
      if (mark === '=>') expect(session.evaluate(source).value).toBe(expected);
      else expect(() => session.evaluate(source)).toThrow(expected);
    });
  }
}
