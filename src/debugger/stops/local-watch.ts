/** A watch on a variable of one call. It follows the stack if that moves, and ends with the call. */

import type { Session } from '../../host/session.js';
import { backtrace, type Call } from '../../inspect/backtrace.js';
import { type Local, localsOf } from '../../inspect/locals.js';
import type { Word } from '../../inspect/machine-view.js';
import type { ProcessView } from '../../inspect/processes.js';
import type { Place } from '../../machine/place.js';
import { inProcess } from './stepping.js';
import { type Armed, atChanges, type Moment, type Trigger } from './triggers.js';

export interface Watched {
  readonly process: ProcessView;
  readonly call: Call;
  readonly local: Local;
}

/** What makes a moment of a word: a change, or some access. */
type Sense = (place: Place) => Trigger;

/** Nothing while the word belongs to another variable, or to none. */
function presentWord({ view }: Session, { process, call, local }: Watched): Word | undefined {
  if (!process.isRunning) return undefined;
  for (const there of backtrace(view, process)) {
    if (there.base < call.base) continue;
    if (there.base > call.base || there.code.address !== call.code.address) return undefined;
    const { start = 0, end = Infinity } = local.variable ?? {};
    const isLive = start <= there.offset && there.offset < end;
    const twin = localsOf(view, process, there).find(({ name }) => name === local.name);
    return isLive ? twin?.word : undefined;
  }
  return undefined;
}

/** Where the variable's word is whenever its process runs. */
function physicalPlace({ view }: Session, { process, call, local }: Watched): Place {
  if (local.place.store === 'memory' && local.variable?.isBoxed) return local.place;
  const placement = view.slotData(process.address, 'process.placement');
  const address = call.link - (local.variable?.position ?? 0);
  return { store: 'stack', index: (placement + address) & (view.state.stackWords - 1) };
}

/** Says whether the variable lives in its call's frame, or in a box that the frame holds. */
export function isInFrame({ variable }: Local): boolean {
  return (
    variable !== undefined && !variable.isSpecial && (variable.isBoxed || !variable.isCaptured)
  );
}

export function atLocal(watched: Watched, sense: Sense): Trigger {
  return (session, fire) => {
    const { view } = session;
    const { process, call } = watched;
    const hear = (moment: Moment): void => {
      const { change } = moment;
      if (!change) return;
      const isSame = change.old.data === change.new.data && change.old.type === change.new.type;
      const isOurs = change.place.store === 'memory' || presentWord(session, watched) !== undefined;
      if (isOurs && (change.access || !isSame)) fire(moment);
    };
    let place: Place | undefined;
    let onWord: Armed | undefined;
    const follow = (): void => {
      const now = physicalPlace(session, watched);
      if (now.index === place?.index) return;
      onWord?.disarm();
      place = now;
      onWord = sense(place)(session, hear);
    };
    follow();
    const index = process.address + view.layout.constant('process.placement');
    const onMove = atChanges({ store: 'memory', index })(session, follow);
    const onEnd = inProcess(
      session,
      process,
      call.base,
    )(session, (moment) => fire({ ...moment, endsFrame: true }));
    return {
      refresh: () => {
        follow();
        for (const each of [onWord, onMove]) each?.refresh?.();
      },
      disarm: () => {
        for (const each of [onWord, onMove, onEnd]) each?.disarm();
      },
    };
  };
}
