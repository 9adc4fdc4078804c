/** A watch on a variable of one call. It follows the stack if that moves, and ends with the call. */

import type { Session } from '../../host/session.js';
import { backtrace, type Call } from '../../inspect/backtrace.js';
import { opcodeName } from '../../inspect/byte-code.js';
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

/** The call as it is now, while the variable lives there. A step may have dispatched past its end. */
function presentCall({ view }: Session, { process, call, local }: Watched): Call | undefined {
  for (const there of backtrace(view, process)) {
    if (there.base < call.base) continue;
    const { start = 0, end = Infinity } = local.variable ?? {};
    const isSame = there.base === call.base && there.code.address === call.code.address;
    return isSame && start <= there.offset && there.offset <= end ? there : undefined;
  }
  return undefined;
}

function presentWord(session: Session, watched: Watched): Word | undefined {
  const { process, local } = watched;
  const there = presentCall(session, watched);
  const locals = there ? localsOf(session.view, process, there) : [];
  return locals.find(
    ({ variable }) =>
      variable?.position === local.variable?.position &&
      variable?.isCaptured === local.variable?.isCaptured,
  )?.word;
}

/** A swap brings other words to the same place, and a tail call puts new arguments there. */
function isOwnAccess(session: Session, watched: Watched): boolean {
  const there = watched.process.isRunning ? presentCall(session, watched) : undefined;
  return !!there && !opcodeName(session.view, there.code.entry + there.offset).startsWith('tail-');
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
    // The word may hold anything before the variable is pushed, so the last value is kept here.
    let last = presentWord(session, watched);
    const hear = (moment: Moment): void => {
      const { change } = moment;
      if (!change || (change.place.store === 'stack' && !isOwnAccess(session, watched))) return;
      const old = change.place.store === 'stack' ? last : change.old;
      last = change.new;
      const differs = old && (old.data !== last.data || old.type !== last.type);
      if (change.access || differs) fire({ ...moment, change: { ...change, old: old ?? last } });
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
    const atEnd = inProcess(session, process, call.base);
    const onEnd = atEnd(session, (moment) => {
      last = undefined;
      fire({ ...moment, endsFrame: true });
    });
    return {
      refresh: () => {
        last = presentWord(session, watched);
        follow();
        for (const each of [onWord, onMove]) each?.refresh?.();
      },
      disarm: () => {
        for (const each of [onWord, onMove, onEnd]) each?.disarm();
      },
    };
  };
}
