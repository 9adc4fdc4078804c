import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { afterAll, expect, test, vi } from 'vitest';
import { assembleFile, assembleText } from '../../src/assembler/assemble.js';
import { register as registerAsm } from '../../src/cli/asm.js';
import { register as registerDisasm } from '../../src/cli/disasm.js';
import { loadImage } from '../../src/image/image-file.js';
import { saveRom } from '../../src/image/rom-file.js';
import { sourceLineAt } from '../../src/image/source-map.js';
import { Rig } from '../machine/rig.js';

const folder = mkdtempSync(join(tmpdir(), 'silent-asm-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, contents) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

function silent(...words) {
  const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  registerAsm(program);
  registerDisasm(program);
  return program.parseAsync(words, { from: 'user' });
}

test('an include is relative to its file, is read once, and may be in UTF-16', () => {
  file('lib/one.mc', '(include "二.mc")');
  file('lib/二.mc', Buffer.from('\ufeff(constant n 7)\r\n', 'utf16le'));
  const main = file('main.mc', '(include "lib/one.mc") (include "lib/二.mc") (routine r (halt n))');
  const image = assembleFile(main);
  expect(image.sources.map(({ name }) => name)).toEqual(['main.mc', 'lib/one.mc', 'lib/二.mc']);
  expect(new Rig(image).run().haltCode).toBe(7);
});

test('an include falls back on the shipped microcode', () => {
  const image = assembleFile(file('own.mc', '(include "layout/types.mc") (routine r (halt))'));
  expect(image.sources[1].name).toBe('layout/types.mc');
});

test('a missing file, a cycle and a syntax error in an include each stop the assembly', () => {
  const including = (name) => file(`uses-${name}`, `(include "${name}") (routine r (halt n))`);
  file('cycle.mc', '(include "uses-cycle.mc")');
  file('open.mc', '\n(constant n');
  expect(() => assembleFile(including('absent.mc'))).toThrow(/:1:1: there is no file absent.mc.*$/);
  expect(() => assembleFile(including('cycle.mc'))).toThrow(
    'cycle: uses-cycle.mc -> cycle.mc -> uses-cycle.mc',
  );
  expect(() => assembleFile(including('open.mc'))).toThrow(/open.mc:2:1: .* no closing \)$/);
});

test('a microinstruction from a macro is placed at the use in its routine', () => {
  const image = assembleText(`(macro wrapped (form) (nop) form)
    (macro whole (name) (routine name
      (wrapped
        (halt))))
    (whole r)`);
  expect([0, 1].map((address) => sourceLineAt(image, address).line)).toEqual([3, 4]);
});

test('macros that multiply without end are stopped', () => {
  const source = `(macro grow (&rest forms) (grow forms forms)) (routine r (grow (nop)))`;
  expect(() => assembleText(source)).toThrow('macros and repeats make more than');
});

test('the bare example assembles, lists, runs and disassembles', async () => {
  const [output, listing] = [join(folder, 'bare.img'), join(folder, 'bare.lst')];
  await silent('asm', 'examples/bare.mc', '-o', output, '--no-rom', '--listing', listing);
  expect(readFileSync(listing, 'utf8')).toMatch(/^reset\n +0 {2}[\da-f]{20} {2}bare.mc:4 +\(set /);

  const rig = new Rig(loadImage(output));
  const codes: number[] = [];
  rig.machine.frontEnd.host = { input: () => undefined, output: (_, code) => codes.push(code) > 0 };
  rig.run();
  expect(String.fromCharCode(...codes)).toBe('ABCDEFGHIJKLMNOPQRSTUVWXYZ\n');

  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  await silent('disasm', output);
  const [[text]] = write.mock.calls;
  write.mockRestore();
  expect(assembleText(text).store).toEqual(rig.image.store);
});

test('asm takes options and a ROM, which must suit the microcode', async () => {
  const source = file('option.mc', '(option n 1) (routine r (halt n))');
  const [output, rom] = [join(folder, 'option.img'), join(folder, 'option.rom')];
  saveRom(rom, { address: 8, words: Int32Array.of(1, 2), assumes: { n: 16 } });
  const asm = (...words) => silent('asm', source, '--rom', rom, '-o', output, ...words);
  await asm('-D', 'n=#x10');
  expect(loadImage(output).rom.address).toBe(8);
  await expect(asm()).rejects.toThrow('option.rom: it does not suit this microcode, where n is 1');
  await expect(asm('-D', 'n')).rejects.toThrow('Expected NAME=VALUE');
  await expect(asm('-D', 'n=16', '-o', source)).rejects.toThrow('would overwrite a file');
});
