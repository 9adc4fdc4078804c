/** Macros and conditional assembly. A form is expanded when it is reached, from the outside in. */

import {
  argumentsOf,
  type Expansion,
  FatalError,
  type Form,
  fail,
  failDuplicate,
  headOf,
  nameOf,
  newNameOf,
  show,
} from './form.js';
import { OPERATORS } from './vocabulary.js';

const MAX_MACRO_DEPTH = 300;
/** Far more than fills the control store, yet reached in seconds by a source that explodes. */
const MAX_GENERATED_FORMS = 5_000_000;

interface Macro {
  readonly name: Form;
  readonly parameters: readonly string[];
  readonly rest: string | undefined;
  readonly body: readonly Form[];
}

type Bindings = ReadonlyMap<string, readonly Form[]>;

export class Macros {
  private readonly macros = new Map<string, Macro>();
  private generated = 0;

  constructor(private readonly evaluate: (form: Form) => number) {}

  define(form: Form): void {
    const [name, parameterList, ...body] = argumentsOf(form, 2, Infinity);
    const text = newNameOf(name);
    const earlier = this.macros.get(text);
    if (earlier) failDuplicate(name, `the macro ${text}`, earlier.name);
    if (OPERATORS.has(text)) fail(name, `${text} is part of the language, and cannot be a macro`);
    if (parameterList.kind !== 'list') fail(parameterList, 'expected a list of parameters');
    const names = parameterList.items.map(nameOf);
    if (new Set(names).size < names.length) fail(parameterList, 'two parameters have one name');
    const restAt = names.indexOf('&rest');
    if (restAt >= 0 && restAt !== names.length - 2) {
      fail(parameterList, '&rest must come just before the last parameter');
    }
    const parameters = restAt < 0 ? names : names.slice(0, restAt);
    this.macros.set(text, { name, parameters, rest: restAt < 0 ? undefined : names.at(-1), body });
  }

  /** The forms that a form stands for. None of them is itself a macro use or a choice. */
  expand(form: Form): Form[] {
    if (form.expansion) this.countGenerated(form);
    const replacement = this.expandOnce(form);
    return replacement ? this.expandAll(replacement) : [form];
  }

  expandAll(forms: readonly Form[]): Form[] {
    return forms.flatMap((form) => this.expand(form));
  }

  /** For a place that has room for just one form. */
  expandToOne(form: Form): Form {
    const forms = this.expand(form);
    if (forms.length === 1) return forms[0];
    return fail(form, `${show(form)} stands for ${forms.length} forms, where one is needed`);
  }

  /** What a macro use or a choice is replaced by; nothing for any other form. */
  expandOnce(form: Form): readonly Form[] | undefined {
    const head = headOf(form);
    if (head === 'assemble-if') {
      const [test, chosen, ...otherwise] = argumentsOf(form, 2, 3);
      return this.evaluate(test) ? [chosen] : otherwise;
    }
    if (head === 'assemble-when') {
      const [test, ...chosen] = argumentsOf(form, 1, Infinity);
      return this.evaluate(test) ? chosen : [];
    }
    const macro = this.macros.get(head);
    return macro && this.apply(macro, form);
  }

  /** Accounts for one form that the source did not spell out. */
  countGenerated(form: Form): void {
    if (++this.generated > MAX_GENERATED_FORMS) {
      throw new FatalError(form, `macros and repeats make more than ${MAX_GENERATED_FORMS} forms`);
    }
  }

  private apply({ parameters, rest, body }: Macro, use: Form): Form[] {
    const given = argumentsOf(use, parameters.length, rest ? Infinity : parameters.length);
    const expansion = { macro: headOf(use), use, depth: (use.expansion?.depth ?? 0) + 1 };
    if (expansion.depth > MAX_MACRO_DEPTH) {
      const reason = `macros are nested more than ${MAX_MACRO_DEPTH} deep`;
      throw new FatalError(use, `the macro ${expansion.macro} seems endless: ${reason}`);
    }
    const bindings = new Map(parameters.map((name, index) => [name, [given[index]]]));
    if (rest) bindings.set(rest, given.slice(parameters.length));
    return body.flatMap((form) => this.substitute(form, bindings, expansion));
  }

  private substitute(form: Form, bindings: Bindings, expansion: Expansion): readonly Form[] {
    const bound = form.kind === 'symbol' ? bindings.get(form.name) : undefined;
    for (let count = bound?.length ?? 1; count > 0; count--) this.countGenerated(expansion.use);
    if (bound) return bound;
    if (form.kind !== 'list') return [{ ...form, expansion }];
    // A parameter named like an operator, such as `field`, leaves the operator usable.
    const keepsHead = OPERATORS.has(headOf(form)) || this.macros.has(headOf(form));
    const items = form.items.flatMap((item, index) =>
      index === 0 && keepsHead ? [item] : this.substitute(item, bindings, expansion),
    );
    return [{ kind: 'list', items, at: form.at, expansion }];
  }
}
