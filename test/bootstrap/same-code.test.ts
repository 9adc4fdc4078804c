/** The machine, reading and compiling the ROM's sources, gets the code that the cold load got. */

import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readManifest } from '../../src/bootstrap/manifest.js';
import { Session } from '../../src/host/session.js';
import { readSourceFile } from '../../src/sexp/source-text.js';
import { tight } from '../host/images.js';

const session = new Session(tight);
session.load(`(defconstant object.header ${tight.symbols.constants['object.header']})`);
session.loadFile(fileURLToPath(new URL('same-code.tao', import.meta.url)));

it('compiles every definition of the ROM to the same words', () => {
  for (const file of readManifest()) {
    session.evaluate(`(compare-definitions '(${readSourceFile(file)}\n))`, file);
  }
  expect(session.evaluate('*different*').value).toBe('()');
  expect(Number(session.evaluate('*compared*').value)).toBeGreaterThan(700);
});

it('would notice a difference', () => {
  session.evaluate(
    "(compare-definitions '((defun acons (key value alist) (list key value alist))))",
  );
  expect(session.evaluate('(car *different*)').value).toBe('acons');
});
