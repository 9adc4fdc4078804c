/**
 * From an external event to the probe `process-woken`. The event comes just too late for one hap
 * check; the handler raises a hap; and from the next check on, that hap is known to be pending.
 */

import { MemoryOp, Sequence } from '../../machine/codes.js';
import { raisedAfter } from './knowledge.js';
import {
  endAt,
  type Goal,
  longer,
  type Obstacle,
  type Path,
  PathFinder,
  prepend,
} from './longest-path.js';
import type { PassCounter } from './passes.js';
import { isCheck, NEXT_CHECK, pathsFromChecks } from './sections.js';
import type { State, StateGraph } from './state-graph.js';
import { LONGEST_WAITS } from './waits.js';

const WOKEN_PROBE = 'process-woken';

export interface WakeUpPaths {
  readonly handler: Path | undefined;
  /** What the handler may leave pending on the port for the code that it interrupted. */
  readonly handlerWaits: number;
  /** The section that was running, and then the way to the process. */
  readonly rest: Path | undefined;
  readonly obstacles: readonly Obstacle[];
}

function reachableFrom(root: State): State[] {
  const found = new Set([root]);
  for (const { edges } of found) {
    for (const { targets = [] } of edges) for (const target of targets) found.add(target);
  }
  return [...found];
}

export class WakeUpSearch {
  private readonly handlerStates: readonly State[];
  /** Each hap check, as it is when the handler has run. */
  private readonly alerted = new Map<State, State>();

  /** Adds its own states to the graph. `running` are those that an event may interrupt. */
  constructor(
    private readonly graph: StateGraph,
    private readonly running: readonly State[],
  ) {
    const entry = graph.enter(graph.image.store.interruptEntry, LONGEST_WAITS, 0);
    this.handlerStates = entry ? reachableFrom(entry) : [];
    const raised = this.raisedByHandler();
    if (raised === 0) return;
    for (const state of running) {
      if (isCheck(state)) this.alerted.set(state, graph.withHap(state, raised));
    }
  }

  /** Why the microcode has no such path to measure, if it has none. */
  get lack(): string | undefined {
    if (this.handlerStates.length === 0) return 'the microcode has no interrupt handler';
    if (this.raisedByHandler() === 0) return 'the interrupt handler is not sure to raise a hap';
    if (!this.graph.image.symbols.probes[WOKEN_PROBE]) {
      return `the microcode has no (probe ${WOKEN_PROBE})`;
    }
    return undefined;
  }

  search(counter: PassCounter): WakeUpPaths {
    const handler = new PathFinder(counter, {
      endBefore: () => undefined,
      follows: () => true,
      countsDeadEnds: true,
    });
    const waking = this.wakingFinder(counter);
    const section = new PathFinder(counter, {
      ...NEXT_CHECK,
      endBefore: (state, edge) => (edge.isCheck ? this.fromCheck(state, waking) : undefined),
      countsDeadEnds: false,
    });
    const usesPort = this.handlerStates.some(({ address }) => {
      const { memory, usesCodeBuffer } = this.graph.program[address];
      return memory !== MemoryOp.None || usesCodeBuffer;
    });
    return {
      handler: handler.from(this.handlerStates[0]),
      handlerWaits: usesPort ? LONGEST_WAITS.port : 0,
      rest: pathsFromChecks(this.running, section)[0],
      obstacles: [handler, section, waking].flatMap(({ obstacles }) => [...obstacles.values()]),
    };
  }

  /** The hap bits that are set whichever way the handler goes. */
  private raisedByHandler(): number {
    const raised = this.handlerStates.flatMap(({ address, context }) => {
      const instruction = this.graph.program[address];
      const resumes = instruction.sequence === Sequence.Resume;
      return resumes ? [raisedAfter(instruction, context.raised ?? 0)] : [];
    });
    return raised.length === 0 ? 0 : raised.reduce((all, bits) => all & bits);
  }

  private fromCheck(check: State, waking: PathFinder): Path | undefined {
    const state = this.alerted.get(check) as State;
    let best: Path | undefined;
    for (const edge of state.edges.filter(({ isCheck }) => isCheck)) {
      for (const target of edge.targets ?? []) {
        const rest = waking.from(target);
        if (rest) best = longer(best, prepend(state, edge, rest));
      }
    }
    return best;
  }

  /** A hap check with no hap known to be pending means that other work may come first. */
  private wakingFinder(counter: PassCounter): PathFinder {
    const { probes, assumptions } = this.graph.image.symbols;
    const woken = new Set(probes[WOKEN_PROBE]);
    const assumedAway = new Set(assumptions.map(({ address }) => address));
    const goal: Goal = {
      endBefore: (state, edge) => {
        if (assumedAway.has(state.address)) return undefined;
        if (woken.has(state.address)) return endAt(state);
        const isLost = edge.isCheck && !state.context.raised;
        return isLost ? finder.obstruct('event-lost', state) : undefined;
      },
      follows: ({ address, context }, edge) =>
        !assumedAway.has(address) && !woken.has(address) && !(edge.isCheck && !context.raised),
      countsDeadEnds: false,
    };
    const finder = new PathFinder(counter, goal);
    return finder;
  }
}
