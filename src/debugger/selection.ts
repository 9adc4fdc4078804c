/** What the user is looking at: a process, one of its calls, and a word in the inspector. */

import type { Session } from '../host/session.js';
import { routineAt } from '../image/source-map.js';
import { backtrace, type Call } from '../inspect/backtrace.js';
import { localsOf } from '../inspect/locals.js';
import type { Word } from '../inspect/machine-view.js';
import { ObjectTree, type TreeNode } from '../inspect/object-tree.js';
import { currentProcess } from '../inspect/process-table.js';
import { ProcessView } from '../inspect/processes.js';
import { compile } from './expressions/evaluate.js';
import type { Scope, Value } from './expressions/names.js';
import { parseExpression } from './expressions/parser.js';

export const FOCUS_MOVES = ['in', 'out', 'next', 'previous', 'root'] as const;
export type FocusMove = (typeof FOCUS_MOVES)[number];

interface Inspection {
  readonly title: string;
  readonly read: () => Word;
  /** From the word to the focus. */
  path: number[];
}

export class Selection {
  /** Counted from the innermost call. */
  frame = 0;
  inspection: Inspection | undefined;
  /** The address of the word that the last failed audit named. */
  slot: number | undefined;
  /**
   * Set once the user has asked for anything at the source's level. Where a name or a command has
   * a meaning both there and in the machine, the source's then comes first.
   */
  prefersSource = false;

  private chosen: ProcessView | undefined;

  constructor(private readonly session: Session) {}

  /** Back to whatever is running. */
  reset(): void {
    this.chosen = undefined;
    this.frame = 0;
  }

  choose(process: ProcessView): void {
    this.chosen = process;
    this.frame = 0;
  }

  /** While no Lisp process has the processor, the top level. */
  get process(): ProcessView | undefined {
    const { view } = this.session;
    if (this.chosen || !view.hasProcesses || view.peakProcesses === 0) return this.chosen;
    const current = currentProcess(view);
    return current?.pid ? current : new ProcessView(view, view.layout.constant('table.top-level'));
  }

  calls(most: number = Infinity): Call[] {
    const { process } = this;
    const calls: Call[] = [];
    for (const call of process ? backtrace(this.session.view, process) : []) {
      if (calls.push(call) >= most) break;
    }
    return calls;
  }

  get call(): Call | undefined {
    return this.calls(this.frame + 1)[this.frame];
  }

  get scope(): Scope {
    const { image, machine, view } = this.session;
    const { call, process, slot, prefersSource: prefersLocals } = this;
    const locals = process && call && localsOf(view, process, call).map(({ name }) => name);
    const parameters = call?.arguments.flatMap(({ name }) => name ?? []);
    const routine = routineAt(image, machine.nextAddress);
    return { routine, parameters, locals, prefersLocals, process, call, slot };
  }

  evaluate(text: string): Value {
    const { scope } = this;
    // A Lisp name may hold characters that would otherwise be operators.
    const isLocal =
      scope.prefersLocals && scope.locals !== 'unknown' && scope.locals?.includes(text);
    return compile(
      this.session,
      scope,
      isLocal ? { form: 'name', name: text } : parseExpression(text),
    )();
  }

  /** The inspector follows a place as it changes, in either direction of time. */
  inspect(title: string, { word, place }: Value): void {
    const read = place ? () => this.session.view.wordAt(place) : () => word;
    this.inspection = { title, read, path: [] };
  }

  get focus(): TreeNode | undefined {
    const { inspection, session } = this;
    return inspection && new ObjectTree(session.view, inspection.read()).follow(inspection.path);
  }

  /** A move that leads nowhere leaves the focus where it is. */
  moveFocus(move: FocusMove, count = 1): void {
    const { inspection } = this;
    let node = this.focus;
    if (!inspection || !node) return;
    for (let step = 0; step < count; step++) {
      const { parent, index = 0 } = node.origin ?? {};
      const moves: Record<FocusMove, TreeNode | undefined> = {
        in: node.children[0],
        out: parent,
        next: parent?.children[index + 1],
        previous: parent?.children[index - 1],
        root: undefined,
      };
      const next: TreeNode | undefined = moves[move];
      if (!next) break;
      node = next;
    }
    inspection.path = move === 'root' ? [] : node.path;
  }
}
