/** Triggers at chosen units of the program's functions, those still to be compiled included. */

import type { Session } from '../../host/session.js';
import { LINKAGE_WORDS } from '../../inspect/backtrace.js';
import { CodeView, programCounter, unitAt } from '../../inspect/byte-code.js';
import { allCodeMaps, CodeMap } from '../../inspect/code-map.js';
import type { MachineView, Word } from '../../inspect/machine-view.js';
import { Operand } from '../../machine/codes.js';
import type { Guard } from '../../machine/observer.js';
import { physicalAddress } from '../../machine/stacks.js';
import { Scalar } from '../../machine/state.js';
import { systemFunction } from '../source/frames.js';
import { type Armed, anyOf, atAddresses, atCalls, type Trigger, where } from './triggers.js';

export function inCode(view: MachineView, code: number): Guard {
  return [{ operand: view.layout.register('fn'), least: code, most: code }];
}

/** The offset of the unit that the running function has just taken. */
export function runningOffset(view: MachineView): number {
  return programCounter(view) - 1 - view.slotData(view.register('fn').data, 'code.entry');
}

/** At the start of these instructions of one function. */
export function atUnits(
  { view, image }: Session,
  code: number,
  offsets: readonly number[],
  guard: Guard = [],
): Trigger {
  const { entry } = new CodeView(view, code);
  const byAddress = new Map<number, number[]>();
  for (const offset of offsets) {
    const address = image.store.opcodeEntries[unitAt(view, entry + offset) >> 8];
    byAddress.set(address, [...(byAddress.get(address) ?? []), entry + offset + 1]);
  }
  return anyOf(
    Array.from(byAddress, ([address, pcs]) => {
      const range = { operand: Operand.Pc, least: Math.min(...pcs), most: Math.max(...pcs) };
      const isThere = (): boolean =>
        view.register('fn').data === code && pcs.includes(programCounter(view));
      return where(atAddresses([address], [range, ...guard]), isThere);
    }),
  );
}

/** On entry to one of the ROM's functions. It never fires if the image has no such function. */
export function atSystemCalls(session: Session, name: string): Trigger {
  const { view } = session;
  const code = systemFunction(view, name);
  if (code === undefined) return anyOf([]);
  return where(
    atCalls(session, undefined, inCode(view, code)),
    () => view.register('fn').data === code,
  );
}

/** The last argument of the function that is being entered. */
export function lastArgumentIndex({ state }: MachineView): number {
  return physicalAddress(state, state.scalars[Scalar.Sp] + LINKAGE_WORDS);
}

function lastArgument(view: MachineView): Word {
  return view.wordAt({ store: 'stack', index: lastArgumentIndex(view) });
}

/** `sitesOf` is asked again at each arrival, since another function may have taken the address. */
export function atSites(sitesOf: (map: CodeMap) => readonly number[], guard?: Guard): Trigger {
  return (session, fire) => {
    const { view } = session;
    const armed = new Map<string, Armed>();
    const isSite = (): boolean => {
      const map = CodeMap.of(view, view.register('fn').data);
      return map !== undefined && sitesOf(map).includes(runningOffset(view));
    };
    let firedAt = -1;
    const cover = (map: CodeMap | undefined): void => {
      const offsets = map ? sitesOf(map) : [];
      const key = map && offsets.length > 0 ? `${map.code} ${map.signature} ${offsets}` : '';
      if (!map || key === '' || armed.has(key)) return;
      const trigger = where(atUnits(session, map.code, offsets, guard), ({ cycle }) => {
        const isNew = cycle !== firedAt && isSite();
        firedAt = cycle;
        return isNew;
      });
      armed.set(key, trigger(session, fire));
    };
    const refresh = (): void => {
      firedAt = -1;
      for (const map of allCodeMaps(view)) cover(map);
    };
    const announced = (): void => cover(CodeMap.of(view, lastArgument(view).data));
    armed.set('new code', atSystemCalls(session, 'system:announce-code')(session, announced));
    refresh();
    return {
      refresh,
      disarm: () => {
        for (const each of armed.values()) each.disarm();
      },
    };
  };
}
