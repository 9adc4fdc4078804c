import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as library from '../src/index.js';

const { boot, measure, CycleLimitError, FileError, ProgramError, UsageError } = library;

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
