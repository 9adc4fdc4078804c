/**
 * The graph of a region's steps, arranged for WebAssembly, which has only blocks and loops. A step
 * with one way in is emitted where that way ends. A join is emitted after a block that its
 * dominator opens, and a loop is opened by its head.
 */

/** One microinstruction in one chain of calls. */
export interface Step {
  readonly address: number;
  /** The return addresses that the region's own calls have left on the micro-stack. */
  readonly returns: readonly number[];
  /** By address, likeliest first. */
  readonly next: Map<number, Step>;
  /** Its place in the plan. */
  order: number;
  isLoopHead: boolean;
  /** The steps with several ways in that this is the nearest dominator of, in order. */
  readonly joins: Step[];
}

export function newStep(address: number, returns: readonly number[]): Step {
  return { address, returns, next: new Map(), order: 0, isLoopHead: false, joins: [] };
}

function reversePostorder(root: Step): Step[] {
  const seen = new Set<Step>();
  const finished: Step[] = [];
  const visit = (step: Step): void => {
    seen.add(step);
    for (const next of step.next.values()) {
      if (!seen.has(next)) visit(next);
    }
    finished.push(step);
  };
  visit(root);
  return finished.reverse();
}

/** The last step, perhaps one of the two, that every forward path to either goes through. */
function commonDominator(dominators: readonly number[], first: number, second: number): number {
  let [x, y] = [first, second];
  while (x !== y) {
    if (x > y) x = dominators[x];
    else y = dominators[y];
  }
  return x;
}

/**
 * Orders the steps and marks their loops and joins. A way back into the middle of a loop cannot be
 * expressed, so it is cut and becomes an exit.
 */
export function arrange(root: Step): Step[] {
  const steps = reversePostorder(root);
  for (const [order, step] of steps.entries()) step.order = order;
  const dominators = steps.map(() => 0);
  const waysIn = steps.map(() => 0);
  for (const step of steps) {
    if (waysIn[step.order] > 1) steps[dominators[step.order]].joins.push(step);
    for (const [address, next] of step.next) {
      if (next.order > step.order) {
        const other = waysIn[next.order]++ === 0 ? step.order : dominators[next.order];
        dominators[next.order] = commonDominator(dominators, other, step.order);
      } else if (commonDominator(dominators, next.order, step.order) === next.order) {
        next.isLoopHead = true;
      } else {
        step.next.delete(address);
      }
    }
  }
  return steps;
}
