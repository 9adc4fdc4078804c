/** Text stays text in CSV and Markdown, and the pages stay legible. */

import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { comparisonCsv, comparisonMarkdown, notesOf } from '../../src/measure/compare/report.js';
import { csvTable } from '../../src/measure/csv.js';
import { markdownCode, markdownTable } from '../../src/measure/markdown.js';
import { comparisonFigure, comparisonPage } from '../../src/measure/pages/comparison-page.js';
import { emsOf, wrap } from '../../src/measure/pages/lettering.js';
import { colourOf } from '../../src/measure/pages/palette.js';
import { formatLeastShare } from '../../src/measure/units.js';

function row(changes) {
  const figures = { min: 80, mean: 90, p99: 100, max: 900 };
  const curve = (cycles) => [1, 10].map((oneIn) => ({ oneIn, cycles: oneIn * cycles }));
  return {
    ...{ form: '(work)', microcode: 'tight', varied: {}, value: '1', error: null },
    ...{ cycles: 1e6, net: 1e6, kernel: 0, gc: 0, idle: 0, collections: 0, stalls: 0 },
    latency: { events: { ...figures, count: 12, p99: 888 }, samples: 10, missed: 2, ...figures },
    percentiles: curve(90),
    eventPercentiles: curve(90_000),
    ...{ missedDeadlines: null, smallestHeap: null, longestPause: 0 },
    utilisation: [333, 3333].map((window) => ({ window, least: 1 })),
    ...changes,
  };
}

describe('CSV', () => {
  const risky = ['=1+2', '@sum', '+x', '-x', ' =1', '1/2', '-3/4', '1-2', '12:30', '3 pm', 'MAR1'];
  it.each([...risky, '1 Sept', '2024-01-02T03:04', '50%', '$5', '(5)', 'TRUE', '#N/A', '+1'])(
    'keeps %j text',
    (text) => expect(csvTable([[text]])).toBe(`'${text}\n`),
  );

  it.each([-5, '-5', '2.5', '1.0e-10', '16K', '1ms', '#t', '(+ 1 2)', '(1 2)', "'a", 'may', ''])(
    'leaves %j as it is',
    (cell) => expect(csvTable([[cell]])).toBe(`${cell}\n`),
  );

  it('quotes whatever could end a field', () => {
    expect(csvTable([['a;=1', '="x"', '\t=1', null]])).toBe(`"a;=1","'=""x""","'\t=1",\n`);
  });

  it('of a comparison has the columns of every event after the older ones', () => {
    const [keys, cells] = comparisonCsv([row({ form: '=1', value: '1/2' })]).split('\n');
    expect(keys).toMatch(/^form,microcode,worstWakeUp,meanWakeUp,p99WakeUp,.*,error,eventsCount,/);
    expect(cells).toMatch(/^'=1,tight,900,90,100,.*,'1\/2,,12,80,900,888,90,/);
  });
});

describe('Markdown', () => {
  it.each([
    ['(a |b| <c>)', '`(a |b| <c>)`'],
    ['`(a ,b)', '`` `(a ,b) ``'],
    ['(a ``b)', '```(a ``b)```'],
    ['(a\n\n# b)', '```\n(a\n\n# b)\n```'],
    ['"\n```\n"', '````\n"\n```\n"\n````'],
  ])('sets %j as code', (text, code) => {
    expect(markdownCode(text)).toBe(code);
    expect(comparisonMarkdown([row({ form: text })]).startsWith(`${code}\n\n|`)).toBe(true);
  });

  it('escapes the cells of a table', () => {
    expect(markdownTable([['a\\|`<b>*_[x]&\ny']], [0])).toBe(
      '| a\\\\\\|\\`\\<b\\>\\*\\_\\[x\\]\\&<br>y |\n| --- |\n',
    );
  });
});

it('a comparison leads with every event, and says so if its rows are too old for that', () => {
  const old = row({ latency: { ...row().latency, events: undefined } });
  expect(comparisonMarkdown([row()])).toContain('| tight | 900 | 888 | 90 | 2 |');
  expect(comparisonMarkdown([old])).toContain('|  | worst sample | mean sample | missed |');
  expect([[row()], [old]].map((rows) => /left missed events out/.test(notesOf(rows)))).toEqual([
    false,
    true,
  ]);
});

it('a least share is never rounded up', () => {
  expect([0.69999, 0.7, 0.9999, 1].map(formatLeastShare).join()).toBe('69.9%,70.0%,99.9%,100.0%');
});

describe('a page', () => {
  const pageOf = (rows) => parseHTML(comparisonPage(rows)).document;
  const linesOf = (svg) => [...svg.querySelectorAll('[aria-label=line]')];

  it('draws each of many series in a colour of its own', () => {
    const rows = Array.from({ length: 12 }, (_, seed) => row({ varied: { seed: `${seed}` } }));
    const lines = linesOf(pageOf(rows).querySelector('svg'));
    expect(new Set(lines.map((line) => line.getAttribute('stroke'))).size).toBe(12);
    expect(new Set(Array.from({ length: 500 }, (_, series) => colourOf(series))).size).toBe(500);
  });

  it('names a failed trial, and draws no line for it', () => {
    for (const svg of pageOf([row({ error: 'no' }), row()]).querySelectorAll('svg')) {
      expect(svg.textContent).toContain('tight (failed)');
      const drawn = linesOf(svg).filter((line) => line.querySelector('path'));
      expect(drawn.map((line) => line.getAttribute('stroke'))).toEqual([colourOf(1)]);
    }
  });

  it('plots every event, in plots that fit a phone', () => {
    const plots = [...pageOf([row()]).querySelectorAll('.plots > svg')];
    expect(plots[0].textContent).toContain('50 ms');
    expect(plots.map((svg) => svg.getAttribute('viewBox').split(' ')[2])).toEqual(['400', '400']);
  });

  it('keeps the words of its headings whole', () => {
    const document = pageOf([row({ form: '(grow-forest 3)' })]);
    const kept = [...document.querySelectorAll('h2 span, th span')].map((each) => each.textContent);
    expect(kept).toEqual(expect.arrayContaining(['(grow-forest', 'wake-up']));
  });

  it('breaks a long title into lines that fit, at spaces where it can', () => {
    expect(wrap('(grow-forest 3) (grow-forest 4)', 12)).toEqual([
      '(grow-forest 3)',
      '(grow-forest 4)',
    ]);
    const { document } = parseHTML(comparisonFigure([row({ form: `(${'W語'.repeat(200)})` })]));
    const lines = [...document.querySelectorAll('[font-weight]')].map((each) => each.textContent);
    expect([lines.length, lines[2].at(-1)]).toEqual([6, '…']);
    expect(Math.max(...lines.map(emsOf)) * 14).toBeLessThan(400);
  });
});
