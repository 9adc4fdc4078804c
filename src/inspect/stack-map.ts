/** The hardware stack, block by block: who owns each, and its dirty flags. */

import { physicalAddress } from '../machine/stacks.js';
import { Scalar } from '../machine/state.js';
import { D_BLOCK_SHIFT } from '../machine/timing.js';
import type { MachineView } from './machine-view.js';

/** For microcode that does not share the stack out in blocks of its own. */
const PLAIN_BLOCK_WORDS = 512;

export interface StackBlock {
  /** The physical address of its first word. */
  readonly address: number;
  /** The address of a process; 0 if it has none. */
  readonly owner: number;
  /** Whether some of the owner's words are still to be swapped in. */
  readonly isPending: boolean;
  /** The two flags of each of its D-blocks. */
  readonly dirty: Uint8Array;
  readonly holdsSp: boolean;
}

export function stackBlocks(view: MachineView): StackBlock[] {
  const { layout, state } = view;
  const hasOwners = layout.has('table.blocks');
  const words = hasOwners ? layout.constant('block-words') : PLAIN_BLOCK_WORDS;
  const top = physicalAddress(state, state.scalars[Scalar.Sp]);
  const slot = (index: number, name: string): number => {
    if (!hasOwners) return 0;
    const entry = layout.constant('table.blocks') + index * layout.constant('block.words');
    return view.slotData(entry, `block.${name}`);
  };
  return Array.from({ length: state.stackWords / words }, (_, index) => {
    const [address, end] = [index * words, (index + 1) * words];
    return {
      address,
      owner: slot(index, 'owner'),
      isPending: slot(index, 'pending') !== 0,
      dirty: state.dirtyFlags.subarray(address >> D_BLOCK_SHIFT, end >> D_BLOCK_SHIFT),
      holdsSp: top >= address && top < end,
    };
  });
}
