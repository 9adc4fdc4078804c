/** From microcode source to an image with no ROM. Errors come as one `SourceError`. */

import type { Image, Symbols } from '../image/image.js';
import { encode, type Microinstruction } from '../machine/fields.js';
import type { Position } from '../sexp/datum.js';
import { normalizeSource, readSourceFile } from '../sexp/source-text.js';
import { type Allotment, allocateRegisters } from './allocate.js';
import { Diagnostics } from './diagnostics.js';
import type { Form } from './form.js';
import { linkCode, linkEntries } from './link.js';
import { FIRST_LOCAL } from './operands.js';
import { type Defines, Outline } from './outline.js';
import { Program } from './program.js';
import { Sources } from './sources.js';
import { BUILT_IN_CONSTANTS } from './vocabulary.js';

interface AssemblyOptions {
  /** Values for the source's options, as `-D` gives them. */
  readonly defines?: Defines;
  /** Of the files that are not in Unicode. */
  readonly encoding?: string;
  /** Is told where each microinstruction was written, even if there are errors. */
  readonly onPlaced?: (address: number, at: Position) => void;
}

interface TextOptions extends AssemblyOptions {
  /** The file name that errors show, and that includes are relative to. */
  readonly name?: string;
}

type RegisterOf = (code: number) => number;

function withRegisters(instruction: Microinstruction, registerOf: RegisterOf): Microinstruction {
  const { a, b, d, m } = instruction;
  return { ...instruction, a: registerOf(a), b: registerOf(b), d: registerOf(d), m: registerOf(m) };
}

function marksOf(
  program: Program,
): Pick<Symbols, 'probes' | 'accounts' | 'loopLimits' | 'assumptions'> {
  const named = { probe: new Map<string, number[]>(), account: new Map<string, number[]>() };
  const loopLimits: Array<{ address: number; limit: number }> = [];
  const assumptions: Array<{ address: number; text: string }> = [];
  for (const { start, marks } of program.routines.values()) {
    for (const mark of marks) {
      const address = start + mark.offset;
      if (mark.kind === 'limit') {
        loopLimits.push({ address, limit: mark.limit });
        continue;
      }
      if (mark.kind === 'assume-away') {
        assumptions.push({ address, text: mark.text });
        continue;
      }
      const addresses = named[mark.kind].get(mark.name) ?? [];
      if (addresses.at(-1) !== address) addresses.push(address);
      named[mark.kind].set(mark.name, addresses);
    }
  }
  const [probes, accounts] = [Object.fromEntries(named.probe), Object.fromEntries(named.account)];
  return { probes, accounts, loopLimits, assumptions };
}

function symbolsOf(program: Program, registerOf: RegisterOf, { tenancies }: Allotment): Symbols {
  const { definitions } = program;
  const routines = [...program.routines.values()];
  const constants = [...definitions.constants].map(([name, { form }]) => [
    name,
    definitions.valueOf(name, form),
  ]);
  const labels = routines.flatMap(({ name, start, labels }) => [
    [name, start],
    ...[...labels].map(([label, { offset }]) => [`${name}:${label}`, start + offset]),
  ]);
  return {
    constants: Object.fromEntries([...BUILT_IN_CONSTANTS, ...constants]),
    registers: Object.fromEntries(definitions.registers),
    routines: routines.map(({ name, start, end, locals }) => ({
      name,
      start,
      end,
      locals: Object.fromEntries([...locals].map(([local, code]) => [local, registerOf(code)])),
      tenancies: Object.fromEntries(
        [...locals].flatMap(([local, code]) => {
          const addresses = tenancies[code - FIRST_LOCAL];
          return addresses === undefined ? [] : [[local, addresses]];
        }),
      ),
    })),
    labels: Object.fromEntries(labels),
    ...marksOf(program),
  };
}

export function assembleText(text: string, options: TextOptions = {}): Image {
  const { name = 'source.mc', defines = {} } = options;
  const start: Form = { kind: 'list', items: [], at: { file: name, line: 1, column: 1 } };
  const diagnostics = new Diagnostics();
  const sources = new Sources(name, options.encoding);
  const outline = new Outline(sources, defines, diagnostics);
  outline.read(name, normalizeSource(text), start);

  const program = new Program(outline.definitions, diagnostics);
  program.build(outline.placed);
  for (const routine of options.onPlaced ? program.routines.values() : []) {
    routine.words.forEach(({ form }, offset) => {
      options.onPlaced?.(routine.start + offset, routine.useOf(form).at);
    });
  }
  const code = linkCode(program, diagnostics);
  const entries = linkEntries(program, outline.entries, start, diagnostics);
  diagnostics.stopIfAny();

  const allotment = allocateRegisters(program, code, entries, diagnostics);
  diagnostics.stopIfAny();
  const registerOf: RegisterOf = (operand) =>
    operand >= FIRST_LOCAL ? allotment.registers[operand - FIRST_LOCAL] : operand;
  const words = encode(code.map(({ instruction }) => withRegisters(instruction, registerOf)));
  return {
    store: { words, ...entries },
    symbols: symbolsOf(program, registerOf, allotment),
    sources: sources.files,
    positions: code.map(({ form, routine }) =>
      sources.positionOf((routine?.useOf(form) ?? form).at),
    ),
    rom: undefined,
  };
}

export function assembleFile(path: string, options: AssemblyOptions = {}): Image {
  return assembleText(readSourceFile(path, options.encoding), { ...options, name: path });
}
