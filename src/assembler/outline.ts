/** The first pass: reads the top-level forms, makes the definitions and lists the routines. */

import { Definitions, UndefinedConstant } from './definitions.js';
import type { Diagnostics } from './diagnostics.js';
import { argumentsOf, type Form, fail, headOf, nameOf, newNameOf, show } from './form.js';
import { defineEnum, defineFields, defineRecord } from './layouts.js';
import type { Sources } from './sources.js';

export type Defines = Readonly<Record<string, number>>;

/** A nested list keeps the place of a choice that has to wait for a later constant. */
type Placements = Array<Form | Placements>;

function flatten(placements: Placements): Form[] {
  return placements.flatMap((item) => (Array.isArray(item) ? flatten(item) : item));
}

export function checkAssertion(form: Form, definitions: Definitions): void {
  const [test, message] = argumentsOf(form, 1, 2);
  if (definitions.evaluate(test) !== 0) return;
  fail(form, `assertion failed: ${message?.kind === 'string' ? message.value : show(test)}`);
}

export class Outline {
  readonly definitions = new Definitions();
  readonly entries: Form[] = [];

  private readonly placements: Placements = [];
  private readonly options = new Set<string>();
  /** What can be done only when every name is known. */
  private readonly lastChecks: Array<() => void> = [];
  private waiting: Array<{ form: Form; into: Placements; error: UndefinedConstant }> = [];

  constructor(
    private readonly sources: Sources,
    private readonly defines: Defines,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** The `routine`, `byte-code` and `origin` forms, in order. */
  get placed(): Form[] {
    return flatten(this.placements);
  }

  read(path: string, text: string, start: Form): void {
    const isRead = this.diagnostics.attempt(start, () => {
      this.sources.read(path, text, (forms) => this.acceptAll(forms, this.placements));
      return true;
    });
    if (!isRead) this.diagnostics.stopIfAny();
    this.retryWaiting();
    this.checkDefines(start);
    for (const [name, { form }] of this.definitions.constants) {
      this.diagnostics.attempt(form, () => this.definitions.valueOf(name, form));
    }
    for (const check of this.lastChecks) check();
  }

  private acceptAll(forms: readonly Form[], into: Placements): void {
    for (const form of forms) this.diagnostics.attempt(form, () => this.accept(form, into));
  }

  private accept(form: Form, into: Placements): void {
    let replacement: readonly Form[] | undefined;
    try {
      replacement = this.definitions.macros.expandOnce(form);
    } catch (error) {
      if (!(error instanceof UndefinedConstant)) throw error;
      const place: Placements = [];
      into.push(place);
      this.waiting.push({ form, into: place, error });
      return;
    }
    if (replacement) this.acceptAll(replacement, into);
    else this.acceptPlain(form, into);
  }

  private acceptPlain(form: Form, into: Placements): void {
    const { definitions } = this;
    switch (headOf(form)) {
      case 'include':
        this.sources.include(form, (forms) => this.acceptAll(forms, into));
        break;
      case 'constant':
      case 'option':
        this.defineConstant(form);
        break;
      case 'fallback':
        if (!definitions.constants.has(nameOf(argumentsOf(form, 2)[0]))) this.defineConstant(form);
        break;
      case 'enum':
        defineEnum(form, definitions);
        break;
      case 'record':
        defineRecord(form, definitions);
        break;
      case 'fields':
        defineFields(form, definitions);
        break;
      case 'registers':
        for (const name of argumentsOf(form, 0, Infinity)) {
          this.diagnostics.attempt(name, () => definitions.defineRegister(newNameOf(name), name));
        }
        break;
      case 'zero-register':
        this.atLast(form, () => this.defineZeroRegister(form));
        break;
      case 'alias': {
        const [name, register] = argumentsOf(form, 2);
        nameOf(register);
        definitions.defineAlias(newNameOf(name), name, register);
        break;
      }
      case 'macro':
        definitions.macros.define(form);
        break;
      case 'assert':
        this.atLast(form, () => checkAssertion(form, definitions));
        break;
      case 'entry':
        this.entries.push(form);
        break;
      case 'routine':
      case 'byte-code':
      case 'origin':
        into.push(form);
        break;
      default:
        fail(form, `${show(form)} is not a top-level form, nor a macro defined before here`);
    }
  }

  private atLast(form: Form, check: () => void): void {
    this.lastChecks.push(() => this.diagnostics.attempt(form, check));
  }

  private defineConstant(form: Form): void {
    const [nameForm, expression] = argumentsOf(form, 2);
    const name = newNameOf(nameForm);
    const isOption = headOf(form) === 'option';
    if (isOption) this.options.add(name);
    const isOverridden = isOption && Object.hasOwn(this.defines, name);
    this.definitions.defineConstant(name, nameForm, () =>
      isOverridden ? this.defines[name] : this.definitions.evaluate(expression),
    );
  }

  /** The name may or may not be among the `registers` too. */
  private defineZeroRegister(form: Form): void {
    const { definitions } = this;
    const [nameForm] = argumentsOf(form, 1);
    const name = newNameOf(nameForm);
    if (definitions.zeroRegister !== undefined) fail(form, 'there is already a zero register');
    if (!definitions.registers.has(name)) definitions.defineRegister(name, nameForm);
    definitions.zeroRegister = definitions.registers.get(name);
  }

  private retryWaiting(): void {
    let known: number;
    do {
      known = this.definitions.constants.size;
      const retried = this.waiting;
      this.waiting = [];
      for (const { form, into } of retried) this.acceptAll([form], into);
    } while (this.definitions.constants.size > known);
    for (const { error } of this.waiting) this.diagnostics.add(error);
  }

  private checkDefines(start: Form): void {
    const known = [...this.options].join(', ') || 'none';
    for (const [name, value] of Object.entries(this.defines)) {
      if (!this.options.has(name)) {
        this.diagnostics.report(start, `-D ${name}: there is no such option (options: ${known})`);
      } else if (!Number.isSafeInteger(value)) {
        this.diagnostics.report(start, `-D ${name}: ${value} is not an integer`);
        this.diagnostics.stopIfAny();
      }
    }
  }
}
