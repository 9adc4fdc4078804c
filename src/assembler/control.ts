/** Lowers the body of a routine, with its `if` and `loop` forms, to plain microinstructions. */

import { MAX_CONTROL_WORDS } from '../machine/timing.js';
import { jump } from './branches.js';
import { branchClause, clauseForms, parseClause, parseClauses } from './clauses.js';
import { not, parseCondition } from './conditions.js';
import type { Diagnostics } from './diagnostics.js';
import { argumentsOf, type Form, fail, headOf, nameOf, show } from './form.js';
import type { Label } from './needs.js';
import type { Scope } from './operands.js';
import { checkAssertion } from './outline.js';
import { placeholder, type RoutineCode, type Word, wordOf } from './routine.js';
import { emitTable } from './tables.js';

interface Loop {
  readonly exit: Label;
  isLeft: boolean;
}

function newLabel(): Label {
  return { offset: 0 };
}

export class Lowering {
  private readonly loops: Loop[] = [];

  constructor(
    private readonly routine: RoutineCode,
    private readonly scope: Scope,
    private readonly diagnostics: Diagnostics,
  ) {}

  lowerAll(forms: readonly Form[]): void {
    for (const form of this.statements(forms)) this.lowerOne(form);
  }

  /** Expands macros and opens blocks. */
  private statements(forms: readonly Form[]): Form[] {
    const { macros } = this.scope.definitions;
    return forms
      .flatMap((form) => this.guarded(form, () => macros.expand(form)) ?? [])
      .flatMap((form) =>
        headOf(form) === 'block' ? this.statements(argumentsOf(form, 0, Infinity)) : [form],
      );
  }

  private guarded<Result>(form: Form, work: () => Result): Result | undefined {
    const result = this.diagnostics.attempt(form, work);
    if (result === undefined) this.routine.isBroken = true;
    return result;
  }

  private lowerOne(form: Form): void {
    this.guarded(form, () => {
      if (form.kind === 'symbol') this.routine.defineLabel(form);
      else if (!this.lowerDeclaration(form)) this.lowerCode(form);
      return true;
    });
  }

  /** Deals with the forms that make no microinstruction, and says whether this was one. */
  private lowerDeclaration(form: Form): boolean {
    const { routine } = this;
    const { definitions } = this.scope;
    const kind = headOf(form);
    switch (kind) {
      case 'probe':
      case 'account':
        routine.mark({ kind, name: nameOf(argumentsOf(form, 1)[0]) });
        return true;
      case 'limit': {
        const limit = definitions.evaluateWithin(argumentsOf(form, 1)[0], 1, 2 ** 32, 'a limit');
        routine.mark({ kind, limit });
        return true;
      }
      case 'assume-away': {
        const pieces = argumentsOf(form, 1, Infinity).map((piece) =>
          piece.kind === 'string' ? piece.value : definitions.evaluate(piece),
        );
        routine.mark({ kind, text: pieces.join(' ') });
        return true;
      }
      case 'assert':
        checkAssertion(form, definitions);
        return true;
      case 'clobbers-all':
        argumentsOf(form, 0);
        routine.clobbersAll = true;
        return true;
      case 'fall-into':
        if (routine.fallsInto) fail(form, 'a routine can have only one fall-into');
        routine.fallsInto = { form: argumentsOf(form, 1)[0], offset: routine.words.length };
        return true;
      case 'locals':
        return fail(form, 'locals must come just after the name of the routine');
      default:
        return false;
    }
  }

  private lowerCode(form: Form): void {
    const head = headOf(form);
    switch (head) {
      case 'if': {
        const [test, chosen, otherwise] = argumentsOf(form, 2, 3);
        this.lowerChoice(form, test, true, [chosen], otherwise);
        break;
      }
      case 'when':
      case 'unless': {
        const [test, ...body] = argumentsOf(form, 1, Infinity);
        this.lowerChoice(form, test, head === 'when', body);
        break;
      }
      case 'loop':
        this.lowerLoop(form);
        break;
      case 'while':
      case 'until': {
        const loop = this.loops.at(-1) ?? fail(form, `${head} must be inside a loop`);
        this.branchOn(form, argumentsOf(form, 1)[0], head === 'until', loop.exit);
        loop.isLeft = true;
        break;
      }
      case 'repeat':
        this.lowerRepeat(form);
        break;
      case 'table':
        emitTable(form, this.routine, this.scope, this.diagnostics);
        break;
      default:
        this.emit(form, () => wordOf(form, parseClauses(form, this.scope)));
    }
  }

  private emit(form: Form, make: () => Word): void {
    this.routine.emit(this.guarded(form, make) ?? placeholder(form));
  }

  /** One microinstruction that does the work of a test, and jumps if it comes out as `sense`. */
  private branchOn(form: Form, test: Form, sense: boolean, label: Label): void {
    const { scope } = this;
    this.emit(form, () => {
      const parts = clauseForms(scope.definitions.macros.expandToOne(test), scope);
      const condition = parts.pop() ?? fail(test, 'a test must end in a condition');
      const work = parts.map((part) => parseClause(part, scope));
      const stray = work.find((clause) => clause.branch);
      if (stray) fail(stray.form, `${show(stray.form)} cannot be part of a test`);
      const holds = parseCondition(condition, scope);
      const branch = jump(sense ? holds : not(holds), { form, label });
      return wordOf(form, [...work, branchClause(condition, branch)]);
    });
  }

  private lowerChoice(
    form: Form,
    test: Form,
    sense: boolean,
    body: readonly Form[],
    otherwise?: Form,
  ): void {
    const { routine } = this;
    const [skip, end] = [newLabel(), newLabel()];
    this.branchOn(form, test, !sense, skip);
    this.lowerAll(body);
    const elseForms = otherwise ? this.statements([otherwise]) : [];
    const reachesEnd = elseForms.length > 0 && routine.continueAt(end, form);
    routine.place(skip);
    for (const elseForm of elseForms) this.lowerOne(elseForm);
    if (reachesEnd) routine.place(end);
  }

  private lowerLoop(form: Form): void {
    const { routine } = this;
    const body = this.statements(argumentsOf(form, 0, Infinity));
    const lastHead = body.length > 0 ? headOf(body[body.length - 1]) : '';
    const closingTest = lastHead === 'while' || lastHead === 'until' ? body.pop() : undefined;
    const top = newLabel();
    const loop: Loop = { exit: newLabel(), isLeft: false };
    routine.place(top);
    this.loops.push(loop);
    for (const statement of body) this.lowerOne(statement);
    this.loops.pop();
    if (closingTest) {
      this.branchOn(closingTest, argumentsOf(closingTest, 1)[0], lastHead === 'while', top);
    } else {
      routine.continueAt(top, form);
    }
    if (loop.isLeft) routine.place(loop.exit);
  }

  private lowerRepeat(form: Form): void {
    const { definitions } = this.scope;
    const [countForm, ...body] = argumentsOf(form, 1, Infinity);
    const count = definitions.evaluateWithin(countForm, 0, MAX_CONTROL_WORDS, 'a repeat count');
    for (let pass = 0; pass < count; pass++) {
      definitions.macros.countGenerated(form);
      this.lowerAll(body);
    }
  }
}
