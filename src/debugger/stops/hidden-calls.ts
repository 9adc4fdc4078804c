/** The calls that the compiler makes no call of: a function's last call of itself, and inline ones. */

import type { Session } from '../../host/session.js';
import { codeName, symbolNote } from '../../inspect/atoms.js';
import { CodeView } from '../../inspect/byte-code.js';
import { linesOfCode } from '../../inspect/code-lines.js';
import { type CodeMap, isInRom, type Run } from '../../inspect/code-map.js';
import { symbolName } from '../../inspect/objects.js';
import type { Guard } from '../../machine/observer.js';
import { hasSourceMaps } from '../source/frames.js';
import { operatorAt, textOf } from '../source/texts.js';
import type { Location } from './locations.js';
import { atSites, inCode } from './sites.js';
import { anyOf, atCalls, type Trigger, where } from './triggers.js';

/** At the jump, when the new arguments are in place. `guard` holds for the code at `known`. */
export function atSelfCalls(
  session: Session,
  name: string,
  known?: number,
  guard?: Guard,
): Trigger {
  const { view } = session;
  if (!hasSourceMaps(session)) return anyOf([]);
  const sitesOf = ({ code }: CodeMap): number[] =>
    codeName(view, code) === name ? [...(linesOfCode(view, code)?.restarts ?? [])] : [];
  // A closure keeps itself on the stack, so its arguments are not where the guard looks.
  const isGuarded = ({ code }: CodeMap): boolean => {
    const definition = new CodeView(view, code);
    const body = definition.instructions().find(({ name }) => name !== 'arguments');
    return code === known && !body?.name.startsWith('push');
  };
  return anyOf([
    atSites((map) => (sitesOf(map).length > 0 && isGuarded(map) ? sitesOf(map) : []), guard),
    atSites((map) => (sitesOf(map).length > 0 && !isGuarded(map) ? sitesOf(map) : [])),
  ]);
}

/** The ROM has no source maps, so its own last calls of itself look like any other loop. */
export function selfCallCaveat(session: Session, code: number): string {
  const { view } = session;
  if (!hasSourceMaps(session) || !isInRom(view, code)) return '';
  const definition = new CodeView(view, code);
  const start = ` →${definition.prologue().size}`;
  const loops = definition.instructions().some(({ text }) => text === `jump-back${start}`);
  return loops ? '; a call of itself that the ROM makes by a jump does not stop' : '';
}

export function isInline(session: Session, symbol: number): boolean {
  const hasNote = (key: string): boolean => symbolNote(session.view, symbol, key) !== undefined;
  return hasSourceMaps(session) && (hasNote('inline') || hasNote('primitive'));
}

function isSameForm(a: Run, b: Run): boolean {
  return a.line === b.line && a.column === b.column;
}

/** At each call that is written in a source, whatever became of it, and at any other true call. */
export function inInlineFunction(session: Session, symbol: number, code: number): Location {
  const { view } = session;
  const name = symbolName(view, symbol);
  const sitesOf = (map: CodeMap): number[] => {
    const { origin } = map;
    const source = origin && textOf(session, origin);
    const lines = linesOfCode(view, map.code);
    if (!source || !lines) return [];
    const written = map.runs.filter((run) => operatorAt({ source, ...run }) === name.toLowerCase());
    if (written.length === 0) return [];
    const trueCalls = new CodeView(view, map.code)
      .instructions()
      .filter(({ name, literal }) => /call|function/.test(name) && literal?.data === symbol)
      .flatMap(({ offset }) => map.runAt(offset) ?? []);
    const inline = written.filter((run) => !trueCalls.some((call) => isSameForm(call, run)));
    return [...new Set(inline.flatMap((form) => lines.entries((run) => isSameForm(run, form))))];
  };
  const definition = view.slot(symbol, 'symbol.function');
  const isThis = (): boolean =>
    view.register('fn').data === code &&
    (!view.is(definition, 'closure') || view.register('acc').data === definition.data);
  const parameters = new CodeView(view, code).parameters();
  const caveat = 'calls that a macro or the ROM has compiled inline do not stop';
  return {
    description: `in the function ${name}, and where a source calls it inline; ${caveat}`,
    scope: { parameters, locals: 'unknown' },
    trigger: () =>
      anyOf([where(atCalls(session, undefined, inCode(view, code)), isThis), atSites(sitesOf)]),
  };
}
