/** One run as a page, and its main plots alone. */

import type { WakeUp } from '../explanation.js';
import { describeHeap } from '../heap/summary.js';
import type { Stretch } from '../heap-history.js';
import type { Measurement, Results } from '../measurement.js';
import {
  type DebugCommand,
  describeLosses,
  describePauses,
  describeSection,
  describeWork,
  eventsTable,
  SAMPLES_TITLE,
  searchSection,
  statisticsTable,
} from '../report.js';
import type { SearchResult } from '../search.js';
import { formatNumber } from '../units.js';
import { figureFile, figures, type Panel } from './figure.js';
import { block, heading, type Markup, markup, page, table } from './markup.js';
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
  /** The message that ended the run early. */
  readonly error: string | null;
  readonly heap: readonly Stretch[];
  readonly search: SearchResult | undefined;
  /** The name of the image. */
  readonly microcode: string;
  readonly debugCommand: DebugCommand;
}

function latencyPanels({ latency, responses }: Measurement): Panel[] {
  const { all, gcOff, gcOn } = latency.events();
  if (all.count === 0) return [];
  const phases = Object.entries({ 'collector off': gcOff, 'collector on': gcOn });
  const curves = [
    ...phases,
    ['all events', all] as const,
    ...(responses ? [["handler's response", responses.events()] as const] : []),
  ];
  return [
    distributionPanel(phases.map(([name, samples]) => ({ name, points: samples.buckets() }))),
    percentilePanel(
      'Percentiles of wake-up latency',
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
  const titles = ['raised at cycle', 'cycles', ...names, 'collector', 'the section'];
  return [
    heading('The slowest wake-ups'),
    table([titles, ...rows], [titles.length - 2, titles.length - 1]),
    markup`<p>To stop at the first of them:</p>`,
    block([debugCommand(worst[0].raisedAt)]),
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
  return figureFile(panelsOf(run).slice(0, 2));
}

export function runPage(run: Run): string {
  const { results, error, search, microcode, debugCommand } = run;
  const forms = results.forms.map(({ form, value }) => `${form} → ${value ?? 'not finished'}`);
  const [searchTitle, searchLines] = search ? searchSection(search, debugCommand) : [];
  return page(`A run on ${microcode}`, [
    block([
      ...forms,
      ...describeWork(results),
      ...describePauses(results),
      ...(results.heap ? describeHeap(results.heap) : []),
    ]),
    error === null
      ? []
      : [markup`<p>The run ended early. The figures go as far as it came.</p>`, block([error])],
    heading('Wake-up latency'),
    table(eventsTable(results), [0, 6]),
    describeLosses(results).map((line) => markup`<p>${line}</p>\n`),
    heading('Plots'),
    figures(panelsOf(run)),
    heading(SAMPLES_TITLE),
    table(statisticsTable(results), [0, 7]),
    worstSamples(run),
    searchTitle && searchLines ? [heading(searchTitle), block(searchLines)] : [],
  ]);
}
