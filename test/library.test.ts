import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { PACKAGE_FOLDER, shippedImagePath } from '../src/image/shipped.js';
import * as library from '../src/index.js';
import { silent as command, folder, readJson, writeFile } from './cli/silent.js';
import { thrownBy } from './host/thrown.js';

const { assemble, boot, bound, measure } = library;
const { CycleLimitError, FileError, ProgramError, UsageError } = library;

it('exports just what its page names', () => {
  const page = readFileSync(new URL('../docs/api.md', import.meta.url), 'utf8');
  const named = [...page.matchAll(/^## `(\w+)\(|^\| `([A-Z]\w+(?:Error|Failure|Fault))`/gm)];
  expect(Object.keys(library).sort()).toEqual(named.map(([, a, b]) => a ?? b).sort());
});

it('evaluates in both dialects, prints, and goes on after an error', () => {
  const printed = { output: '', diagnostics: '' };
  const onOutput = (text, stream) => {
    printed[stream] += text;
  };
  const silent = boot({ onOutput, engine: 'reference' });
  silent.load('#!silent\r\n(defun twice (x) (princ x) (values x x))');
  expect(() => silent.evaluate('(car 1)')).toThrow(ProgramError);
  expect(silent.evaluate("(twice 'a)").values).toEqual(['a', 'a']);
  expect(silent.evaluate("(twice 'a)", 'cl').value).toBe('A');
  expect(printed).toEqual({ output: 'aA', diagnostics: '' });
});

it('gives programs no file unless it is told to', () => {
  const form = '(load "examples/fibonacci.tao")';
  expect(() => boot({ engine: 'reference' }).evaluate(form)).toThrow('cannot be read');
  expect(boot({ readable: '.', engine: 'reference' }).evaluate(form).value).toBe('#t');
});

it('measures wake-ups only with a period', () => {
  const workload = { files: ['fibonacci'], forms: ['(fibonacci 10)'], engine: 'reference' };
  expect(measure(workload)).toMatchObject({ forms: [{ value: '89' }], latency: { samples: 0 } });
  expect(measure({ ...workload, period: 5000, samples: 7 }).latency.samples).toBe(7);
  expect(() => measure({ ...workload, samples: 7 })).toThrow(UsageError);
  expect(() => measure({ ...workload, maxCycles: 100 })).toThrow(CycleLimitError);
  expect(() => measure({ ...workload, files: ['absent'] })).toThrow(FileError);
});

/** Gives the list that warnings are added to, in place of being printed. */
function catchWarnings() {
  const warnings = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((text) => warnings.push(text));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}

it('measures as the command does, with its sizes, times, handler and search', async () => {
  const form = '(fibonacci 13)';
  const options = { cells: '64K', period: '200us', handler: 'list', deadline: '1us', seed: '3' };
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
  await command('latency', 'fibonacci', '-e', form, ...flags, '--search', '--json', 'same.json');
  const results = measure({ ...options, files: ['fibonacci'], forms: [form], search: true });
  expect({ ...results, hostSeconds: 0, error: null }).toEqual({
    ...readJson('same.json'),
    hostSeconds: 0,
  });
  expect(results.response.late).toBeGreaterThan(0);
  expect(results.search.cyclesTried).toBeGreaterThan(0);
});

it('tells of the failures of background processes, and warns if nobody sees their reports', async () => {
  const warnings = catchWarnings();
  const form = `(block (!*error-output* (make-string-output-stream))
                       (task (make-process 30) (make-chore #'error '("two~%lines ~a" 日本))) 7)`;
  const failures = [{ process: 2, message: 'two\nlines 日本' }];
  expect(measure({ forms: [form], onOutput() {} }).failures).toEqual(failures);
  expect(warnings).toEqual([]);
  const silent = boot();
  expect(silent.evaluate(form)).toMatchObject({ value: '7', failures });
  expect([silent.evaluate('1').failures, silent.failures]).toEqual([[], failures]);
  measure({ forms: [form] });
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining('process 2: two\nlines')));
  expect((await command('run', '-e', form, '--json', 'run.json')).code).toBe(1);
  await command('compare', '-e', form, '--json', 'rows.json');
  expect(readJson('run.json')).toMatchObject({ failures, error: null });
  expect(readJson('rows.json').rows[0].failures[0].message).toBe(failures[0].message);
});

it('warns of an unknown option, and names the nearest', () => {
  const warnings = catchWarnings();
  boot({ 'max-cycles': 5, cells: undefined, encoding: null }).evaluate('1');
  measure({ forms: [], peroid: '1ms' });
  expect(warnings).toEqual([
    'boot has no option max-cycles, and ignores it; the nearest is maxCycles',
    'measure has no option peroid, and ignores it; the nearest is period',
  ]);
});

it.each([
  [() => measure(), 'the options of measure must be an object, not undefined'],
  [() => measure({}), 'forms must be an array of strings, not undefined'],
  [() => measure({ forms: '1' }), "forms must be an array of strings, not '1'"],
  [() => measure({ forms: [], files: [1] }), 'files must be an array of strings'],
  [() => measure({ forms: [], handler: () => {}, period: 9 }), 'handler must be a string'],
  [() => measure({ forms: [], handler: 'list' }), 'handler needs events'],
  [() => measure({ forms: [], deadline: '1ms' }), 'a deadline is for a handler'],
  [() => measure({ forms: [], period: 'soon' }), 'period must be a number of cycles, or a time'],
  [() => boot('tight'), 'the options of boot must be an object'],
  [() => boot({ cells: '1ms' }), "cells must be a whole number, such as 5000 or '544K', not '1ms'"],
  [() => boot({ audit: 'no' }), 'audit must be true or false'],
  [() => boot({ microcode: 3 }), 'microcode must be the name of an image'],
  [() => boot({ encoding: 'runes' }), 'encoding must be an encoding'],
  [() => boot({ onOutput: console }), 'onOutput must be a function'],
  [() => boot().evaluate(1), 'the form must be a string'],
  [() => boot().evaluate('1', 'scheme'), "the dialect must be 'tao' or 'cl'"],
  [() => boot().load(Buffer.from('1')), 'the source must be a string'],
  [() => assemble('tight', { define: { stress: true } }), 'define.stress must be an integer'],
  [() => bound(), 'the image must be'],
])('refuses %s', (call, message) => {
  expect(call).toThrow(UsageError);
  expect(call).toThrow(message);
});

it('gives the results so far at the cycle limit', () => {
  const limited = { maxCycles: '200K', period: 5000 };
  const { results, limit } = thrownBy(() => measure({ ...limited, forms: ['1', '(loop)'] }));
  expect([limit, ...results.forms.map(({ value }) => value)]).toEqual([204_800, '1', null]);
  expect(results.latency.samples).toBeGreaterThan(10);
  const [form] = thrownBy(() => boot(limited).evaluate('(loop)')).results.forms;
  expect([form.form, form.runs, form.cycles > 100_000]).toEqual(['(loop)', 1, true]);
});

it('assembles and bounds as the commands do', async () => {
  expect(Buffer.compare(assemble('classic'), readFileSync(shippedImagePath('classic')))).toBe(0);
  const text = '(option code 1) (routine reset (halt code))';
  const microcode = assemble('mine.mc', { text, define: { code: 7 }, rom: false });
  expect(() => measure({ microcode, forms: [] })).toThrow('halted with code 7');
  expect(() => assemble('mine.mc', { text: '\n(what)' })).toThrow(/^mine\.mc:2:/);
  await command('asm', 'examples/bare.mc', '--no-rom', '-o', 'bare.img');
  await command('bound', 'bare.img', '--json', 'bare.json');
  expect(bound(assemble('examples/bare.mc', { rom: false }))).toEqual(readJson('bare.json'));
});

it("has types that stand alone, with neither the DOM's nor Node's", () => {
  copyFileSync(join(PACKAGE_FOLDER, 'dist', 'index.d.ts'), join(folder, 'library.d.mts'));
  writeFile(
    'use.mts',
    `import { measure } from './library.mjs';
     export const worst: number | null = measure({ forms: [], period: '1ms' }).latency.max;
     // @ts-expect-error
     measure({ forms: 1 });`,
  );
  const tsc = join(PACKAGE_FOLDER, 'node_modules', '.bin', 'tsc');
  const words = ['--strict', '--noEmit', '--module', 'nodenext', '--lib', 'es2023', 'use.mts'];
  const { status, stdout } = spawnSync(tsc, words, { cwd: folder, encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, '']);
});
