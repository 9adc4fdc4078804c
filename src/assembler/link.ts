/** Fills in the addresses: those that microinstructions refer to, and the machine's entries. */

import { type ControlStore, NO_ENTRY, OPCODE_COUNT } from '../machine/control-store.js';
import { type Microinstruction, NO_OPERATION } from '../machine/fields.js';
import { CONTROL_PAGE_WORDS } from '../machine/timing.js';
import type { Diagnostics } from './diagnostics.js';
import { branchesToTarget, type Exits, exitsOf } from './flow.js';
import { argumentsOf, type Form, fail, failDuplicate, headOf, nameOf, show } from './form.js';
import { withAddress } from './pack.js';
import type { Program } from './program.js';
import type { RoutineCode, Word } from './routine.js';

/** What an `origin` leaves behind it: a spare sequencer code, so that running it is a fault. */
const FILLER: Microinstruction = { ...NO_OPERATION, sequence: 15 as number };

/** A microinstruction at its address. Its locals have no registers yet. */
export interface Linked {
  readonly instruction: Microinstruction;
  readonly exits: Exits;
  readonly form: Form;
  readonly routine?: RoutineCode;
  /** The address that it takes with `address-of`. */
  readonly addressTaken?: number;
}

export type Entries = Omit<ControlStore, 'words'>;

function pageOf(address: number): number {
  return Math.floor(address / CONTROL_PAGE_WORDS);
}

function linkWord(word: Word, address: number, routine: RoutineCode, program: Program): Linked {
  const { form, target } = word;
  if (!target) {
    const { instruction } = word;
    return { instruction, exits: exitsOf(instruction, address), form, routine };
  }
  const destination = program.resolve(target, routine);
  const instruction = withAddress(word, destination.address);
  const [from, to] = [pageOf(address), pageOf(destination.address)];
  if (branchesToTarget(instruction) && from !== to) {
    const where = target.label ? 'its other end' : show(target.form);
    fail(target.form, `a branch cannot leave its page: this is in page ${from}, ${where} in ${to}`);
  }
  const exits = exitsOf(instruction, address, destination.tableSize);
  const addressTaken = word.takesAddress ? destination.address : undefined;
  return { instruction, exits, form, routine, addressTaken };
}

/** The whole control store. It has holes only where errors were reported. */
export function linkCode(program: Program, diagnostics: Diagnostics): Linked[] {
  const code = new Array<Linked>(program.size);
  for (const { form, start, end } of program.gaps) {
    code.fill({ instruction: FILLER, exits: exitsOf(FILLER, 0), form }, start, end);
  }
  for (const routine of program.routines.values()) {
    routine.words.forEach((word, offset) => {
      const address = routine.start + offset;
      diagnostics.attempt(word.form, () => {
        code[address] = linkWord(word, address, routine, program);
      });
    });
  }
  return code;
}

const NAMED_ENTRIES: readonly string[] = ['reset', 'hap', 'interrupt'];

/** `forms` are the `entry` forms, and `start` stands for the source as a whole. */
export function linkEntries(
  program: Program,
  forms: readonly Form[],
  start: Form,
  diagnostics: Diagnostics,
): Entries {
  const { definitions, routines } = program;
  const entries = new Map<string | number, { address: number; form: Form }>();
  const enter = (key: string | number, address: number, form: Form): void => {
    const earlier = entries.get(key);
    const what = typeof key === 'number' ? `opcode ${key}` : key;
    if (earlier) failDuplicate(form, `the entry for ${what}`, earlier.form);
    entries.set(key, { address, form });
  };
  const opcodeOf = (form: Form): number =>
    definitions.evaluateWithin(form, 0, OPCODE_COUNT - 1, 'an opcode');

  for (const { form, start: address } of routines.values()) {
    if (headOf(form) !== 'byte-code') continue;
    const [name] = argumentsOf(form, 1, Infinity);
    const opcode: Form = { ...name, kind: 'symbol', name: `op.${nameOf(name)}` };
    diagnostics.attempt(form, () => enter(opcodeOf(opcode), address, form));
  }
  for (const form of forms) {
    diagnostics.attempt(form, () => {
      const [what, where] = argumentsOf(form, 2);
      const isNamed = what.kind === 'symbol' && NAMED_ENTRIES.includes(what.name);
      const address =
        where.kind === 'number'
          ? definitions.evaluateWithin(where, -(2 ** 31), 2 ** 31 - 1, 'an address')
          : program.resolve({ form: where }).address;
      enter(isNamed ? what.name : opcodeOf(what), address, form);
    });
  }

  const [first] = routines.values();
  const resetEntry = entries.get('reset')?.address ?? (routines.get('reset') ?? first)?.start;
  if (resetEntry === undefined) diagnostics.report(start, 'there is no routine to start at');
  const entryOf = (key: string | number): number => entries.get(key)?.address ?? NO_ENTRY;
  return {
    resetEntry,
    interruptEntry: entryOf('interrupt'),
    hapEntry: entryOf('hap'),
    opcodeEntries: Array.from({ length: OPCODE_COUNT }, (_, opcode) => entryOf(opcode)),
  };
}
