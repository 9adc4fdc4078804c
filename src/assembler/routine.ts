/** The code of one routine as it is built up: its microinstructions, labels and marks. */

import { NO_OPERATION } from '../machine/fields.js';
import { MAX_CONTROL_WORDS } from '../machine/timing.js';
import { jump } from './branches.js';
import { branchClause, type Clause } from './clauses.js';
import { ALWAYS } from './conditions.js';
import { runsOn } from './flow.js';
import {
  type Expansion,
  expansionsOf,
  FatalError,
  type Form,
  failDuplicate,
  nameOf,
  newNameOf,
} from './form.js';
import type { Label } from './needs.js';
import { type Packed, pack, packIfPossible } from './pack.js';

export interface Word extends Packed {
  readonly form: Form;
  readonly clauses: readonly Clause[];
}

type Mark =
  | { readonly kind: 'probe' | 'account'; readonly name: string }
  | { readonly kind: 'limit'; readonly limit: number }
  | { readonly kind: 'assume-away'; readonly text: string };

interface NamedLabel extends Label {
  readonly form: Form;
}

export function wordOf(form: Form, clauses: readonly Clause[]): Word {
  return { ...pack(form, clauses), form, clauses };
}

/** Stands in for a microinstruction that had an error. Being raw, it causes no further ones. */
export function placeholder(form: Form): Word {
  return { instruction: NO_OPERATION, takesAddress: false, isRaw: true, form, clauses: [] };
}

export class RoutineCode {
  /** The operand code of each local. */
  readonly locals = new Map<string, number>();
  readonly words: Word[] = [];
  readonly marks: Array<Mark & { readonly offset: number }> = [];
  /** The labels that other routines can reach. */
  readonly labels = new Map<string, NamedLabel>();
  start = 0;
  clobbersAll = false;
  /** Whether some of its forms had errors, so that its code is not what was meant. */
  isBroken = false;
  fallsInto: { readonly form: Form; readonly offset: number } | undefined;

  private readonly macroLabels = new Map<Expansion, Map<string, NamedLabel>>();
  /** The macro uses that made the routine itself. What they wrote counts as written in it. */
  private readonly ownExpansions: readonly Expansion[];
  /** The assembler's own labels on the next microinstruction. */
  private joinsHere: Label[] = [];
  /** Whether the next microinstruction has a name or a mark, and so must exist. */
  private isPinnedHere = true;

  constructor(
    readonly name: string,
    readonly form: Form,
  ) {
    this.ownExpansions = expansionsOf(form);
  }

  get end(): number {
    return this.start + this.words.length;
  }

  /** Whether control, or a label or a mark, is left past the last microinstruction. */
  get runsOffEnd(): boolean {
    if (this.isPinnedHere || this.joinsHere.length > 0) return true;
    const { instruction, isRaw } = this.words[this.words.length - 1];
    return !isRaw && runsOn(instruction);
  }

  emit(word: Word): void {
    if (this.end >= MAX_CONTROL_WORDS) {
      const reason = `the control store holds only ${MAX_CONTROL_WORDS} microinstructions`;
      throw new FatalError(word.form, reason);
    }
    this.words.push(word);
    this.joinsHere = [];
    this.isPinnedHere = false;
  }

  mark(mark: Mark): void {
    this.marks.push({ ...mark, offset: this.words.length });
    this.isPinnedHere = true;
  }

  /** Puts one of the assembler's own labels on the next microinstruction. */
  place(label: Label): void {
    label.offset = this.words.length;
    this.joinsHere.push(label);
  }

  defineLabel(form: Form, tableSize?: number): void {
    const name = newNameOf(form);
    const labels = this.labelsOf(form.expansion);
    const earlier = labels.get(name);
    if (earlier) failDuplicate(form, `the label ${name}`, earlier.form);
    labels.set(name, { offset: this.words.length, form, tableSize });
    this.isPinnedHere = true;
  }

  /** Looks in the macro use that wrote the name, then in those around it, then in the routine. */
  findLabel(form: Form): Label | undefined {
    const name = nameOf(form);
    const owner = expansionsOf(form).find((expansion) => this.labelsOf(expansion).has(name));
    return this.labelsOf(owner).get(name);
  }

  /** The form in the routine's own text that `form` comes from. */
  useOf(form: Form): Form {
    const { expansion } = form;
    return expansion && !this.ownExpansions.includes(expansion) ? this.useOf(expansion.use) : form;
  }

  /**
   * Sends all control that arrives here to `label`, if possible without a microinstruction of its
   * own. Says whether any control does arrive.
   */
  continueAt(label: Label, form: Form): boolean {
    const closing = branchClause(form, jump(ALWAYS, { form, label }));
    if (this.isPinnedHere || this.joinsHere.includes(label)) {
      this.emit(wordOf(form, [closing]));
      return true;
    }
    const isJoin = this.joinsHere.length > 0;
    for (const join of this.joinsHere.splice(0)) join.forwardedTo = label;
    const last = this.words[this.words.length - 1];
    if (!runsOn(last.instruction)) return isJoin;
    const clauses = [...last.clauses, closing];
    const merged = packIfPossible(clauses);
    if (merged) this.words[this.words.length - 1] = { ...merged, form: last.form, clauses };
    else this.emit(wordOf(form, [closing]));
    return true;
  }

  private labelsOf(expansion: Expansion | undefined): Map<string, NamedLabel> {
    if (!expansion || this.ownExpansions.includes(expansion)) return this.labels;
    const labels = this.macroLabels.get(expansion) ?? new Map<string, NamedLabel>();
    this.macroLabels.set(expansion, labels);
    return labels;
  }
}
