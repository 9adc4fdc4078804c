/** The moments at which a run can stop. Each is a fact of the machine, so it holds in reverse. */

import type { Session } from '../../host/session.js';
import { codeName } from '../../inspect/atoms.js';
import {
  CodeView,
  isAtByteCode,
  OPENING_OPCODES,
  programCounter,
} from '../../inspect/byte-code.js';
import type { Word } from '../../inspect/machine-view.js';
import { NO_ENTRY } from '../../machine/control-store.js';
import type { Guard } from '../../machine/observer.js';
import type { Place } from '../../machine/place.js';

interface Change {
  readonly place: Place;
  readonly old: Word;
  readonly new: Word;
  /** The address of the microinstruction that made it. */
  readonly writer: number;
  /** Of a watch that hears accesses which change nothing. */
  readonly access?: 'read' | 'store';
}

export interface Moment {
  /** The cycle at which its microinstruction starts. */
  readonly cycle: number;
  /** Whether that has yet to run. If not, a run stops after it, and a run in reverse before. */
  readonly isAhead: boolean;
  readonly change?: Change;
  readonly latency?: number;
  /** Of a stop at an error or a `(break)`. Its text can be had while the machine stands there. */
  readonly exception?: { readonly kind: 'error' | 'break'; text(): string };
  /** A change that lets the program go on from a stop here. */
  readonly resume?: (() => void) | undefined;
  /** Whether a watch has come to the end of its variable's call. */
  readonly endsFrame?: boolean;
}

export interface Armed {
  disarm(): void;
  /** Called when the state has changed other than by running. */
  refresh?(): void;
}

export type Trigger = (session: Session, fire: (moment: Moment) => void) => Armed;

export function anyOf(triggers: readonly Trigger[]): Trigger {
  return (session, fire) => {
    const parts = triggers.map((trigger) => trigger(session, fire));
    return {
      disarm: () => {
        for (const part of parts) part.disarm();
      },
      refresh: () => {
        for (const part of parts) part.refresh?.();
      },
    };
  };
}

export function where(trigger: Trigger, holds: (moment: Moment) => boolean): Trigger {
  return (session, fire) =>
    trigger(session, (moment) => {
      if (holds(moment)) fire(moment);
    });
}

/** With a guard, the trigger may be skipped where that does not hold. */
export function atAddresses(addresses: readonly number[], guard?: Guard): Trigger {
  const atOne =
    (address: number): Trigger =>
    ({ machine }, fire) => {
      const listener = (): void => fire({ cycle: machine.state.cycles, isAhead: true });
      return { disarm: machine.observer.listenAt(address, listener, guard) };
    };
  return anyOf([...new Set(addresses)].filter((address) => address !== NO_ENTRY).map(atOne));
}

export const afterEachStep: Trigger = ({ machine }, fire) => ({
  disarm: machine.observer.watch({ afterStep: (_, cycle) => fire({ cycle, isAhead: false }) }),
});

export function atByteCodes({ view, image }: Session, guard?: Guard): Trigger {
  const { opcodeEntries } = image.store;
  return where(atAddresses(opcodeEntries, guard), () => isAtByteCode(view, opcodeEntries));
}

/** At the first byte code of a function: of any, or of those with this name. */
export function atCalls({ view, image }: Session, name?: string, guard?: Guard): Trigger {
  const { opcodeEntries } = image.store;
  const opcodes = OPENING_OPCODES.map((opcode) => view.layout.constant(`op.${opcode}`));
  const addresses = opcodes.map((opcode) => opcodeEntries[opcode]);
  return where(atAddresses(addresses, guard), () => {
    const code = view.register('fn').data;
    if (programCounter(view) !== new CodeView(view, code).entry + 1) return false;
    return name === undefined || codeName(view, code) === name;
  });
}

/** When the data, the type or the flag of a word changes. */
export function atChanges(place: Place): Trigger {
  return ({ machine, view }, fire) => {
    let last = view.wordAt(place);
    const afterStep = (writer: number, cycle: number): void => {
      const [old, now] = [last, view.wordAt(place)];
      if (now.data === old.data && now.type === old.type && now.flag === old.flag) return;
      last = now;
      fire({ cycle, isAhead: false, change: { place, old, new: now, writer } });
    };
    return {
      disarm: machine.observer.watch({ place, afterStep }),
      refresh: () => {
        last = view.wordAt(place);
      },
    };
  };
}

export const atWakeUps: Trigger = ({ machine, ports }, fire) => {
  const listener = (raisedAt: number): void => {
    const cycle = machine.state.cycles;
    fire({ cycle, isAhead: false, latency: cycle - raisedAt });
  };
  ports.eventListeners.push(listener);
  return { disarm: () => ports.eventListeners.splice(ports.eventListeners.indexOf(listener), 1) };
};
