/** The microprogram as a graph of states: an address, its callers, and the waits on the port. */

import type { Image } from '../../image/image.js';
import { type Predecoded, predecode } from '../../machine/control-store.js';
import type { CallStack } from './call-stack.js';
import { type Context, Moves } from './moves.js';
import { NO_WAITS, timeInstruction, type Waits } from './waits.js';

/** The analysis of a microprogram would take more memory than is reasonable. */
export class TooComplexError extends Error {
  override readonly name = 'TooComplexError';
}

const MOST_STATES = 500_000;

export interface Edge {
  readonly cycles: number;
  readonly isCheck: boolean;
  /** Nothing if they cannot be told. None if the machine halts, faults or resumes. */
  readonly targets: readonly State[] | undefined;
}

export interface State {
  readonly id: number;
  readonly address: number;
  readonly context: Context;
  readonly waits: Waits;
  edges: readonly Edge[];
}

/** The states that differ only in their address. */
interface Family {
  readonly members: Map<number, State>;
  /** Every dispatch has the same list of addresses, which is looked up once. */
  readonly lists: WeakMap<readonly number[], State[]>;
}

export class StateGraph {
  readonly program: readonly Predecoded[];
  readonly states: State[] = [];

  private readonly moves: Moves;
  private readonly families = new Map<CallStack, Map<string, Family>>();
  private expanded = 0;

  constructor(readonly image: Image) {
    this.program = predecode(image.store);
    this.moves = new Moves(image.store, this.program);
  }

  /** The state at an entry of the machine, with all that it leads to. */
  enter(address: number, waits: Waits = NO_WAITS, raised?: number): State | undefined {
    const context = { stack: this.moves.emptyStack, isSaving: false, raised };
    const [state] = this.statesAt([address], context, waits);
    this.explore();
    return state;
  }

  /** The same state, but that these hap bits are known to be set; with all that it leads to. */
  withHap({ address, context, waits }: State, raised: number): State {
    const [state] = this.statesAt([address], { ...context, raised }, waits);
    this.explore();
    return state;
  }

  /** A newly saved micro-stack adds to the places where a restored one returns. */
  private explore(): void {
    const { states, moves } = this;
    while (this.expanded < states.length) {
      const saved = moves.savedStacks.size;
      while (this.expanded < states.length) this.expand(states[this.expanded++]);
      if (moves.savedStacks.size === saved) return;
      for (const state of states) if (state.context.stack.isRestored) this.expand(state);
    }
  }

  private expand(state: State): void {
    const instruction = this.program[state.address];
    state.edges = this.moves
      .from(state.address, state.context)
      .flatMap(({ isCheck, ending, context, addresses }) =>
        timeInstruction(instruction, state.waits, ending).map(({ cycles, waits }) => ({
          cycles,
          isCheck,
          targets: addresses && this.statesAt(addresses, context, waits),
        })),
      );
  }

  private statesAt(addresses: readonly number[], context: Context, waits: Waits): State[] {
    const { members, lists } = this.familyOf(context, waits);
    const isLong = addresses.length > 1;
    const listed = isLong ? lists.get(addresses) : undefined;
    if (listed) return listed;
    const states = addresses
      .filter((address) => this.program[address] !== undefined)
      .map((address) => {
        const state = members.get(address) ?? this.add(address, context, waits);
        members.set(address, state);
        return state;
      });
    if (isLong) lists.set(addresses, states);
    return states;
  }

  private familyOf({ stack, isSaving, raised }: Context, waits: Waits): Family {
    const byKey = this.families.get(stack) ?? new Map<string, Family>();
    this.families.set(stack, byKey);
    const key = `${waits.port} ${waits.data} ${waits.code} ${waits.units} ${isSaving} ${raised}`;
    const family = byKey.get(key) ?? { members: new Map(), lists: new WeakMap() };
    byKey.set(key, family);
    return family;
  }

  private add(address: number, context: Context, waits: Waits): State {
    if (this.states.length >= MOST_STATES) {
      throw new TooComplexError(
        'the microcode has too many chains of calls to bound; look for a recursion, or for a ' +
          'dispatch from inside a subroutine',
      );
    }
    const state: State = { id: this.states.length, address, context, waits, edges: [] };
    this.states.push(state);
    return state;
  }
}
