/** Files as people save them, through every way in which a command reads source. */

import { expect, it } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { boot } from '../../src/index.js';
import { silent, start, writeFile } from './silent.js';

const shiftJis = (text) => Buffer.from(text.replaceAll('表', '\x95\x5c'), 'latin1');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

it('reads each file of a run by its own encoding, and so do load and standard input', async () => {
  writeFile('新.TAO', utf16('#!/usr/bin/env silent\r\n(defun\tcafé ()\f"é")'));
  writeFile('old.LSP', shiftJis('; 表\r(defun old () (load "inner") (list "表" (表)))'));
  writeFile('inner.lisp', shiftJis('(defun 表 () (read-line))'));
  const words = ['新.TAO', 'old.LSP', '--encoding', 'sjis', '-e', '(cons (café) (old))'];
  const { child, ended } = start('run', ...words);
  child.stdin.end(shiftJis('表\r\n'));
  expect(await ended).toEqual({ code: 0, stdout: '("é" "表" "表")\n', stderr: '' });
});

it('reads microcode and its includes in a named encoding', async () => {
  writeFile('old.MC', shiftJis('(include "inner.mc") (routine reset (halt 表))'));
  writeFile('inner.mc', shiftJis('(constant 表 7)'));
  const asm = (...words) => silent('asm', 'old.MC', '-o', 'old.img', '--no-rom', ...words);
  expect((await asm('--encoding', 'shift_jis')).code).toBe(0);
  expect((await silent('run', '--microcode', 'old.img')).code).toBe(7);
  expect((await asm('--encoding', 'runes')).stderr).toMatch(/--encoding.*no such encoding/);
});

it.each([
  ['UTF-16', utf16('print\u00a01 + 2\r\nprint 40 + 2'), 0, /\b3\b.*\b42\b/s],
  ['an unnamed encoding', shiftJis('print 1\nprint 表\n'), 2, /input:2:7: .*shift_jis/s],
])('reads a piped debugger script in %s, or says why not', async (_, script, code, text) => {
  const { child, ended } = start('debug', '-e', '1', '--script', '-');
  child.stdin.end(script);
  const outcome = await ended;
  expect(outcome.stdout + outcome.stderr).toMatch(text);
  expect(outcome.code).toBe(code);
});

it('takes any space of Unicode as a space, unless it is quoted', () => {
  const machine = boot({ engine: 'reference' });
  for (const space of '\u00a0\u2009\u202f\u3000\ufeff') {
    const form = `(list${space}#| #| |# " |# "${space}" (string '|${space}|)${space}#\\${space})`;
    const value = machine.evaluate(`(mapcar #'string ${form})`, 'cl').value;
    expect(value).toBe(`("${space}" "${space}" "${space}")`);
    expect(assembleText(`(routine${space}r${space}(halt))`).symbols.labels).toEqual({ r: 0 });
  }
});
