/** Makes a random program from a seed. Each has its own taste in forms, so seeds differ in kind. */

import { Dice } from './dice.js';
import {
  assignHeld,
  assignLocal,
  bindHeld,
  bindLocal,
  call,
  disguised,
  type Form,
  HELD,
  literal,
  local,
  locked,
  protect,
  repeated,
  roll,
  sequence,
  sometimes,
} from './forms.js';
import { graft, newBranch, newName, newText, SYMTAB_WIDTH, signatureOf, wander } from './graphs.js';
import { GLOBAL_COUNT, type Routine, swapQueued } from './teams.js';

export interface Program {
  /** Defines the routines and starts the teams. */
  readonly source: string;
  readonly routines: readonly Routine[];
  readonly teamCount: number;
  /** One for each worker. */
  readonly priorities: readonly number[];
}

/** Where a form stands. */
interface Scope {
  /** About how many forms it may hold. */
  readonly size: number;
  readonly locals: number;
  readonly isLocked: boolean;
  /** How many frames deeper it may dive. */
  readonly frames: number;
}

type Production = (scope: Scope) => Form;

const ROUTINE_COUNT = 4;
const ROUTINE_SIZE = 24;
/** Well short of overflow, even in a hardware stack of 128K words. */
const MOST_FRAMES = 8000;
const MOST_RELAYS = 1500;
const MESSENGERS = ['by-mail', 'by-buffer', 'by-interrupt', 'by-alert', 'by-chores'];
const UPSET_MESSENGERS = ['by-timed-mail', 'by-timed-buffer', 'by-abort'];
const PRIORITY_SETS = [[20], [2, 10, 20, 20, 30], [20, 20, 20, 40, 50], [0, 4, 20, 47, 48, 63]];

class ProgramMaker {
  readonly workerCount: number;
  private readonly priorities: readonly number[];
  private readonly longestRelay: number;
  private readonly anywhere: Production[];
  private readonly underLock: Production[];

  /** The workers' stacks and relays together keep less than half of `cells` alive. */
  constructor(
    private readonly dice: Dice,
    private readonly cells: number,
  ) {
    this.workerCount = dice.pick([2, 3, 5, 8, 13, 24, 40]);
    this.priorities = dice.pick(PRIORITY_SETS);
    this.longestRelay = Math.ceil(Math.min(cells / 48, MOST_RELAYS) / this.workerCount);
    this.anywhere = this.weighted([...this.builders(), ...this.controls(), ...this.detours()]);
    this.underLock = this.weighted(this.rewirings());
  }

  priority(): number {
    return this.dice.pick(this.priorities);
  }

  routine(): Form {
    const frames = Math.ceil(Math.min((1.5 * this.cells) / this.workerCount, MOST_FRAMES));
    return this.form({ size: ROUTINE_SIZE, locals: 0, isLocked: false, frames });
  }

  private weighted(productions: Production[]): Production[] {
    return productions.flatMap((one) => new Array(this.dice.pick([1, 1, 2, 6])).fill(one));
  }

  private form(scope: Scope): Form {
    const { dice } = this;
    if (scope.size <= 1) return this.leaf(scope);
    const inner = { ...scope, size: scope.size - 1 };
    if (scope.isLocked) return dice.pick(dice.chance(0.6) ? this.underLock : this.anywhere)(inner);
    if (dice.chance(3 / (scope.size + 3))) return locked(this.form({ ...scope, isLocked: true }));
    return dice.pick(this.anywhere)(inner);
  }

  /** Two forms that share the size. */
  private pair(scope: Scope, secondLocals = scope.locals): [Form, Form] {
    const size = 1 + this.dice.below(scope.size);
    return [
      this.form({ ...scope, size }),
      this.form({ ...scope, size: scope.size - size, locals: secondLocals }),
    ];
  }

  private leaf({ locals, isLocked }: Scope): Form {
    const { dice } = this;
    if (locals > 0 && dice.chance(0.5)) return local(dice.below(locals));
    if (isLocked && dice.chance(0.5)) return this.somewhere();
    return dice.pick([
      HELD,
      literal(dice.below(3)),
      call('cons', [roll(1000), HELD], [], (_, ...children) => newBranch(children)),
      call('new-text', [roll(1000)], [], (_, number) => newText(signatureOf(number))),
      call('new-name', [roll(200)], [], (_, number) => newName(signatureOf(number))),
    ]);
  }

  private somewhere(from = call('root', [], [], ({ team }) => team.root)): Form {
    const steps = 1 + this.dice.below(8);
    return call('wander', [from], [steps], (worker, node) => wander(node, steps, worker.roll));
  }

  private builders(): Production[] {
    const twoWay = ['cons', 'cons', 'cons', 'new-closure', 'new-symbol', 'new-process'].map(
      (name): Production =>
        (scope) =>
          call(name, this.pair(scope), [], (_, ...children) => newBranch(children)),
    );
    return [
      ...twoWay,
      (scope) =>
        call('new-symtab', this.pair(scope), [], (_, ...children) =>
          newBranch([...children, ...new Array(SYMTAB_WIDTH - 2).fill(0)]),
        ),
      (scope) => {
        const width = this.dice.pick([1, 2, 3, 4, 7, 30, 200]);
        return call('new-vector-node', this.pair(scope), [width], (_, left, right) =>
          newBranch([...new Array(width - 1).fill(left), right]),
        );
      },
    ];
  }

  private rewirings(): Production[] {
    const grafting = (forms: Form[]): Form =>
      call('graft', forms, [], (worker, node, value) => graft(node, value, worker.roll));
    const intoGraph: Production = (scope) => grafting([this.somewhere(), this.form(scope)]);
    return [
      ...[intoGraph, intoGraph, intoGraph],
      (scope) => grafting(this.pair(scope)),
      (scope) => this.somewhere(this.form(scope)),
      (scope) => call('observe', [this.form(scope)], [], ({ team }, node) => team.observe(node)),
      (scope) =>
        call('swap-mail', [this.form(scope)], [], ({ team }, value) =>
          swapQueued(team.mail, value),
        ),
      (scope) =>
        call('swap-buffer', [this.form(scope)], [], ({ team }, value) =>
          swapQueued(team.buffer, value),
        ),
      (scope) => {
        const index = this.dice.below(GLOBAL_COUNT);
        return call('swap-global', [this.form(scope)], [index], ({ team }, value) =>
          team.swapGlobal(value, index),
        );
      },
    ];
  }

  private controls(): Production[] {
    const { dice } = this;
    const binding: Production = (scope) =>
      bindLocal(scope.locals, ...this.pair(scope, scope.locals + 1));
    return [
      ...[binding, binding],
      (scope) => bindHeld(...this.pair(scope)),
      (scope) => sequence(...this.pair(scope)),
      (scope) => sometimes(2 + dice.below(4), ...this.pair(scope)),
      (scope) => repeated(2 + dice.below(3), this.form(scope)),
      (scope) => assignHeld(this.form(scope)),
      (scope) =>
        scope.locals > 0 ? assignLocal(dice.below(scope.locals), this.form(scope)) : binding(scope),
      (scope) => {
        const [value, cleanUp] = this.pair(scope);
        const thrown = bindHeld(HELD, disguised(value, `(throw 'out ${value.text})`));
        const body = protect(thrown, cleanUp);
        return disguised(body, `(catch 'out ${body.text})`);
      },
    ];
  }

  private detours(): Production[] {
    const { dice } = this;
    const diving: Production = (scope) => {
      const depth = dice.below(1 + (scope.frames >> dice.pick([0, 0, 3, 6])));
      const body = this.form({ ...scope, frames: scope.frames - depth });
      return disguised(body, `(dive ${depth} (op* () ${body.text}))`);
    };
    const pausing: Production = (scope) => {
      const body = this.form(scope);
      return disguised(body, `(prog1 ${body.text} ${this.pause()})`);
    };
    return [
      ...[diving, diving, pausing, pausing],
      (scope) => this.delivery(scope, dice.pick(MESSENGERS), []),
      (scope) => this.delivery(scope, dice.pick(UPSET_MESSENGERS), []),
      (scope) => this.delivery(scope, 'by-relay', [dice.below(this.longestRelay)]),
      (scope) => {
        const body = this.form(scope);
        return disguised(body, `(under-timeout (op* () ${body.text}))`);
      },
    ];
  }

  private delivery(scope: Scope, messenger: string, more: number[]): Form {
    const priority = this.priority();
    return call(messenger, [this.form(scope)], [priority, ...more], (_, value) =>
      newBranch([value, priority]),
    );
  }

  private pause(): string {
    const { dice } = this;
    return dice.pick([
      '(yield)',
      '(sleep-ms 1)',
      `(churn ${dice.below(200)})`,
      `(churn ${dice.below(5000)})`,
      `(set-own-priority ${this.priority()})`,
      `(shift-priority ${this.priority()})`,
      '(when (= (rem *dice* 64) 0) (gc))',
    ]);
  }
}

/** A program that fits a cons area of so many cells. */
export function generateProgram(seed: number, cells: number): Program {
  const dice = new Dice(seed);
  const maker = new ProgramMaker(dice, cells);
  const forms = Array.from({ length: ROUTINE_COUNT }, () => maker.routine());
  const teamCount = 1 + dice.below(Math.min(maker.workerCount - 1, 4));
  const functions = forms.map((form) => `\n  (op* () ${form.text})`).join('');
  return {
    source: `(!*routines* (vector${functions}))\n(start-teams ${teamCount})\n`,
    routines: forms.map((form) => (worker) => form.run(worker, [])),
    teamCount,
    priorities: Array.from({ length: maker.workerCount }, () => maker.priority()),
  };
}
