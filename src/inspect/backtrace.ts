/** The calls in progress in a process, with their arguments, wherever its stack lies. */

import type { Place } from '../machine/place.js';
import { OFFSETS, WORD_BYTES } from '../machine/state.js';
import { codeName } from './atoms.js';
import { CodeView, programCounter } from './byte-code.js';
import type { MachineView, Word } from './machine-view.js';
import type { ProcessView, StackRun } from './processes.js';

/** The caller's return address and code object lie between a function's words and its arguments. */
export const LINKAGE_WORDS = 2;
const MOST_ARGUMENTS = 300;

interface Argument {
  readonly name: string | undefined;
  readonly word: Word;
  readonly place: Place;
}

export interface Call {
  readonly name: string;
  readonly code: CodeView;
  /** The offset of the unit that it has last taken or, if it waits, will take next. */
  readonly offset: number;
  readonly arguments: readonly Argument[];
  /** The stack address of its top word, and what sp will be once it has returned. */
  readonly top: number;
  readonly base: number;
  /** That of its return address, from which its variables are counted. */
  readonly link: number;
  readonly isInnermost: boolean;
}

/** Finds the words of one process by their stack addresses. */
export class ProcessStack {
  readonly top: number;
  private readonly runs: StackRun[];

  constructor(
    private readonly view: MachineView,
    process: ProcessView,
  ) {
    this.runs = process.stackRuns();
    this.top = this.runs[0]?.address ?? 0;
  }

  /** Nothing for an address that is not on the stack. */
  placeOf(address: number): Place | undefined {
    const block = Math.floor((-address - 1) / this.view.layout.constant('block-words'));
    const run = address >= this.top ? this.runs[this.runs.length - 1 - block] : undefined;
    if (!run || 2 * (address - run.address) >= run.words.length) return undefined;
    const store = run.swappedOut ? 'memory' : 'stack';
    const first = (run.words.byteOffset - OFFSETS[store]) / WORD_BYTES;
    return { store, index: first + address - run.address };
  }

  wordAt(address: number): Word {
    const place = this.placeOf(address);
    return place ? this.view.wordAt(place) : { data: 0, type: 0, flag: false };
  }

  /** The first return address from here up; nothing above the outermost call. */
  returnAddressFrom(start: number): number | undefined {
    for (let address = Math.max(start, this.top); address < 0; address++) {
      if (this.view.is(this.wordAt(address), 'return-address')) return address;
    }
    return undefined;
  }
}

/** Where a call stands, before its frame has been looked at. */
interface Position {
  readonly code: Word;
  readonly pc: number;
  readonly top: number;
  /** Known only for the innermost call. */
  readonly nargs?: number;
}

function innermost(view: MachineView, process: ProcessView, stack: ProcessStack): Position {
  const { top } = stack;
  if (process.isRunning) {
    const nargs = view.register('nargs').data;
    return { code: view.register('fn'), pc: programCounter(view) - 1, top, nargs };
  }
  const saved = (name: string): Word => stack.wordAt(top + view.layout.constant(`context.${name}`));
  return {
    code: saved('function'),
    pc: saved('pc').data,
    top: top + view.layout.constant('context.words'),
    nargs: saved('nargs').data,
  };
}

function argumentsOf(code: CodeView, stack: ProcessStack, base: number, count: number): Argument[] {
  const names = code.parameters();
  return Array.from({ length: Math.min(count, MOST_ARGUMENTS) }).flatMap((_, index) => {
    const address = base - 1 - index;
    const place = stack.placeOf(address);
    return place ? { name: names[index], word: stack.wordAt(address), place } : [];
  });
}

/** Innermost first. In the middle of a call or a return, the first may be half made. */
export function* backtrace(view: MachineView, process: ProcessView): Generator<Call> {
  const stack = new ProcessStack(view, process);
  let position = innermost(view, process, stack);
  while (view.is(position.code, 'code')) {
    const { pc, top, nargs } = position;
    const code = new CodeView(view, position.code.data);
    const offset = Math.max(0, pc - code.entry);
    const { argumentCount, size } = code.prologue();
    const count = offset < size && nargs !== undefined ? Math.max(0, nargs) : argumentCount;
    const link = stack.returnAddressFrom(top);
    const base = link === undefined ? 0 : link + LINKAGE_WORDS + count;
    const name = codeName(view, code.address);
    const frame = { top, base, link: link ?? 0, isInnermost: nargs !== undefined };
    yield { name, code, offset, arguments: argumentsOf(code, stack, base, count), ...frame };
    if (link === undefined) return;
    position = { code: stack.wordAt(link + 1), pc: stack.wordAt(link).data - 1, top: base };
    // A hook that runs between two byte codes returns to a stub, which finds the true pc here.
    if (position.pc < 2 * view.layout.constant('rom-base')) {
      position = { ...position, pc: stack.wordAt(base).data };
    }
  }
}
