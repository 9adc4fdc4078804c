/**
 * The two promises: what release 0.1 stored opens whole, and what was written for it still works.
 * Its files are in fixtures/release-0.1, and are never made again or edited to pass.
 */

import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { createProgram } from '../src/cli/program.js';
import { Session } from '../src/host/session.js';
import { resumeSnapshot } from '../src/host/snapshots.js';
import { loadImage } from '../src/image/image-file.js';
import { PACKAGE_FOLDER } from '../src/image/shipped.js';
import { boot } from '../src/index.js';
import { Measurement } from '../src/measure/measurement.js';
import { folder, readJson, readText, silent, writeFile } from './cli/silent.js';
import { testCases } from './support/cases.js';
import { SHIPPED_IMAGES } from './support/images.js';

const RELEASE = join(PACKAGE_FOLDER, 'test', 'fixtures', 'release-0.1');
for (const part of ['stored', 'programs']) cpSync(join(RELEASE, part), folder, { recursive: true });

const CHURN = ['churn.tao', '-e', '(churn 60)', '--cells', '32K', '--max-cycles', '50M'];
const EVENTS = ['--period', '5000', '--handler', 'respond'];

async function outputOf(...words) {
  const { code, stdout, stderr } = await silent(...words);
  expect(code, stderr).toBe(0);
  return stdout;
}

/** The snapshots lie end to end, in the order of their ends. Each gives its own length. */
function storedSnapshots() {
  let rest = brotliDecompressSync(readFileSync(join(folder, 'snapshots.br')));
  return Object.entries(readJson('snapshot-ends.json')).map(([name, end]) => {
    const bytes = rest.subarray(0, rest.readUInt32LE(12));
    rest = rest.subarray(bytes.length);
    return { name, bytes, end };
  });
}

/** Every key with its path, such as `.forms[].value`. */
function keysOf(data, path = '') {
  if (Array.isArray(data)) return data.flatMap((item) => keysOf(item, `${path}[]`));
  if (data === null || typeof data !== 'object') return [];
  return Object.entries(data).flatMap(([key, value]) => [
    `${path}.${key}`,
    ...keysOf(value, `${path}.${key}`),
  ]);
}

describe('what the release stored', () => {
  const snapshots = storedSnapshots();

  it.each(snapshots)('a snapshot of $name in mid-collection ends as it did', ({ bytes, end }) => {
    const session = resumeSnapshot(bytes, 'old.snap', { audit: true, maxCycles: 5e7 });
    expect(session.view.collectorIsOn).toBe(true);
    expect(new Measurement(session, { forms: [] }).complete()).toMatchObject(end);
  });

  it('the debugger shows a snapshot, and saves one that goes on alike', async () => {
    const [{ bytes, end }] = snapshots;
    writeFile('old.snap', bytes);
    writeFile('look.script', 'processes\nheap\nstack\nbacktrace 1\nstep 9\nsave again.snap\n');
    const seen = await outputOf('debug', '--restore', 'old.snap', '--script', 'look.script');
    expect(seen).toMatch(/phase mark.*churn/s);
    await outputOf('run', '--restore', 'again.snap', '--json', 'again.json', '--html', 'old.html');
    expect(readJson('again.json').stateHash).toBe(end.stateHash);
  });

  it('an image is measured, and names a file in an error', async () => {
    const [{ bytes }] = snapshots;
    writeFile('old.img', bytes.subarray(52, 52 + bytes.readUInt32LE(48)));
    await outputOf('latency', ...CHURN, ...EVENTS, '--microcode', 'old.img', '--json', 'old.json');
    const { forms, latency } = readJson('old.json');
    expect([forms[0].value, latency.max]).toEqual(['27540', readJson('latency.json').latency.max]);
    const machine = boot({ microcode: join(folder, 'old.img') });
    expect(() => machine.load('1\n(car 1)', 'some/where.tao')).toThrow('at some/where.tao:2:1');
  });

  it.each(snapshots)('the pauses on an image of $name are those seen from inside', ({ bytes }) => {
    const session = new Session(resumeSnapshot(bytes, 'old.snap').image, { cells: 32 * 1024 });
    session.loadFile(join(PACKAGE_FOLDER, 'test', 'measure', 'gaps.tao'));
    const workload = { forms: ['(collect-beside-another)'] };
    const { forms, longestPause } = new Measurement(session, workload).complete();
    expect(longestPause / Number(forms[0].value)).toBeCloseTo(1, 1);
  });

  it('two shards merge, with every figure', async () => {
    const outputs = ['--json', 'all.json', '--csv', 'all.csv', '--html', 'all.html'];
    const table = await outputOf('compare', '--merge', 'shard-2.json', 'shard-1.json', ...outputs);
    expect(readJson('all.json')).toMatchObject(readJson('merged.json'));
    for (const text of [table, readText('all.html')]) expect(text).toContain('349,565');
    expect(readText('all.csv')).toContain('349565');
    expect(table + readText('all.csv')).not.toMatch(/NaN|undefined/);
  });
});

describe('what was written for the release', () => {
  it('has all its commands and flags', () => {
    const { commands } = createProgram();
    for (const line of readText('flags.txt').trim().split('\n')) {
      const [name, ...flags] = line.split(' ');
      const { options } = commands.find((command) => command.name() === name);
      const known = options.flatMap(({ short, long }) => [short, long]);
      expect(known, name).toEqual(expect.arrayContaining(flags));
    }
  });

  it.each([
    ['latency.json', 'latency', ...CHURN, ...EVENTS, '--search'],
    ['merged.json', 'compare', ...CHURN, ...EVENTS, '--vary', 'cells=32K'],
    ['paper.json', 'paper', '--only', 'switch'],
    ['bound.json', 'bound', 'tight'],
  ])('finds every key of %s', async (stored, ...words) => {
    await outputOf(...words, '--json', 'new.json');
    const keys = keysOf(readJson('new.json'));
    expect(keysOf(readJson(stored)).filter((key) => !keys.includes(key))).toEqual([]);
  });

  it('a script uses the library', () => {
    const library = pathToFileURL(join(PACKAGE_FOLDER, 'dist', 'index.js')).href;
    const printed = execFileSync(process.execPath, ['script.mjs', library], { cwd: folder });
    expect(JSON.parse(printed)).toEqual({
      values: ['a', ['a', 'a'], '89', null],
      addsUp: true,
      counts: [0, 9],
      printed: [['output', 'a']],
      errors: ['ProgramError', 'FileError', 'UsageError', 'CycleLimitError'],
      classes: ['AuditFailure', 'MachineFault', 'SourceError'],
    });
  });

  it('a script drives the debugger', async () => {
    const seen = await outputOf('debug', ...CHURN, '--period', '1ms', '--script', 'session.script');
    expect(seen).toMatch(/^rounds = 60$.*phase mark.*^Watchpoint 4 on acc.*^27540$.*^42$/ms);
  });

  it('every name of Lisp is still defined', () => {
    const undefinedNames = `(remove-if #'system:symbol-roles '(${readText('names.txt')}))`;
    expect(boot().evaluate(undefinedNames).value).toBe('()');
  });

  it('programs in both dialects run', async () => {
    const words = ['language.tao', 'textbook.lisp', '--dialect', 'tao', '-e', '(tour)'];
    expect((await outputOf('run', ...words)).split(/ ?\n+/)).toEqual([
      '(a . 1), (b . 2); twenty-one; 3.14',
      '(#S(POINT :X 1180591620717411303424 :Y 2/3) "loaded.lisp" NIL)',
      '(5 2 16 b "notes:2:2" "5 is not a list")',
      '',
    ]);
  });

  describe.each(SHIPPED_IMAGES)('the forms of the kernel and the collector, on %s', (name) => {
    const session = new Session(loadImage(name), { cells: 64 * 1024, maxCycles: 2e8 });
    testCases(session, join(folder, 'kernel.tao'));
    if (name !== 'snapshot') return;
    it('takes the size of a step', () => {
      const form = '(gc-step :mark 30 :sweep 30 :stack-words 40 :processes 2) (gc) (gc-phase)';
      expect(session.evaluate(form).value).toMatch(/^:(off|mark|sweep)$/);
    });
  });

  it.each([
    ['on-tight.mc', 'post-entries=1024'],
    ['from-parts.mc', 'return-barrier=0'],
    ['from-concurrent-parts.mc', 'cons-padding=2'],
  ])('microcode %s adds byte codes to the shipped ones', async (source, option) => {
    await outputOf('asm', source, '-o', 'mine.img', '-D', option);
    const forms = ['-e', '(list (parity 7) (last-parity 9))', '--microcode', 'mine.img'];
    expect(await outputOf('run', 'parity.tao', ...CHURN, ...forms)).toBe('27540\n(1 0)\n');
  });
});
