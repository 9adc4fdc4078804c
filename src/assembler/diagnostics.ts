/** Gathers errors, so that one run reports many. */

import { SourceError } from '../sexp/source-error.js';
import { FatalError, type Form, FormError } from './form.js';

const MOST_ERRORS = 200;

/** All the errors of one assembly. The message has each on a line of its own. */
export class AssemblyError extends SourceError {
  constructor(readonly errors: readonly SourceError[]) {
    super(errors[0].at, errors[0].reason);
    const lines = errors.map((error) => error.message);
    if (errors.length >= MOST_ERRORS) lines.push(`stopped after ${errors.length} errors`);
    else if (errors.length > 1) lines.push(`${errors.length} errors`);
    this.message = lines.join('\n');
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

export class Diagnostics {
  /** By message, since a form that is assembled many times fails alike each time. */
  private readonly errors = new Map<string, SourceError>();

  add(error: SourceError): void {
    this.errors.set(error.message, error);
    if (error instanceof FatalError || this.errors.size >= MOST_ERRORS) this.stopIfAny();
  }

  report(form: Form, reason: string): void {
    this.add(new FormError(form, reason));
  }

  /** Does the work for a form. If that fails, notes the error and gives nothing. */
  attempt<Result>(form: Form, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (isStackOverflow(error)) this.add(new FatalError(form, 'this is nested too deeply'));
      else if (error instanceof SourceError && !(error instanceof AssemblyError)) this.add(error);
      else throw error;
      return undefined;
    }
  }

  stopIfAny(): void {
    if (this.errors.size > 0) throw new AssemblyError([...this.errors.values()]);
  }
}
