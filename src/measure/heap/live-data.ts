/** How much of the heap can be reached, by a trace from the host. */

import { trueRoots } from '../../inspect/audit/roots.js';
import { Trace } from '../../inspect/audit/trace.js';
import type { MachineView } from '../../inspect/machine-view.js';
import { liveProcesses } from '../../inspect/processes.js';

export interface LiveData {
  readonly cells: number;
  /** Objects other than cells, and the words in them. */
  readonly objects: number;
  readonly words: number;
  readonly stackWords: number;
  /** In swap buffers: every block of a stack has one set aside, however little of it is in use. */
  readonly bufferWords: number;
}

export const NO_LIVE_DATA: LiveData = {
  cells: 0,
  objects: 0,
  words: 0,
  stackWords: 0,
  bufferWords: 0,
};

/** The boot ROM does not count. Nothing may be running but the kernel or the collector. */
export function countLiveData(view: MachineView): LiveData {
  const live = { ...NO_LIVE_DATA };
  const heapStart = view.variable('cells-start');
  new Trace(view, trueRoots, (address, isCell) => {
    if (address < heapStart) return undefined;
    if (isCell) live.cells++;
    else {
      live.objects++;
      live.words += view.data(address);
    }
    return undefined;
  });
  for (const process of liveProcesses(view)) {
    live.stackWords -= view.slotData(process.address, 'process.saved-sp');
    live.bufferWords += process.stackBlocks * view.layout.constant('buffer.words');
  }
  return live;
}

export function largerOf(one: LiveData, other: LiveData): LiveData {
  return {
    cells: Math.max(one.cells, other.cells),
    objects: Math.max(one.objects, other.objects),
    words: Math.max(one.words, other.words),
    stackWords: Math.max(one.stackWords, other.stackWords),
    bufferWords: Math.max(one.bufferWords, other.bufferWords),
  };
}
