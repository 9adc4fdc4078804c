/** Words of memory or of a stack, one to a line. */

import { rawText } from '../../inspect/atoms.js';
import { type Call, ProcessStack } from '../../inspect/backtrace.js';
import { briefText } from '../../inspect/fisheye.js';
import type { MachineView, Word } from '../../inspect/machine-view.js';
import type { ProcessView } from '../../inspect/processes.js';
import { physicalAddress } from '../../machine/stacks.js';
import { Scalar } from '../../machine/state.js';
import { dim, type Line, styled } from '../text.js';

const VALUE_BUDGET = 10;

export function wordLine(view: MachineView, name: string, word: Word): Line {
  const raw = rawText(view, word);
  const brief = raw.includes('@') ? briefText(view, word, VALUE_BUDGET) : '';
  const saysMore = !brief.includes(raw.replace(/\*$/, '')) || brief.includes(' ');
  return [dim(`${name}  `), raw, saysMore ? `  ${brief}` : ''];
}

/** The words of a call, from its top down to its first argument. */
export function frameWords(
  view: MachineView,
  process: ProcessView,
  call: Call,
  most: number,
): Line[] {
  const stack = new ProcessStack(view, process);
  const first = Math.max(call.top, call.base - most);
  return Array.from({ length: call.base - first }, (_, index) => {
    const address = first + index;
    const name = call.arguments[call.base - 1 - address]?.name;
    const [label, ...rest] = wordLine(view, String(address).padStart(5), stack.wordAt(address));
    return [label, styled('name', name ? `${name} = ` : ''), ...rest];
  });
}

/** For a microprogram without frames: the words from sp up. */
export function topOfStack(view: MachineView, count: number): Line[] {
  const sp = view.state.scalars[Scalar.Sp];
  return Array.from({ length: sp < 0 ? Math.min(count, -sp) : 0 }, (_, index) => {
    const word = view.wordAt({ store: 'stack', index: physicalAddress(view.state, sp + index) });
    return wordLine(view, String(sp + index).padStart(5), word);
  });
}
