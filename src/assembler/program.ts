/** The second pass: lowers each routine and gives it its place in the control store. */

import { MAX_CONTROL_WORDS } from '../machine/timing.js';
import { Lowering } from './control.js';
import type { Definitions } from './definitions.js';
import type { Diagnostics } from './diagnostics.js';
import { argumentsOf, type Form, fail, failDuplicate, headOf, nameOf, newNameOf } from './form.js';
import type { Reference } from './needs.js';
import { FIRST_LOCAL, type Scope } from './operands.js';
import { RoutineCode } from './routine.js';

interface Local {
  /** As `routine:local`. */
  readonly name: string;
  readonly form: Form;
  readonly routine: RoutineCode;
}

export interface Destination {
  readonly address: number;
  readonly tableSize?: number;
}

/** Splits `routine:name`. The routine is nothing if the name stands alone. */
function qualified(name: string): [string | undefined, string] {
  const colon = name.indexOf(':');
  return colon < 0 ? [undefined, name] : [name.slice(0, colon), name.slice(colon + 1)];
}

export class Program {
  /** In the order of their addresses. */
  readonly routines = new Map<string, RoutineCode>();
  /** By operand code, counted from `FIRST_LOCAL`. */
  readonly locals: Local[] = [];
  /** The stretches that an `origin` skips. */
  readonly gaps: Array<{ form: Form; start: number; end: number }> = [];
  size = 0;

  constructor(
    readonly definitions: Definitions,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Takes the `routine`, `byte-code` and `origin` forms. */
  build(forms: readonly Form[]): void {
    const { diagnostics } = this;
    const steps = forms.map((form) =>
      headOf(form) === 'origin'
        ? () => this.skipTo(form)
        : diagnostics.attempt(form, () => this.declare(form)),
    );
    steps.forEach((step, index) => {
      if (step) diagnostics.attempt(forms[index], step);
    });
    const routines = [...this.routines.values()];
    routines.forEach((routine, index) => {
      diagnostics.attempt(routine.form, () => this.checkEnd(routine, routines[index + 1]));
    });
  }

  /** Finds a label or a routine, as seen from the routine `from` or from the top level. */
  resolve({ form, label: made }: Reference, from?: RoutineCode): Destination {
    let label = made ?? from?.findLabel(form);
    if (label && from) {
      while (label.forwardedTo) label = label.forwardedTo;
      return { address: from.start + label.offset, tableSize: label.tableSize };
    }
    const [owner, name] = qualified(nameOf(form));
    const routine = this.routines.get(owner ?? name);
    if (!routine) {
      fail(form, `there is no ${owner ? `routine named ${owner}` : `label or routine ${name}`}`);
    }
    if (owner === undefined) return { address: routine.start };
    label = routine.labels.get(name) ?? fail(form, `${owner} has no label ${name}`);
    return { address: routine.start + label.offset, tableSize: label.tableSize };
  }

  /** Makes a routine's name and locals known to all, and gives the step that lowers it. */
  private declare(form: Form): () => void {
    const [nameForm, ...body] = argumentsOf(form, 1, Infinity);
    const name = (headOf(form) === 'byte-code' ? 'op-' : '') + newNameOf(nameForm);
    const earlier = this.routines.get(name);
    if (earlier) failDuplicate(nameForm, `the routine ${name}`, earlier.form);
    const routine = new RoutineCode(name, form);
    this.routines.set(name, routine);
    const hasLocals = body.length > 0 && headOf(body[0]) === 'locals';
    for (const local of hasLocals ? argumentsOf(body[0], 0, Infinity) : []) {
      this.diagnostics.attempt(local, () => this.declareLocal(local, routine));
    }
    return () => {
      routine.start = this.size;
      const lowering = new Lowering(routine, this.scopeOf(routine), this.diagnostics);
      lowering.lowerAll(hasLocals ? body.slice(1) : body);
      this.size = routine.end;
    };
  }

  private declareLocal(form: Form, routine: RoutineCode): void {
    const name = newNameOf(form);
    if (routine.locals.has(name)) fail(form, `there are two locals named ${name}`);
    routine.locals.set(name, FIRST_LOCAL + this.locals.length);
    this.locals.push({ name: `${routine.name}:${name}`, form, routine });
    this.definitions.checkUnused(name, form);
  }

  private scopeOf(routine: RoutineCode): Scope {
    return {
      definitions: this.definitions,
      localCode: (written) => {
        const [owner, name] = qualified(written);
        return (owner === undefined ? routine : this.routines.get(owner))?.locals.get(name);
      },
    };
  }

  private skipTo(form: Form): void {
    const [address] = argumentsOf(form, 1);
    const end = this.definitions.evaluateWithin(address, this.size, MAX_CONTROL_WORDS, 'origin');
    this.gaps.push({ form, start: this.size, end });
    this.size = end;
  }

  private checkEnd(routine: RoutineCode, next: RoutineCode | undefined): void {
    const { fallsInto, name } = routine;
    if (!fallsInto) {
      if (routine.isBroken || !routine.runsOffEnd) return;
      const last = routine.words.at(-1)?.form ?? routine.form;
      fail(last, `${name} runs off its end; finish it with a jump or with fall-into`);
    }
    const { form, offset } = fallsInto;
    if (offset < routine.words.length) fail(form, 'fall-into must be the last form of a routine');
    if (next?.name !== nameOf(form) || next.start !== routine.end) {
      fail(form, `${name} cannot fall into ${nameOf(form)}, which does not come next`);
    }
  }
}
