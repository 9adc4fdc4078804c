/** Tiny microprograms to bound. */

import { assembleText } from '../../src/assembler/assemble.js';
import { boundsOf } from '../../src/assembler/bounds/bounds.js';
import { REFRESH_CYCLES } from '../../src/machine/timing.js';

/** One hap check and then the body, for ever. `rest` is more top level. */
export function cycling(body, rest = '') {
  return assembleText(`(registers x y p) (routine reset
top (goto-if hap? top)
${body}
(goto top)) ${rest}`);
}

/** What `cycling` adds to a short body: its check, its jump and one refresh. */
export const OVERHEAD = 2 + REFRESH_CYCLES;

export function costOf(body, rest = '') {
  const { longestSection } = boundsOf(cycling(body, rest));
  return longestSection === null ? null : longestSection - OVERHEAD;
}

export function countdown(passes, limit = '') {
  return `(set x ${passes}) (loop ${limit} (set x (- x 1)) (until (= x 0)))`;
}
