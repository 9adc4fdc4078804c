/** Draws panels with Observable Plot, and sets them two abreast in one SVG. */

import { type PlotOptions, plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { Markup, markup } from './markup.js';

export interface Panel {
  readonly title: string;
  /** The series, in the order of their colours. */
  readonly legend: readonly string[];
  readonly options: PlotOptions;
}

/** Okabe and Ito's colours, which readers with any colour vision can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000', '#999'];
const WIDTH = 550;
const PLOT_HEIGHT = 290;
const LINE_HEIGHT = 20;
const CHARACTER_WIDTH = 7;
const SWATCH_WIDTH = 30;
const MARGIN = 12;
const COLUMNS = 2;
const LONGEST_TITLE = 68;

export function colourOf(series: number): string {
  return COLOURS[series % COLOURS.length];
}

function drawLegend(names: readonly string[]): { drawing: Markup[]; lines: number } {
  let [x, lines] = [MARGIN, Math.min(1, names.length)];
  const drawing = names.map((name, series) => {
    const width = SWATCH_WIDTH + CHARACTER_WIDTH * name.length;
    if (x > MARGIN && x + width > WIDTH) [x, lines] = [MARGIN, lines + 1];
    const [left, y] = [x, (lines + 1) * LINE_HEIGHT];
    x += width;
    return markup`<rect x="${left}" y="${y - 10}" width="11" height="11" fill="${colourOf(series)}"/>
<text x="${left + 15}" y="${y}">${name}</text>`;
  });
  return { drawing, lines };
}

function drawPlot({ legend, options }: Panel): Markup {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const svg = plot({
    document,
    width: WIDTH,
    height: PLOT_HEIGHT,
    marginLeft: 62,
    marginRight: 30,
    marginTop: 28,
    marginBottom: 40,
    color: { domain: [...legend.keys()], range: legend.map((_, series) => colourOf(series)) },
    ...options,
  });
  svg.querySelector('style')?.remove();
  return new Markup(svg.innerHTML);
}

/** A whole SVG document, which can also stand in a page. Marks name their series by number. */
export function figure(panels: readonly Panel[]): Markup {
  const legends = panels.map(({ legend }) => drawLegend(legend));
  const heads = Array.from({ length: Math.ceil(panels.length / COLUMNS) }, (_, row) => {
    const abreast = legends.slice(row * COLUMNS, (row + 1) * COLUMNS);
    return (1.3 + Math.max(...abreast.map(({ lines }) => lines))) * LINE_HEIGHT;
  });
  const topOf = (row: number): number =>
    heads.slice(0, row).reduce((sum, head) => sum + head + PLOT_HEIGHT + MARGIN, 0);
  const drawings = panels.map((panel, index) => {
    const row = Math.floor(index / COLUMNS);
    const [x, y] = [(index % COLUMNS) * WIDTH, topOf(row)];
    const { title } = panel;
    const shown = title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE - 1)}…` : title;
    return markup`<g transform="translate(${x} ${y})">
<text x="${MARGIN}" y="${LINE_HEIGHT}" font-size="14" font-weight="bold">${shown}</text>
${legends[index].drawing}
<g transform="translate(0 ${heads[row]})" text-anchor="middle" font-size="11">${drawPlot(panel)}</g>
</g>\n`;
  });
  const [width, height] = [COLUMNS * WIDTH, topOf(heads.length)];
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"
 viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="12"
 color="#1c1e21" fill="currentColor" role="img">
<title>${panels.map(({ title }) => title).join('; ')}</title>
<rect width="100%" height="100%" fill="white"/>
${drawings}</svg>\n`;
}
