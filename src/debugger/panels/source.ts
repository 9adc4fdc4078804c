/** The microcode around an address, and the fields of the microinstruction there. */

import { instructionText } from '../../assembler/disassemble.js';
import type { Image } from '../../image/image.js';
import { routineAt, sourceLinesOf } from '../../image/source-map.js';
import { Layout } from '../../inspect/layout.js';
import {
  type Condition,
  MemoryOp,
  Operand,
  Sequence,
  SMALL_CONSTANT_BASE,
} from '../../machine/codes.js';
import { decode, MICROINSTRUCTION_BYTES, type Microinstruction } from '../../machine/fields.js';
import {
  ALU_OPERATIONS,
  CONDITIONS,
  MEMORY_OPERATIONS,
  SEQUENCES,
  TAG_OPERATIONS,
} from '../../machine/mnemonics.js';
import { constantSource, isConditional } from '../../machine/usage.js';
import type { Debugger } from '../debugger.js';
import { microPlace, registerName } from '../lookup.js';
import { dim, type Line, type Span, styled, windowStart } from '../text.js';

export function sourceTitle(image: Image, address: number): string {
  const position = image.positions[address];
  const file = position ? `${image.sources[position.source].name}:${position.line}  ` : '';
  return `${file}${microPlace(image, address)}`;
}

function highlighted(text: string): Line {
  const [, code = text, comment = ''] = /^([^;]*)(;.*)$/.exec(text) ?? [];
  const [, opening, name, rest] = /^(\((?:routine|byte-code|macro) )(\S+)(.*)$/.exec(code) ?? [];
  return [...(name ? [opening, styled('name', name), rest] : [code]), dim(comment)];
}

/** `scroll` moves the window by that many lines. */
export function sourceLines(core: Debugger, address: number, height: number, scroll = 0): Line[] {
  const { image } = core.session;
  const position = image.positions[address];
  if (!position) return [[styled('error', `There is no microinstruction at ${address}.`)]];
  const lines = sourceLinesOf(image.sources[position.source]);
  const stops = core.target.breakpoints.list
    .flatMap(({ location, isEnabled }) => (isEnabled && location.addresses) || [])
    .flatMap((each) => image.positions[each] ?? [])
    .filter(({ source }) => source === position.source);
  const first = windowStart(position.line - 1 + scroll, lines.length, height, 0.4);
  return lines.slice(first, first + height).map((text, index) => {
    const line = first + index + 1;
    const stop = styled('error', stops.some((each) => each.line === line) ? '●' : ' ');
    const number = String(line).padStart(3);
    if (line === position.line) return [stop, styled('selected', `${number}▶${text}`)];
    return [stop, dim(`${number} `), ...highlighted(text)];
  });
}

function fieldsOf(image: Image, address: number, bits: Microinstruction): Array<[string, unknown]> {
  const routine = routineAt(image, address);
  const operand = (code: number): string | number | undefined => {
    if (code === Operand.None) return undefined;
    return code >= SMALL_CONSTANT_BASE
      ? constantSource(bits, code)
      : registerName(image, code, routine);
  };
  const { memory, condition, type, negate } = bits;
  const hasBase = memory !== MemoryOp.None && memory !== MemoryOp.ReadResult;
  const justGoesOn = bits.sequence === Sequence.Jump && condition === 0 && !negate;
  const test = isConditional(bits) ? CONDITIONS[condition as Condition]?.name : condition;
  return [
    ['a', operand(bits.a)],
    ['b', operand(bits.b)],
    ['d', operand(bits.d)],
    ['alu', ALU_OPERATIONS[bits.alu]?.name ?? bits.alu],
    ['tag', TAG_OPERATIONS[bits.tagOp]?.name ?? bits.tagOp],
    ['type', type === 0 ? undefined : (new Layout(image.symbols).nameOf('type', type) ?? type)],
    ['push-b', bits.pushB || undefined],
    ['memory', memory === MemoryOp.None ? undefined : (MEMORY_OPERATIONS[memory]?.name ?? memory)],
    ['m', hasBase ? operand(bits.m) : undefined],
    ['sequence', justGoesOn ? undefined : (SEQUENCES[bits.sequence]?.name ?? bits.sequence)],
    [
      'condition',
      condition === 0 ? (negate ? 'always' : undefined) : `${negate ? 'not ' : ''}${test}`,
    ],
    ['k', bits.k || undefined],
    ['target', bits.target || undefined],
  ];
}

/** As the disassembler has it, and then field by field, without those that are not in use. */
export function fieldLines(image: Image, address: number, width: number): Line[] {
  const at = address * MICROINSTRUCTION_BYTES;
  if (!image.positions[address]) return [];
  const [bits] = decode(image.store.words.subarray(at, at + MICROINSTRUCTION_BYTES));
  const routine = routineAt(image, address);
  const text = instructionText(image, address).replace(/\br(\d+)\b/g, (_, number) =>
    registerName(image, Number(number), routine),
  );
  const lines: Span[][] = [[styled('strong', text)], []];
  let used = 0;
  for (const [name, value] of fieldsOf(image, address, bits)) {
    if (value === undefined) continue;
    const size = `${name} ${value}`.length;
    if (used + size > width) {
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(dim(`${name} `), styled(undefined, `${value}  `));
    used += size + 2;
  }
  return lines;
}
