/** A comparison as a page, and its plots alone. */

import { byWorkload, comparisonTable, failuresOf, nameOf, notesOf } from '../compare/report.js';
import type { Row } from '../compare/trial.js';
import { figureFile, figures, type Panel } from './figure.js';
import { block, markup, page, table, words } from './markup.js';
import { percentilePanel, type Series, utilisationPanel } from './panels.js';

/** A failed trial keeps its colour and its place in the legend, and has no line. */
function panelsOf(rows: readonly Row[], suffix = ''): Panel[] {
  const series = <Point>(read: (row: Row) => readonly Point[] | undefined): Series<Point>[] =>
    rows.map((row) => ({ name: nameOf(row), points: (row.error === null && read(row)) || [] }));
  const wakeUps = series((row) => row.eventPercentiles ?? row.percentiles);
  const responses = series((row) => row.responsePercentiles);
  const hasResponses = responses.some(({ points }) => points.length > 0);
  return [
    percentilePanel(`Wake-up latency${suffix}`, wakeUps),
    ...(hasResponses ? [percentilePanel(`Response time${suffix}`, responses)] : []),
    utilisationPanel(
      `Minimum mutator utilisation${suffix}`,
      series((row) => row.utilisation),
    ),
  ];
}

export function comparisonFigure(rows: readonly Row[]): string {
  return figureFile(byWorkload(rows).flatMap(([form, group]) => panelsOf(group, ` in ${form}`)));
}

export function comparisonPage(rows: readonly Row[]): string {
  const sections = byWorkload(rows).map(([form, group]) => [
    markup`<h2><code>${words(form)}</code></h2>\n`,
    table(comparisonTable(group), [0]),
    group.some(({ error }) => error === null) ? figures(panelsOf(group)) : [],
    failuresOf(group).map((failure) => block([failure])),
  ]);
  return page('A comparison', [markup`<p>${notesOf(rows).join(' ')}</p>\n`, sections]);
}
