/** The registers, with what has changed picked out, and the state of the sequencer. */

import type { Session } from '../../host/session.js';
import { routineAt } from '../../image/source-map.js';
import { atomText, isPointer, rawText } from '../../inspect/atoms.js';
import type { Layout } from '../../inspect/layout.js';
import type { MachineView, Word } from '../../inspect/machine-view.js';
import { Operand } from '../../machine/codes.js';
import { SCALAR_OPERANDS } from '../../machine/operands.js';
import { PLAIN_OPERANDS } from '../../machine/place.js';
import { hapBits } from '../../machine/stacks.js';
import { Scalar } from '../../machine/state.js';
import { REGISTER_COUNT } from '../../machine/timing.js';
import type { Debugger } from '../debugger.js';
import { microPlace, registersIn } from '../lookup.js';
import { isDead } from '../micro-locals.js';
import { dim, fit, type Line, styled } from '../text.js';

const CELL_WIDTH = 26;
const WIDE_NAME_WIDTH = 13;
/** Shown first, after the routine's locals. */
const FOREMOST = ['acc', 'fn', 'pc', 'sp', 'first', 'second', 'operand', 'nargs', 'current'];
const ALL_OPERANDS = [...Array(REGISTER_COUNT).keys(), ...PLAIN_OPERANDS];

/** By operand code. */
export type RegisterValues = ReadonlyMap<number, Word>;

export function registerValues({ view }: Session): RegisterValues {
  return new Map(ALL_OPERANDS.map((index) => [index, view.wordAt({ store: 'register', index })]));
}

function hasChanged({ session, earlierRegisters }: Debugger, index: number): boolean {
  const [old, now] = [
    earlierRegisters.get(index),
    session.view.wordAt({ store: 'register', index }),
  ];
  return old?.data !== now.data || old.type !== now.type || old.flag !== now.flag;
}

/** The tag by name, and then the data or the name of what it points to. */
function contents(view: MachineView, index: number): string {
  const word = view.wordAt({ store: 'register', index });
  if (index in SCALAR_OPERANDS) return String(word.data);
  const raw = rawText(view, word);
  const atom = isPointer(view, word) ? atomText(view, word) : '@';
  if (atom.includes('@')) return raw;
  return atom.startsWith('#<') ? atom.slice(2, -1) : `${raw.split('@')[0]} ${atom}`;
}

/** A number is worth more than the end of its tag's name. */
function shortened(text: string, width: number): string {
  const [, tag = text, data = ''] = /^(.+)([ @]-?\d+\*?)$/.exec(text) ?? [];
  return text.length <= width ? text : fit(tag, width - data.length) + data;
}

/** If they do not all fit, those that have changed are kept. */
function chooseRegisters(core: Debugger, room: number): Array<[string, number]> {
  const { image, machine } = core.session;
  const routine = routineAt(image, machine.nextAddress);
  const named = registersIn(image, routine);
  const names = new Set([...Object.keys(routine?.locals ?? {}), ...FOREMOST, ...named.keys()]);
  for (const shownElsewhere of ['psw', 'hap']) names.delete(shownElsewhere);
  const all = [...names].flatMap((name): Array<[string, number]> => {
    const index = named.get(name);
    return index === undefined ? [] : [[name, index]];
  });
  const changed = all.filter(([, index]) => hasChanged(core, index));
  const isFew = changed.length <= room / 2;
  const kept = new Set([...new Set([...(isFew ? changed : []), ...all])].slice(0, room));
  return all.filter((entry) => kept.has(entry));
}

export function registerGrid(core: Debugger, width: number, height: number): Line[] {
  const { image, machine, view } = core.session;
  const routine = routineAt(image, machine.nextAddress);
  const isList = width < 2 * CELL_WIDTH;
  const columns = Math.max(1, Math.floor(width / (height === Infinity ? 40 : CELL_WIDTH)));
  const cellWidth = Math.floor(width / columns);
  const chosen = chooseRegisters(core, columns * height);
  const nameWidth = isList || cellWidth >= 40 ? WIDE_NAME_WIDTH : 8;
  const cells = chosen.map(([name, index]): Line => {
    const isGone = isDead(core.session, routine, name);
    const text = isGone ? 'dead' : shortened(contents(view, index), cellWidth - nameWidth - 1);
    const style = isGone ? 'dim' : hasChanged(core, index) ? 'changed' : undefined;
    return [
      dim(`${fit(name, nameWidth - 1)} `),
      styled(style, text),
      ' '.repeat(Math.max(1, cellWidth - nameWidth - text.length)),
    ];
  });
  const rows = Math.ceil(cells.length / columns);
  return Array.from({ length: rows }, (_, row) =>
    cells.filter((_, at) => at % rows === row).flat(),
  );
}

function pswText(layout: Layout, psw: number): string {
  const fields = layout.members('psw').filter(([name]) => layout.has(`psw.${name}.shift`));
  const set = fields.flatMap(([name]) => {
    const value = layout.field(`psw.${name}`, psw);
    if (value === 0) return [];
    return layout.nameOf(name, value) ?? (value === 1 ? name : `${name}=${value}`);
  });
  return [`0x${(psw >>> 0).toString(16)}`, ...set].join(' ');
}

function bitNames(layout: Layout, group: string, bits: number): string[] {
  const set = Array.from({ length: 32 }, (_, bit) => 2 ** bit).filter((mask) => bits & mask);
  const nameOf = (mask: number): string | undefined =>
    layout.members(group).findLast(([, value]) => value === mask)?.[0];
  return set.map((mask) => nameOf(mask) ?? String(mask));
}

/** psw, the haps and interrupts that are pending, and the micro-stack from its top. */
export function statusLines(core: Debugger): Line[] {
  const { view, image, machine } = core.session;
  const { scalars, microStack } = machine.state;
  const changedIf = (operand: Operand): 'changed' | undefined =>
    hasChanged(core, operand) ? 'changed' : undefined;
  const haps = bitNames(view.layout, 'hap', hapBits(machine.state));
  const interrupts = bitNames(view.layout, 'interrupt', scalars[Scalar.InterruptPending]);
  const returns = [...microStack.subarray(0, scalars[Scalar.MicroDepth])].reverse();
  return [
    [
      dim('psw '),
      styled(changedIf(Operand.Psw), pswText(view.layout, scalars[Scalar.Psw])),
      dim('  hap '),
      styled(changedIf(Operand.Hap), haps.join(' ') || 'none'),
      ...(interrupts.length > 0 ? [dim('  interrupt '), interrupts.join(' ')] : []),
    ],
    [dim('micro-stack '), returns.map((each) => microPlace(image, each)).join(' ← ') || 'empty'],
  ];
}
