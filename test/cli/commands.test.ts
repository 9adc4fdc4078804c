import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { examplePath } from '../host/images.js';
import { manifest, readJson, silent, start, writeFile } from './silent.js';

it('tells its version', async () => {
  expect(await silent('--version')).toEqual({
    code: 0,
    stdout: `${manifest.version}\n`,
    stderr: '',
  });
});

describe('silent run', () => {
  it('loads files in order, and prints each value on a line of its own', async () => {
    writeFile('one.tao', '(defvar *x* 1)');
    writeFile('two.tao', '(!*x* (1+ *x*))');
    const forms = ['-e', '*x*', '-e', '(princ "hi")', '-e', '(values 1 2)'];
    const outcome = await silent('run', 'one.tao', 'two.tao', ...forms);
    expect(outcome).toEqual({ code: 0, stdout: '2\nhi\n"hi"\n1\n2\n', stderr: '' });
  });

  it('ends though another process is busy', async () => {
    const form = '(block (task (make-process 10) (make-chore (op* () (loop)) ())) (sleep-ms 1) 7)';
    expect(await silent('run', '-e', form)).toMatchObject({ code: 0, stdout: '7\n' });
  });

  it('writes its results as JSON', async () => {
    const forms = ['-e', '(count-leaves 8)', '-e', '(block (gc) 0)'];
    await silent('run', examplePath('process-tree'), ...forms, '--audit', '--json', 'run.json');
    const results = readJson('run.json');
    expect(results).toMatchObject({
      format: 1,
      error: null,
      stateHash: expect.stringMatching(/^[0-9a-f]{32}$/),
      forms: [{ value: '34', gc: 0 }, { value: '0' }],
      processes: { created: 66 },
      gc: { collections: 1, audits: 1, stalls: 0 },
      latency: { samples: 0, max: null, gcOn: { mean: null }, histogram: [], worst: [] },
    });
    expect(results.cycles).toBeGreaterThan(results.forms[0].cycles + results.forms[1].cycles);
    expect(results.processes.peak).toBeGreaterThan(8);
    expect(results.hostSeconds).toBeGreaterThan(0);
  });

  it('runs a bare microprogram, and exits with its code', async () => {
    writeFile('bare.mc', '(routine reset (out 16 65) (out 16 10) (halt 5))');
    await silent('asm', 'bare.mc', '-o', 'bare.img', '--no-rom');
    expect(await silent('run', '--microcode', 'bare.img')).toMatchObject({
      code: 5,
      stdout: 'A\n',
    });
  });

  it('leaves quietly when its output is closed', async () => {
    const { child, ended } = start('run', '-e', '(loop (print 1))');
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 141, stderr: '' });
  });
});

describe('silent latency', () => {
  const measure = (...flags) => silent('latency', '-e', '(+ 1 2)', '--samples', '20', ...flags);

  it('prints the value and a plain report, and holds the worst sample to a limit', async () => {
    const { code, stdout, stderr } = await measure('--json', 'latency.json');
    const { samples, max } = readJson('latency.json').latency;
    expect([code, stderr, samples]).toEqual([0, '', 20]);
    expect(stdout).toMatch(/^3\n\nWork\n.*every 1\.00 ms.*collector off.*Histogram/s);
    expect(stdout).not.toContain('\x1b');

    expect((await measure('--max-latency', `${max}`)).code).toBe(0);
    const exceeded = await measure('--max-latency', `${max - 1}`);
    expect(exceeded.code).toBe(1);
    expect(exceeded.stderr).toContain(`a wake-up took ${max} cycles`);
  });

  it('reports what it has on Ctrl-C', async () => {
    const form = '(block (sleep-ms 20) (print 0) (loop))';
    const { child, ended } = start('latency', '-e', form, '--json', 'cut.json');
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    const { code, stdout, stderr } = await ended;
    const { forms, latency, error } = readJson('cut.json');
    expect([code, stderr, forms[0].value]).toEqual([130, `silent: ${error}\n`, null]);
    expect(latency.samples).toBeGreaterThan(15);
    expect(stdout).toContain('Histogram');
  });
});
