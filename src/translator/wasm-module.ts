/** Wraps one function in a WebAssembly module, and compiles it. */

import { type Code, flatten, unsigned, ValueType } from './wasm-code.js';
import type { FunctionBuilder } from './wasm-function.js';

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const ANY_SIZE = [0, 0];
const FUNCTION_NAMES = 1;

const enum Section {
  Custom = 0,
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

const enum Kind {
  Function,
  Table,
  Memory,
}

export type CompiledFunction = (...parameters: number[]) => number;

interface Imports {
  readonly memory: WebAssembly.Memory;
  /** Of functions that take nothing and give an i32. */
  readonly table?: WebAssembly.Table;
}

function vector(items: Code): Code {
  return [unsigned(items.length), items];
}

function sized(code: Code): Code {
  return vector(flatten(code));
}

function text(ascii: string): Code {
  return vector(Array.from(ascii, (character) => character.charCodeAt(0)));
}

function section(id: Section, items: Code): Code {
  return [id, sized(vector(items))];
}

function signature(parameterCount: number): Code {
  const parameters = new Array<ValueType>(parameterCount).fill(ValueType.I32);
  return [FUNCTION_TYPE, vector(parameters), vector([ValueType.I32])];
}

/** The function takes i32s and gives one. Its name shows in the host's profiles. */
export function compile(name: string, body: FunctionBuilder, imports: Imports): CompiledFunction {
  const memory = [text('host'), text('memory'), Kind.Memory, ANY_SIZE];
  const table = [text('host'), text('table'), Kind.Table, FUNCTION_REFERENCE, ANY_SIZE];
  const bytes = flatten([
    MAGIC_AND_VERSION,
    section(Section.Type, [signature(0), signature(body.parameterCount)]),
    section(Section.Import, imports.table ? [memory, table] : [memory]),
    section(Section.Function, [1]),
    section(Section.Export, [[text(name), Kind.Function, 0]]),
    section(Section.Code, [sized(body.finish())]),
    Section.Custom,
    sized([text('name'), FUNCTION_NAMES, sized(vector([[0, text(name)]]))]),
  ]);
  const module = new WebAssembly.Module(new Uint8Array(bytes));
  const instance = new WebAssembly.Instance(module, { host: { ...imports } });
  return instance.exports[name] as CompiledFunction;
}
