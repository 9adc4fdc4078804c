/** The forms that define a family of constants: `enum`, `record` and `fields`. */

import type { Definitions } from './definitions.js';
import { argumentsOf, type Form, fail, newNameOf, show } from './form.js';

const DATA_BITS = 32;

interface Member {
  /** With the family's name before it. */
  readonly name: string;
  readonly form: Form;
  /** The expression in `(member expression)`. */
  readonly given: Form | undefined;
}

function familyOf(form: Form): { family: string; members: Member[] } {
  const [name, ...written] = argumentsOf(form, 1, Infinity);
  const family = newNameOf(name);
  const members = written.map((member) => {
    if (member.kind === 'list' && member.items.length !== 2) {
      fail(member, `expected a name, or a name and a number, not ${show(member)}`);
    }
    const [memberName, given] = member.kind === 'list' ? member.items : [member];
    return { name: `${family}.${newNameOf(memberName)}`, form: member, given };
  });
  return { family, members };
}

export function defineEnum(form: Form, definitions: Definitions): void {
  let base: Form | undefined;
  let count = 0;
  for (const member of familyOf(form).members) {
    if (member.given) [base, count] = [member.given, 0];
    const [from, offset] = [base, count++];
    definitions.defineConstant(
      member.name,
      member.form,
      () => (from ? definitions.evaluate(from) : 0) + offset,
    );
  }
}

export function defineRecord(form: Form, definitions: Definitions): void {
  const { family, members } = familyOf(form);
  const endOf = (member: Member | undefined): number => {
    if (!member) return 0;
    const { name, given } = member;
    const size = given ? definitions.evaluateWithin(given, 0, 2 ** DATA_BITS, 'a size') : 1;
    return definitions.valueOf(name, member.form) + size;
  };
  members.forEach((member, index) => {
    definitions.defineConstant(member.name, member.form, () => endOf(members[index - 1]));
  });
  definitions.defineConstant(`${family}.words`, form, () => endOf(members.at(-1)));
}

export function defineFields(form: Form, definitions: Definitions): void {
  const { members } = familyOf(form);
  const widthOf = ({ given }: Member): number =>
    given ? definitions.evaluateWithin(given, 1, DATA_BITS, 'a width') : 1;
  members.forEach((member, index) => {
    const max = (): number => 2 ** widthOf(member) - 1;
    const shift = (): number => {
      const below = members.slice(0, index).reduce((sum, other) => sum + widthOf(other), 0);
      const fits = below + widthOf(member) <= DATA_BITS;
      return fits ? below : fail(member.form, `${member.name} does not fit in ${DATA_BITS} bits`);
    };
    definitions.defineConstant(member.name, member.form, () => max() * 2 ** shift());
    definitions.defineConstant(`${member.name}.shift`, member.form, shift);
    definitions.defineConstant(`${member.name}.max`, member.form, max);
  });
}
