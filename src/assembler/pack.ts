/** Fits clauses together into the fields of one microinstruction. */

import { type Microinstruction, NO_OPERATION } from '../machine/fields.js';
import { CONTROL_PAGE_WORDS } from '../machine/timing.js';
import { whyIllegal } from '../machine/usage.js';
import { combine } from './branches.js';
import { branchClause, type Clause } from './clauses.js';
import { type Form, fail, headOf, show } from './form.js';
import { all, type Fields, type Outcome, type Reference, search } from './needs.js';
import { FIRST_LOCAL } from './operands.js';

/** More than could ever fit, unless they repeat each other. It bounds the search. */
const MOST_CLAUSES = 8;

/** A microinstruction that still lacks its addresses, and the registers of its locals. */
export interface Packed {
  readonly instruction: Microinstruction;
  /** What its target field is to hold. */
  readonly target?: Reference;
  /** Whether k is to hold the page of that address, for `address-of`. */
  readonly takesAddress: boolean;
  readonly isRaw: boolean;
}

function instructionOf(fields: Fields): Microinstruction {
  const { k = 0, target = 0 } = fields;
  const known = {
    k: typeof k === 'number' ? k : 0,
    target: typeof target === 'number' ? target : 0,
  };
  return { ...NO_OPERATION, ...fields, ...known } as Microinstruction;
}

function whyRefused(fields: Fields): string | undefined {
  const instruction = instructionOf(fields);
  return whyIllegal(instruction.d >= FIRST_LOCAL ? { ...instruction, d: 0 } : instruction);
}

/** Makes one clause of a conditional branch and what is to happen otherwise. */
function withBranchesJoined(clauses: readonly Clause[]): readonly Clause[] {
  const [one, other] = clauses.filter((clause) => clause.branch);
  if (!one?.branch || !other?.branch) return clauses;
  const joined = combine(one.branch, other.branch) ?? combine(other.branch, one.branch);
  if (!joined) return clauses;
  const rest = clauses.filter((clause) => clause !== one && clause !== other);
  return [...rest, branchClause(one.form, joined)];
}

function solve(written: readonly Clause[]): Outcome {
  const clauses = withBranchesJoined(written);
  const pushes = clauses.filter(({ form }) => headOf(form) === 'push');
  if (pushes.length > 1) return { why: 'it writes the stack twice' };
  if (clauses.some(({ form }) => headOf(form) === 'raw')) {
    if (clauses.length > 1) return { why: 'raw gives every field' };
    return search(clauses[0].need, () => undefined);
  }
  // A push chooses first, so that it goes through the ALU whenever it can.
  const ordered = [...pushes, ...clauses.filter((clause) => !pushes.includes(clause))];
  return search(all(...ordered.map((clause) => clause.need)), whyRefused);
}

/** Blames one clause if it can, or else two. */
function explain(form: Form, clauses: readonly Clause[], why: string): never {
  for (const clause of clauses) {
    const outcome = solve([clause]);
    if ('why' in outcome) {
      fail(clause.form, `${show(clause.form)} does not fit a microinstruction: ${outcome.why}`);
    }
  }
  for (const [index, later] of clauses.entries()) {
    for (const earlier of clauses.slice(0, index)) {
      const outcome = solve([earlier, later]);
      if ('why' in outcome) {
        fail(form, `${show(earlier.form)} and ${show(later.form)} collide: ${outcome.why}`);
      }
    }
  }
  return fail(form, `any two of these clauses fit together, but not all: ${why}`);
}

function packedOf(clauses: readonly Clause[], fields: Fields): Packed {
  return {
    instruction: instructionOf(fields),
    target: typeof fields.target === 'object' ? fields.target : undefined,
    takesAddress: typeof fields.k === 'object',
    isRaw: clauses.some(({ form }) => headOf(form) === 'raw'),
  };
}

export function packIfPossible(clauses: readonly Clause[]): Packed | undefined {
  const outcome = solve(clauses);
  return 'why' in outcome ? undefined : packedOf(clauses, outcome.fields);
}

/** `form` is the whole microinstruction, for errors. */
export function pack(form: Form, clauses: readonly Clause[]): Packed {
  if (clauses.length > MOST_CLAUSES) fail(form, 'there are too many clauses to fit');
  const outcome = solve(clauses);
  return 'why' in outcome ? explain(form, clauses, outcome.why) : packedOf(clauses, outcome.fields);
}

/** The microinstruction, now that its reference is known to mean `address`. */
export function withAddress(packed: Packed, address: number): Microinstruction {
  const k = packed.takesAddress ? Math.floor(address / CONTROL_PAGE_WORDS) : packed.instruction.k;
  return { ...packed.instruction, k, target: address % CONTROL_PAGE_WORDS };
}
