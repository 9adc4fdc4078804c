/** What a clause asks of the fields of a microinstruction, and the search that grants it. */

import type { Microinstruction } from '../machine/fields.js';
import type { Form } from './form.js';

type FieldName = keyof Microinstruction;

/** A place in the code of a routine. */
export interface Label {
  /** Counted from the start of the routine. */
  offset: number;
  /** Set if the label stood on a jump that was left out, to where that jump went. */
  forwardedTo?: Label;
  tableSize?: number;
}

/** An address that is not known yet: a label as written, or one that the assembler made. */
export interface Reference {
  readonly form: Form;
  readonly label?: Label;
}

export type Fields = Partial<Record<FieldName, number | Reference>>;

export type Need =
  | { readonly kind: 'fields'; readonly fields: Fields }
  | { readonly kind: 'all' | 'any'; readonly needs: readonly Need[] }
  | { readonly kind: 'impossible'; readonly why: string };

export function fields(values: Fields): Need {
  return { kind: 'fields', fields: values };
}

export function all(...needs: Need[]): Need {
  return { kind: 'all', needs };
}

/** The earlier ones are preferred. */
export function any(...needs: Need[]): Need {
  return { kind: 'any', needs };
}

export const NO_WAY: Need = any();

const RESOURCES: Readonly<Record<FieldName, string>> = {
  a: 'source A',
  b: 'source B',
  d: 'the destination',
  alu: 'the ALU',
  tagOp: 'the tag operation',
  type: 'the type field',
  pushB: 'the push',
  memory: 'the memory port',
  m: 'the memory address',
  sequence: 'the sequencer',
  condition: 'the sequencer',
  negate: 'the sequencer',
  k: 'the k field',
  target: 'the target field',
};

function agree(one: number | Reference, other: number | Reference): boolean {
  if (typeof one === 'number' || typeof other === 'number' || one.label || other.label) {
    return one === other;
  }
  const [x, y] = [one.form, other.form];
  const sameName = x.kind === 'symbol' && y.kind === 'symbol' && x.name === y.name;
  return sameName && x.expansion === y.expansion;
}

export type Outcome = { readonly fields: Fields } | { readonly why: string };

/**
 * Finds the first values that meet a need and that `whyRefused` accepts. Failing that, it says what
 * stopped the attempt that got furthest.
 */
export function search(root: Need, whyRefused: (fields: Fields) => string | undefined): Outcome {
  let found: Fields = {};
  let why = 'no fields can say this';
  let furthest = -1;

  function note(reason: string, progress: number): false {
    if (progress > furthest) [why, furthest] = [reason, progress];
    return false;
  }

  function meet(need: Need, held: Fields, proceed: (held: Fields) => boolean): boolean {
    switch (need.kind) {
      case 'impossible':
        return note(need.why, Number.MAX_VALUE);
      case 'any':
        return need.needs.some((choice) => meet(choice, held, proceed));
      case 'all':
        return meetFrom(need.needs, 0, held, proceed);
      case 'fields':
        for (const name of Object.keys(need.fields) as FieldName[]) {
          const [wanted, taken] = [need.fields[name], held[name]];
          if (wanted !== undefined && taken !== undefined && !agree(wanted, taken)) {
            return note(`${RESOURCES[name]} is needed twice`, Object.keys(held).length);
          }
        }
        return proceed({ ...held, ...need.fields });
    }
  }

  function meetFrom(
    needs: readonly Need[],
    index: number,
    held: Fields,
    proceed: (held: Fields) => boolean,
  ): boolean {
    if (index === needs.length) return proceed(held);
    return meet(needs[index], held, (more) => meetFrom(needs, index + 1, more, proceed));
  }

  const isMet = meet(root, {}, (held) => {
    found = held;
    const refusal = whyRefused(held);
    return refusal === undefined || note(refusal, Infinity);
  });
  return isMet ? { fields: found } : { why };
}
