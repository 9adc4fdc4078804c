/**
 * Runs the tiny sources in cases/. Each starts at a `;;; title` line, has the global registers
 * x, y, z, p and zero, and says in comments what it expects:
 *
 *   ; define: NAME=VALUE    an option to assemble with
 *   ; is: TEXT              the next microinstruction disassembles so
 *   ; halts: CODE [in N]    it halts with that code, after N cycles
 *   ; error: LINE:COLUMN: TEXT    the next error starts so; line 1 follows the title
 */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { disassemble, instructionText } from '../../src/assembler/disassemble.js';
import { Rig } from '../machine/rig.js';

const FOLDER = join(import.meta.dirname, 'cases');
const GLOBALS = '(registers x y z p zero) (zero-register zero)';

function directives(text, name) {
  return [...text.matchAll(new RegExp(`; ${name}: (.*)`, 'g'))].map((match) => match[1]);
}

function assemble(text) {
  const settings = directives(text, 'define').map((setting) => setting.split('='));
  const defines = Object.fromEntries(settings.map(([name, value]) => [name, Number(value)]));
  return assembleText(`${text}\n${GLOBALS}`, { name: 'case', defines });
}

function errorsOf(text) {
  try {
    assemble(text);
    return [];
  } catch (error) {
    if (!error.errors) throw error;
    return error.errors.map(({ message }) => message.replaceAll('case:', '').replace(/\n +/g, ' '));
  }
}

function check(text) {
  const [errors, words, halts] = ['error', 'is', 'halts'].map((name) => directives(text, name));
  expect(errors.length + words.length + halts.length).toBeGreaterThan(0);
  const found = errorsOf(text);
  expect(found.map((message, index) => message.slice(0, errors[index]?.length))).toEqual(errors);
  if (errors.length > 0) return;
  const image = assemble(text);
  expect(words.map((_, address) => instructionText(image, address))).toEqual(words);
  const [again, original] = [assembleText(disassemble(image)), image].map(({ store }) => ({
    ...store,
    words: Buffer.from(store.words).toString('hex'),
  }));
  expect(again).toEqual(original);
  for (const expected of halts) {
    const { haltCode, state } = new Rig(image).run();
    expect(`${haltCode}${expected.includes('in') ? ` in ${state.cycles}` : ''}`).toBe(expected);
  }
}

describe.each(readdirSync(FOLDER))('%s', (file) => {
  const [, ...parts] = readFileSync(join(FOLDER, file), 'utf8').split(/^;;; (.*)\n/m);
  for (let index = 0; index < parts.length; index += 2) {
    test(parts[index], () => check(parts[index + 1]));
  }
});
