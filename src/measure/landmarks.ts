/** What each address of the control store is for, as far as the image's probes and accounts tell. */

import { exitsOf } from '../assembler/flow.js';
import type { Session } from '../host/session.js';
import type { Image } from '../image/image.js';

export type Activity =
  'scheduling' | 'stack swapping' | 'switching' | 'the program' | 'the collector';

/** The name of the routine at each address. */
export function routineNames({ symbols, positions }: Image): string[] {
  const names = new Array<string>(positions.length).fill('?');
  for (const { name, start, end } of symbols.routines) names.fill(name, start, end);
  return names;
}

/** The addresses at which the machine turns to another activity. */
export function turningPoints({ image, view }: Session): Map<number, Activity> {
  const { layout } = view;
  const { net = [], gc = [] } = image.symbols.accounts;
  const marks: ReadonlyArray<readonly [readonly number[], Activity]> = [
    [layout.probe('scheduling'), 'scheduling'],
    [layout.probe('event-served'), 'scheduling'],
    [layout.probe('swapping'), 'stack swapping'],
    [layout.probe('switching'), 'switching'],
    [net, 'the program'],
    [gc, 'the collector'],
  ];
  return new Map(marks.flatMap(([addresses, what]) => addresses.map((at) => [at, what] as const)));
}

/** All that can run from `(probe swapping)` up to the next turning point. */
export function swappingCode(session: Session): Set<number> {
  const { program } = session.machine;
  const turns = turningPoints(session);
  const reached = new Set(
    session.view.layout.probe('swapping').filter((at) => at < program.length),
  );
  for (const address of reached) {
    const { next, jumps, calls } = exitsOf(program[address], address);
    const onward = next || calls.length > 0 ? [address + 1] : [];
    for (const to of [...onward, ...jumps, ...calls]) {
      if (to < program.length && !turns.has(to)) reached.add(to);
    }
  }
  return reached;
}
