/**
 * The true roots of the heap, found without any help from the collector. No mutator runs at the
 * audit's probes, so every context is on its stack and the registers hold no root.
 */

import { TAG_TYPE } from '../../machine/timing.js';
import type { MachineView } from '../machine-view.js';
import { internedSymbols } from '../objects.js';
import { liveProcesses, type ProcessView } from '../processes.js';

/** Takes a root word. `origin` says where it was found, and is good only during the call. */
type RootVisitor = (data: number, type: number, origin: () => string) => void;
export type Roots = (view: MachineView, visit: RootVisitor) => void;

/** A symbol with none of these can be dropped, since reading its name makes its equal. */
function holdsSomething(view: MachineView, symbol: number): boolean {
  return (
    !view.is(view.slot(symbol, 'symbol.value'), 'unbound') ||
    !view.is(view.slot(symbol, 'symbol.function'), 'unbound') ||
    !view.is(view.slot(symbol, 'symbol.plist'), 'nil') ||
    !view.is(view.slot(symbol, 'symbol.info'), 'nil')
  );
}

function visitSymbols(view: MachineView, symbols: readonly number[], visit: RootVisitor): void {
  const type = view.layout.constant('type.symbol');
  for (const symbol of symbols) visit(symbol, type, () => 'the symbol table');
}

function visitStack(process: ProcessView, visit: RootVisitor): void {
  let address = 0;
  let swappedOut = false;
  const origin = (): string => {
    const frame = process.frames().findLast((candidate) => candidate.address <= address);
    const stack = `${swappedOut ? 'swapped-out ' : ''}stack of process ${process.pid}`;
    return `word ${address} of the ${stack}${frame?.name ? `, in ${frame.name}` : ''}`;
  };
  for (const run of process.stackRuns()) {
    const { words } = run;
    ({ address, swappedOut } = run);
    for (let slot = 0; slot < words.length; slot += 2, address++) {
      visit(words[slot], words[slot + 1] & TAG_TYPE, origin);
    }
  }
}

function visitProcess(view: MachineView, process: ProcessView, visit: RootVisitor): void {
  const origin = (): string => `entry ${process.pid} of the process table`;
  visit(process.address, view.layout.constant('type.process'), origin);
  visitStack(process, visit);
}

function visitRom(view: MachineView, visit: RootVisitor): void {
  const rom = view.layout.constant('rom-base');
  const end = Math.min(view.slotData(rom, 'rom.end'), view.state.memoryWords);
  let address = Math.max(view.slotData(rom, 'rom.roots'), 0);
  const origin = (): string => `the boot ROM's word at ${address}`;
  for (; address < end; address++) visit(view.data(address), view.type(address), origin);
}

/** Symbols come first, since paths from them are the easiest to read. */
export const trueRoots: Roots = (view, visit) => {
  const symbols = internedSymbols(view).filter((symbol) => holdsSomething(view, symbol));
  visitSymbols(view, symbols, visit);
  for (const process of liveProcesses(view)) visitProcess(view, process, visit);
  visitRom(view, visit);
};

/** What a program can still get hold of: the above, and any symbol that the reader would find. */
export const rootsAndAllSymbols: Roots = (view, visit) => {
  trueRoots(view, visit);
  visitSymbols(view, internedSymbols(view), visit);
};
