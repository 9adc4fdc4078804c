/** From an image back to microcode source that assembles to the same bits and entries. */

import type { Image, Symbols } from '../image/image.js';
import { type ControlStore, NO_ENTRY } from '../machine/control-store.js';
import { quoted } from '../sexp/printer.js';
import { type Decoded, Decoder } from './decoder.js';
import { runsOn } from './flow.js';
import { isPlainName, type NamedRoutine, type Naming } from './naming.js';
import { rawSpelling } from './spellings.js';

const REGISTERS_PER_LINE = 8;
const COMMENT_COLUMN = 64;
const SHORTEST_REPEAT = 4;

type Disassembled = Pick<Image, 'store' | 'symbols'>;

function declarations({ constants, registers }: Naming): string[] {
  const lines = [...constants].map(([name, value]) => `(constant ${name} ${value})`);
  for (let index = 0; index < registers.length; index += REGISTERS_PER_LINE) {
    lines.push(`(registers ${registers.slice(index, index + REGISTERS_PER_LINE).join(' ')})`);
  }
  return lines;
}

function entries(store: ControlStore, naming: Naming): string[] {
  const optional: Array<[string, number]> = [
    ['interrupt', store.interruptEntry],
    ['hap', store.hapEntry],
    ...store.opcodeEntries.map((address, opcode): [string, number] => [
      naming.member('op', opcode),
      address,
    ]),
  ];
  const entry = (what: string, address: number): string =>
    `(entry ${what} ${naming.reference(address) ?? address})`;
  return [
    entry('reset', store.resetEntry),
    ...optional.flatMap(([what, address]) => (address === NO_ENTRY ? [] : entry(what, address))),
  ];
}

/** The `probe`, `account`, `limit` and `assume-away` forms, by address. */
function marksOf({ probes, accounts, loopLimits, assumptions }: Symbols): Map<number, string[]> {
  const marks = new Map<number, string[]>();
  const add = (address: number, mark: string): void => {
    marks.set(address, [...(marks.get(address) ?? []), mark]);
  };
  for (const [kind, table] of Object.entries({ probe: probes, account: accounts })) {
    for (const name of Object.keys(table).filter(isPlainName)) {
      for (const address of table[name]) add(address, `(${kind} ${name})`);
    }
  }
  for (const { address, limit } of loopLimits) add(address, `(limit ${limit})`);
  for (const { address, text } of assumptions) add(address, `(assume-away ${quoted(text)})`);
  return marks;
}

function routineLines(
  { name, start, end, locals }: NamedRoutine,
  words: readonly Decoded[],
  marks: ReadonlyMap<number, string[]>,
  naming: Naming,
): string[] {
  const homes = Object.entries(locals)
    .filter(([local]) => isPlainName(local))
    .map(([local, register]) => `${local} in ${naming.registers[register]}`);
  const lines = homes.length > 0 ? [`;; Locals: ${homes.join(', ')}.`] : [];
  lines.push(`(routine ${name}`);
  for (let address = start; address < end; ) {
    const { text, remark } = words[address];
    const repeatsAt = (later: number): boolean =>
      later < end && words[later].text === text && !naming.labelAt(later) && !marks.has(later);
    let run = 1;
    while (repeatsAt(address + run)) run++;
    if (run < SHORTEST_REPEAT) run = 1;
    const label = naming.labelAt(address);
    if (label) lines.push(` ${label}`);
    for (const mark of marks.get(address) ?? []) lines.push(`  ${mark}`);
    const code = `  ${run > 1 ? `(repeat ${run} ${text})` : text}`;
    lines.push(`${code.padEnd(COMMENT_COLUMN)} ; ${address}${remark ? `: ${remark}` : ''}`);
    address += run;
  }
  return lines;
}

export function disassemble(image: Disassembled): string {
  const decoder = new Decoder(image);
  const { naming, instructions } = decoder;
  // Every label must be known before a routine is printed.
  const entryLines = entries(image.store, naming);
  const words = instructions.map((_, address) => decoder.decodeAt(address));
  const last = instructions.at(-1);
  if (last && runsOn(last)) {
    // Only a raw form may run off the end.
    const { text, remark = text } = words[words.length - 1];
    words[words.length - 1] = { text: rawSpelling(last), remark };
  }
  const marks = marksOf(image.symbols);
  const routines = naming.routines.map((routine, index) => {
    const next = naming.routines[index + 1];
    const fallsOn = next && runsOn(instructions[routine.end - 1]);
    const closing = fallsOn ? `  (fall-into ${next.name}))` : '  )';
    return [...routineLines(routine, words, marks, naming), closing];
  });
  const sections = [declarations(naming), entryLines, ...routines];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

const decoders = new WeakMap<Disassembled, Decoder>();

/** One line that says what is at an address, for a person to read. */
export function instructionText(image: Disassembled, address: number): string {
  const decoder = decoders.get(image) ?? new Decoder(image);
  decoders.set(image, decoder);
  if (!decoder.instructions[address]) return '; outside the control store';
  const { text, remark } = decoder.decodeAt(address);
  return remark ? `${text} ; ${remark}` : text;
}
