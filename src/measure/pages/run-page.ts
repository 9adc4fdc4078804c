/** One run as a page, and its main plots alone. */

import type { WakeUp } from '../explanation.js';
import type { Stretch } from '../heap-history.js';
import type { Measurement, Results } from '../measurement.js';
import {
  type DebugCommand,
  describeLosses,
  describePauses,
  describeSection,
  describeWork,
  searchSection,
  statisticsTable,
} from '../report.js';
import type { SearchResult } from '../search.js';
import { formatNumber } from '../units.js';
import { figure, type Panel } from './figure.js';
import { type Markup, markup, page, table } from './markup.js';
import {
  distributionPanel,
  heapPanels,
  partsPanel,
  percentilePanel,
  utilisationPanel,
} from './panels.js';

export interface Run {
  readonly measurement: Measurement;
  readonly results: Results;
  readonly heap: readonly Stretch[];
  readonly search: SearchResult | undefined;
  /** The name of the image. */
  readonly microcode: string;
  readonly debugCommand: DebugCommand;
}

function latencyPanels({ latency, responses }: Measurement): Panel[] {
  if (latency.all.count === 0) return [];
  const phases = Object.entries({ 'collector off': latency.gcOff, 'collector on': latency.gcOn });
  const curves = [
    ...phases,
    ...(responses ? [["handler's response", responses.samples] as const] : []),
  ];
  return [
    distributionPanel(phases.map(([name, samples]) => ({ name, points: samples.buckets() }))),
    percentilePanel(
      'Percentiles of wake-ups',
      curves.map(([name, samples]) => ({ name, points: samples.percentiles() })),
    ),
  ];
}

function partNames(worst: readonly WakeUp[]): string[] {
  return [...new Set(worst.flatMap(({ parts }) => parts.map(({ what }) => what)))];
}

function worstSamples({ results, debugCommand }: Run): Markup[] {
  const { worst } = results.latency;
  if (worst.length === 0) return [];
  const names = partNames(worst);
  const rows = worst.map(({ raisedAt, cycles, collectorOn, parts, section }) => [
    String(raisedAt),
    formatNumber(cycles),
    ...names.map((name) => formatNumber(parts.find(({ what }) => what === name)?.cycles ?? 0)),
    collectorOn ? 'on' : 'off',
    section ? describeSection(section) : '',
  ]);
  const heading = ['raised at cycle', 'cycles', ...names, 'collector', 'the section'];
  return [
    markup`<h2>The slowest wake-ups</h2>\n`,
    table([heading, ...rows], [heading.length - 2, heading.length - 1]),
    markup`<p>To stop at the first of them:</p><pre>${debugCommand(worst[0].raisedAt)}</pre>\n`,
  ];
}

function panelsOf({ measurement, results, heap, microcode }: Run): Panel[] {
  const { worst } = results.latency;
  return [
    ...latencyPanels(measurement),
    ...(heap.length > 0 ? heapPanels(heap) : []),
    utilisationPanel('Minimum mutator utilisation', [
      { name: microcode, points: results.utilisation },
    ]),
    ...(worst.length > 0 ? [partsPanel(worst, partNames(worst))] : []),
  ];
}

/** The distribution and the percentiles; with no samples, the heap. */
export function runFigure(run: Run): string {
  return figure(panelsOf(run).slice(0, 2)).text;
}

export function runPage(run: Run): string {
  const { results, search, microcode, debugCommand } = run;
  const forms = results.forms.map(({ form, value }) => `${form} → ${value ?? 'not finished'}`);
  const [searchTitle, searchLines] = search ? searchSection(search, debugCommand) : [];
  return page(`A run on ${microcode}`, [
    markup`<pre>${[...forms, ...describeWork(results), ...describePauses(results)].join('\n')}</pre>\n`,
    markup`<h2>Wake-up latency</h2>\n`,
    table(statisticsTable(results), [0, 7]),
    describeLosses(results).map((line) => markup`<p>${line}</p>\n`),
    markup`<h2>Plots</h2>\n`,
    figure(panelsOf(run)),
    worstSamples(run),
    searchTitle && searchLines
      ? markup`<h2>${searchTitle}</h2><pre>${searchLines.join('\n')}</pre>`
      : [],
  ]);
}
