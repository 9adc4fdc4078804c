/** The points at which an event can preempt a machine, and fair samples of them. */

import { createHash } from 'node:crypto';
import { checksHap } from '../../assembler/bounds/knowledge.js';
import { Counter, Operand } from '../../machine/codes.js';
import type { Machine } from '../../machine/machine.js';

/**
 * Tells the listener the cycle at which each microinstruction began that looked at the haps. An event
 * that is raised at that cycle is first seen there. Gives a function that ends the watch.
 */
export function watchPoints(machine: Machine, listener: (cycle: number) => void): () => void {
  const { totals } = machine.state;
  let taken = totals[Counter.BranchesTaken];
  return machine.observer.watch({
    afterStep(address, startedAt) {
      const instruction = machine.program[address];
      const hasBranched = totals[Counter.BranchesTaken] > taken;
      taken = totals[Counter.BranchesTaken];
      const readsHaps = instruction.a === Operand.Hap || instruction.b === Operand.Hap;
      if (readsHaps || checksHap(instruction, hasBranched)) listener(startedAt);
    },
  });
}

const RANDOM_BYTES = 6;

/** Whole numbers below `size`, in rising order: one from each of `count` equal stretches. */
export function spreadOver(size: number, count: number, seed: number): number[] {
  return Array.from({ length: count }, (_, index) => {
    const [from, to] = [index, index + 1].map((edge) => Math.floor((edge * size) / count));
    const digest = createHash('sha256').update(`${seed} ${index}`).digest();
    return from + (digest.readUIntLE(0, RANDOM_BYTES) % (to - from));
  });
}
