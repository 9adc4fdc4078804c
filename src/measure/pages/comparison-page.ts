/** A comparison as a page, and its plots alone. */

import { byWorkload, comparisonTable, failuresOf, labelOf, NOTES } from '../compare/report.js';
import type { Row } from '../compare/trial.js';
import { figure, type Panel } from './figure.js';
import { markup, page, table } from './markup.js';
import { percentilePanel, utilisationPanel } from './panels.js';

function panelsOf(form: string, rows: readonly Row[]): Panel[] {
  return [
    percentilePanel(
      `Wake-ups during ${form}`,
      rows.map((row) => ({ name: labelOf(row), points: row.percentiles })),
    ),
    utilisationPanel(
      'Minimum mutator utilisation',
      rows.map((row) => ({ name: labelOf(row), points: row.utilisation })),
    ),
  ];
}

export function comparisonFigure(rows: readonly Row[]): string {
  return figure(byWorkload(rows).flatMap(([form, group]) => panelsOf(form, group))).text;
}

export function comparisonPage(rows: readonly Row[]): string {
  const sections = byWorkload(rows).map(([form, group]) => [
    markup`<h2><code>${form}</code></h2>\n`,
    table(comparisonTable(group), [0]),
    failuresOf(group).map((failure) => markup`<pre>${failure}</pre>\n`),
    markup`<p>${figure(panelsOf(form, group))}</p>\n`,
  ]);
  return page('A comparison', [markup`<p>${NOTES.join(' ')}</p>\n`, sections]);
}
