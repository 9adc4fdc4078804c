/** The variables that a call has at its present unit, and where each one's value lies. */

import type { Place } from '../machine/place.js';
import { type Call, ProcessStack } from './backtrace.js';
import { opcodeName } from './byte-code.js';
import { CodeMap, type MappedVariable } from './code-map.js';
import type { MachineView, Word } from './machine-view.js';
import { internedSymbols } from './objects.js';
import type { ProcessView } from './processes.js';

/** A closure is the first thing that its code pushes. */
const CLOSURE_POSITION = 1;

export interface Local {
  readonly name: string;
  readonly word: Word;
  readonly place: Place;
  /** Nothing for an argument that only the lambda list names. */
  readonly variable?: MappedVariable;
}

/** A word of the process's context: a register while it runs, and otherwise on its stack. */
export function contextPlace(
  view: MachineView,
  process: ProcessView,
  name: 'acc' | 'dynamics',
): Place | undefined {
  if (process.isRunning) return { store: 'register', index: view.layout.register(name) };
  const stack = new ProcessStack(view, process);
  return stack.placeOf(stack.top + view.layout.constant(`context.${name}`));
}

/** The process's binding of a symbol, or else the global value. */
export function dynamicPlace(view: MachineView, process: ProcessView, symbol: number): Place {
  const place = contextPlace(view, process, 'dynamics');
  const table = place && view.wordAt(place);
  const slot = view.slotData(symbol, 'symbol.slot');
  if (table && view.is(table, 'vector') && slot > 0) {
    const end = view.layout.constant('vector.words') + view.slotData(table.data, 'vector.length');
    const isBound = slot < end && !view.is(view.word(table.data + slot), 'absent');
    if (isBound) return { store: 'memory', index: table.data + slot };
  }
  return { store: 'memory', index: symbol + view.layout.constant('symbol.value') };
}

class FrameReader {
  private readonly stack: ProcessStack;

  constructor(
    private readonly view: MachineView,
    private readonly process: ProcessView,
    private readonly call: Call,
    /** A function that is about to call itself has stored its new arguments bare. */
    private readonly hasBoxes: boolean,
  ) {
    this.stack = new ProcessStack(view, process);
  }

  placeOf(variable: MappedVariable): Place | undefined {
    const { symbol, position, isSpecial, isCaptured, isBoxed } = variable;
    if (isSpecial) return dynamicPlace(this.view, this.process, symbol.data);
    const place = isCaptured ? this.captured(position) : this.onStack(position);
    return isBoxed && (isCaptured || this.hasBoxes) ? this.inCell(place, 'cell.car') : place;
  }

  /** The push of a new variable is merged with the next load, and until then it is in acc. */
  private onStack(position: number): Place | undefined {
    const { view, call } = this;
    const address = call.link - position;
    if (address >= call.top) return this.stack.placeOf(address);
    const start = call.code.entry + call.offset;
    const opcode = opcodeName(view, opcodeName(view, start) === 'wide' ? start + 1 : start);
    const isInAcc = call.isInnermost && address === call.top - 1 && opcode.startsWith('push');
    return isInAcc ? contextPlace(view, this.process, 'acc') : undefined;
  }

  /** The last slot of a full closure holds a list of the others. */
  private captured(index: number): Place | undefined {
    const { view } = this;
    const place = this.onStack(CLOSURE_POSITION);
    const closure = place && view.wordAt(place);
    if (!closure || !view.is(closure, 'closure')) return undefined;
    const last = view.layout.constant('max-closure-words') - 2;
    const first = closure.data + view.layout.constant('closure.words');
    let slot: Place | undefined = { store: 'memory', index: first + Math.min(index, last) };
    const variables = CodeMap.of(view, this.call.code.address)?.variables ?? [];
    const overflows = variables.some((each) => each.isCaptured && each.position > last);
    if (index < last || !overflows) return slot;
    for (let skipped = last; skipped < index; skipped++) slot = this.inCell(slot, 'cell.cdr');
    return this.inCell(slot, 'cell.car');
  }

  private inCell(place: Place | undefined, slot: string): Place | undefined {
    const cell = place && this.view.wordAt(place);
    if (!cell || !this.view.is(cell, 'cons')) return undefined;
    return { store: 'memory', index: cell.data + this.view.layout.constant(slot) };
  }
}

/** Outermost first, without those that an inner one hides. */
export function localsOf(view: MachineView, process: ProcessView, call: Call): Local[] {
  const map = CodeMap.of(view, call.code.address);
  const { offset } = call;
  const reader = new FrameReader(view, process, call, !map?.runAt(offset)?.isRestart);
  const variables = map?.variables ?? [];
  const locals = new Map<string, Local>();
  const hasBegun = variables.some(({ isCaptured, start }) => !isCaptured && start <= offset);
  for (const { name, word, place } of hasBegun ? [] : call.arguments) {
    if (name !== undefined) locals.set(name, { name, word, place });
  }
  for (const variable of variables) {
    const { name, start, end, isFunction } = variable;
    const place = start <= offset && offset < end ? reader.placeOf(variable) : undefined;
    const key = isFunction ? `#'${name}` : name;
    if (place) locals.set(key, { name: key, word: view.wordAt(place), place, variable });
  }
  return [...locals.values()];
}

/** Without the variables that only a macro's expansion can name. */
export function writtenLocals(view: MachineView, locals: readonly Local[]): Local[] {
  const interned = new Set(internedSymbols(view));
  return locals.filter(
    ({ name, variable }) => !variable || (interned.has(variable.symbol.data) && name[0] !== '%'),
  );
}
