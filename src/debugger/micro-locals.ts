/** The assembler lets locals of the microcode share registers. This tells whose turn it is. */

import type { Session } from '../host/session.js';
import type { Routine } from '../image/image.js';
import { routineAt } from '../image/source-map.js';
import { Scalar } from '../machine/state.js';
import { registerCalled, type Scope } from './expressions/names.js';

/** A caller's local is judged where the call will return to. */
export function isDead({ machine }: Session, routine: Routine | undefined, local: string): boolean {
  if (!routine?.tenancies || !Object.hasOwn(routine.tenancies, local)) return false;
  const ranges = routine.tenancies[local].split(' ').map((range) => range.split('-').map(Number));
  const { scalars, microStack } = machine.state;
  const places = [
    machine.nextAddress,
    scalars[Scalar.MicroPc],
    ...microStack.subarray(0, scalars[Scalar.MicroDepth]),
  ];
  return !places.some((address) =>
    ranges.some(([first, last]) => address >= first && address <= last),
  );
}

/** What to say in place of the value of an expression that names a dead local. */
export function deadLocalIn(session: Session, scope: Scope, text: string): string | undefined {
  const { image, machine } = session;
  for (const [name] of text.matchAll(
    /(?<![\p{L}\d'.*-])\$?\p{L}(?:[\p{L}\d_?:]|-(?=[\p{L}\d]))*/gu,
  )) {
    const register = registerCalled(session, scope, name);
    const [local, owner] = name.replace('$', '').split(':').reverse();
    const routine = owner
      ? image.symbols.routines.find((each) => each.name === owner)
      : routineAt(image, machine.nextAddress);
    if (register !== undefined && isDead(session, routine, local)) {
      return `<${local} is dead here; others use its register, r${register}>`;
    }
  }
  return undefined;
}
