import { execFileSync } from 'node:child_process';
import { HistogramLogReader } from 'hdr-histogram-js';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { leastWorkable } from '../../src/measure/compare/trial.js';
import { examplePath } from '../host/images.js';
import { readJson, readText, silent, writeFile } from './silent.js';

const K = 1024;

describe('silent latency', () => {
  const name = '|<script>alert("&")</script>|';
  writeFile("it's.tao", `(defun ${name} (n) (dotimes n (list n n))) (defun on-event () (list 1))`);
  const run = silent(
    ...['latency', "it's.tao", '-e', `(${name} 3000)`, '--cells', '16K', '--period', '3000'],
    ...['--samples', '200', '--seed', '7', '--handler', 'on-event', '--json', 'run.json'],
    ...['--html', 'run.html', '--svg', 'run.svg', '--hdr-log', 'run.hlog', '--profile', 'p.json'],
  );

  it('prints a command that stops the debugger at the event of the slowest wake-up', async () => {
    const [, command] = /^ +silent (debug .*)$/m.exec((await run).stdout);
    const words = execFileSync('sh', ['-c', `printf '%s\\n' ${command}`], { encoding: 'utf8' });
    const { raisedAt, cycles, parts } = readJson('run.json').latency.worst[0];
    writeFile('script', 'hash\nbreak micro op-wait-interrupt\ncontinue\nhash\n');
    const { stdout } = await silent(...words.trimEnd().split('\n'), '--script', 'script');
    const stops = Array.from(stdout.matchAll(/^cycle (\d+) hash/gm), ([, cycle]) => Number(cycle));
    expect(stops).toEqual([raisedAt + parts[0].cycles, raisedAt + cycles]);
  });

  it("draws a page that loads nothing, and on which the program's names are text", async () => {
    expect((await run).stdout).toMatch(
      /0 deadlines of 90\.00 µs missed.*Profile by Lisp function/s,
    );
    const { document } = parseHTML(readText('run.html'));
    expect(document.querySelectorAll('script, [src], [href]')).toHaveLength(0);
    expect(document.querySelector('pre').textContent).toContain(name);
    const titles = [...document.querySelectorAll('svg > title')].map((each) => each.textContent);
    expect(titles.join()).toMatch(
      /Distribution.*Percentiles.*Free cells.*urgency.*utilisation.*slowest/,
    );
    expect(readText('run.svg')).toMatch(/^<svg xmlns=.*<path/s);
    expect(readText('run.html')).not.toMatch(/NaN|undefined/);
  });

  it('writes a histogram log that leads with every event, untagged', async () => {
    await run;
    const reader = new HistogramLogReader(readText('run.hlog'));
    const lines = {};
    for (let line = reader.nextIntervalHistogram(); line; line = reader.nextIntervalHistogram()) {
      lines[line.tag] = [line.totalCount, line.maxValue];
    }
    const { latency, response } = readJson('run.json');
    expect(Object.keys(lines)[0]).toBe('NO TAG');
    expect(lines).toMatchObject({
      'NO TAG': [latency.events.count, latency.events.max],
      all: [200, latency.max],
      responseEvents: [response.events.count, response.events.max],
      response: [response.samples, response.max],
    });
  });

  it('holds an event that is never taken against --max-latency', async () => {
    writeFile('stuck.tao', '(defun stuck () (sleep-ms 1000))');
    const { code, stderr } = await silent(
      'latency',
      'stuck.tao',
      '-e',
      '(sleep-ms 5)',
      '--handler',
      'stuck',
      '--max-latency',
      '1ms',
      '--search',
    );
    expect([code, stderr]).toEqual([
      1,
      expect.stringContaining('an event was still waiting after'),
    ]);
  });
});

describe('silent compare', () => {
  const plan = [
    'compare',
    examplePath('cell-churn'),
    '-e',
    '(churn 6 1000 0)',
    '-e',
    '(error "a, b")',
    '--microcode',
    'stop-the-world',
    '--vary',
    'cells=16K,32K',
  ];
  const whole = silent(
    ...plan,
    '--json',
    'whole.json',
    '--csv',
    'whole.csv',
    '--html',
    'whole.html',
  );

  it('has a row for each trial, and goes on past those that fail', async () => {
    const { code, stdout, stderr } = await whole;
    const { rows } = readJson('whole.json');
    expect(rows.map(({ varied, value }) => [varied.cells, value])).toEqual([
      ['16K', '#t'],
      ['32K', '#t'],
      ['16K', null],
      ['32K', null],
    ]);
    expect(rows[0].collections).toBeGreaterThan(rows[1].collections);
    const { events, samples, missed, mean } = rows[0].latency;
    expect([missed > 0, events.count, events.mean > mean]).toEqual([true, samples + missed, true]);
    expect(stdout).toContain(` ${events.p99.toLocaleString('en')} `);
    expect(stdout).toMatch(
      new RegExp(`stop-the-world cells=16K +${rows[0].latency.max.toLocaleString('en')} `),
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('cells=32K failed on (error')]);
    expect(readText('whole.csv')).toContain('\n"(error ""a, b"")",stop-the-world,16K,');
    expect(readText('whole.html')).not.toMatch(/NaN|undefined/);
  });

  it('merges shards into the same result as one run, and refuses a wrong set', async () => {
    await Promise.all(
      [1, 2].map((shard) =>
        silent(...plan, '--shard', `${shard}/2`, '--threads', '1', '--json', `${shard}.json`),
      ),
    );
    const merged = await silent('compare', '--merge', '2.json', '1.json', '--json', 'merged.json');
    expect(merged).toEqual(await whole);
    expect(readText('merged.json')).toBe(readText('whole.json'));
    writeFile('other.json', JSON.stringify({ ...readJson('2.json'), plan: 'another' }));
    writeFile('damaged.json', JSON.stringify({ ...readJson('2.json'), rows: [{}] }));
    const refusals = {
      '1.json': /hold 2 of 4 trials/,
      'other.json': /differ/,
      'damaged.json': /not a result/,
    };
    for (const [file, cause] of Object.entries(refusals)) {
      expect(await silent('compare', '--merge', '1.json', file)).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(cause),
      });
    }
  });

  it('finds the smallest heap', async () => {
    const flags = ['--microcode', 'stop-the-world', '--cells', '32K', '--json', 'heap.json'];
    await silent(
      'compare',
      '-e',
      '(length (make-list 20000))',
      '--smallest-heap',
      'finish',
      ...flags,
    );
    const [{ smallestHeap }] = readJson('heap.json').rows;
    expect(smallestHeap).toBeGreaterThan(20_000 + 4096);
    expect(smallestHeap).toBeLessThan(29 * K);
    expect(leastWorkable(() => true, 1024 * K)).toBe(16 * K);
    expect(leastWorkable(() => false, 1024 * K)).toBeNull();
    expect(leastWorkable((cells) => cells >= 300 * K, 100 * K) / (308 * K)).toBeCloseTo(1, 1);
  });
});

it('silent paper sets our figures beside the published ones', async () => {
  const { code, stdout } = await silent('paper', '--only', 'cons,', '--markdown', '--threads', '1');
  expect([code, stdout]).toEqual([
    0,
    expect.stringContaining('| cons, typical | 5 | 5 | 1.00 | 5 | 1.00 |'),
  ]);
});

it.each([
  [['compare', '-e', '1', '--vary', 'colour=red'], /These vary: cells/],
  [['compare', '-e', '1', '--vary', 'cells=1M,4K'], /cons area must be/],
  [['compare', '-e', '1', '--shard', '3/2'], /from 1 to N/],
  [['latency', '-e', '1', '--deadline', '1ms'], /--handler/],
  [['run', '-e', '1', '--json', 'same', '--html', 'same'], /named for two outputs/],
  [['paper', '--only', 'unicorns'], /no figure/],
])('refuses %j', async (words, cause) => {
  expect(await silent(...words)).toMatchObject({ code: 2, stderr: expect.stringMatching(cause) });
});
