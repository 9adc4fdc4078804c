/** Finds things by name or by address, in the image and in the machine. */

import type { Image, Routine } from '../image/image.js';
import { routineAt } from '../image/source-map.js';
import { qualifiedName } from '../inspect/atoms.js';
import type { MachineView } from '../inspect/machine-view.js';
import { internedSymbols, symbolName } from '../inspect/objects.js';
import { ProcessView } from '../inspect/processes.js';
import type { Operand } from '../machine/codes.js';
import { OPERANDS } from '../machine/mnemonics.js';
import { PLAIN_OPERANDS } from '../machine/place.js';
import { REGISTER_COUNT } from '../machine/timing.js';
import { CommandError } from './errors.js';

/** Such as `suspend+3`. */
export function microPlace(image: Image, address: number): string {
  const routine = routineAt(image, address);
  if (!routine) return `address ${address}`;
  return address === routine.start ? routine.name : `${routine.name}+${address - routine.start}`;
}

/** The registers by name: a routine's locals, the image's globals, and the hardware's own. */
export function registersIn({ symbols }: Image, routine: Routine | undefined): Map<string, number> {
  return new Map([
    ...Object.entries(symbols.registers),
    ...PLAIN_OPERANDS.map((operand) => [OPERANDS[operand].name, operand] as const),
    ...Object.entries(routine?.locals ?? {}),
  ]);
}

export function registerName(image: Image, operand: number, routine?: Routine): string {
  if (operand >= REGISTER_COUNT) return OPERANDS[operand as Operand]?.name ?? String(operand);
  const named = [...registersIn(image, routine)].findLast(([, code]) => code === operand);
  return named?.[0] ?? `r${operand}`;
}

/**
 * A name without a prefix also finds one of the system's private symbols, if there is no other.
 * Likewise, one in capitals finds the symbol that Common Lisp prints so.
 */
export function findSymbol(view: MachineView, name: string): number | undefined {
  if (!view.hasProcesses) return undefined;
  const namesakes = internedSymbols(view).filter((symbol) =>
    name.endsWith(symbolName(view, symbol)),
  );
  const called = (text: string): number | undefined =>
    namesakes.find((symbol) => qualifiedName(view, symbol) === text);
  const found = called(name) ?? called(`system:${name}`);
  const lower = name.toLowerCase();
  return (
    found ?? (name !== lower && name === name.toUpperCase() ? findSymbol(view, lower) : undefined)
  );
}

/** The address of its code object. */
export function findFunction(view: MachineView, name: string): number | undefined {
  const symbol = findSymbol(view, name);
  if (symbol === undefined) return undefined;
  const word = view.slot(symbol, 'symbol.function');
  if (view.is(word, 'closure')) return view.slotData(word.data, 'closure.code');
  return view.is(word, 'code') ? word.data : undefined;
}

export function needProcesses(view: MachineView): void {
  if (!view.hasProcesses) throw new CommandError('this microcode has no Lisp and no processes');
}

export function findProcess(view: MachineView, pid: number): ProcessView {
  needProcesses(view);
  const entry = view.word(view.layout.constant('table.processes') + pid);
  if (pid < 1 || pid > view.peakProcesses || !view.is(entry, 'process')) {
    throw new CommandError(`there is no process ${pid}`);
  }
  return new ProcessView(view, entry.data);
}
