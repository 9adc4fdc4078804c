/** Draws panels with Observable Plot. Each is narrow enough to be read on a phone. */

import { type PlotOptions, plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { emsOf, wrap } from './lettering.js';
import { Markup, markup } from './markup.js';
import { colourOf, dashesOf } from './palette.js';

export interface Panel {
  readonly title: string;
  /** The series, in the order of their colours. Marks name their series by number. */
  readonly legend: readonly string[];
  readonly options: PlotOptions;
}

interface Drawing {
  readonly parts: readonly Markup[];
  readonly height: number;
}

const WIDTH = 400;
const PLOT_HEIGHT = 270;
const LINE_HEIGHT = 17;
const FONT_SIZE = 12;
const TITLE_SIZE = 14;
const MOST_TITLE_LINES = 3;
const SWATCH_WIDTH = 22;
const MARGIN = 6;
/** An SVG file is shown this much larger where there is room. */
const FILE_SCALE = 1.3;

function drawTitle(title: string): Drawing {
  const lines = wrap(title, (WIDTH - 2 * MARGIN) / TITLE_SIZE - emsOf('…'), MOST_TITLE_LINES);
  const parts = lines.map(
    (line, index) =>
      markup`<text x="${MARGIN}" y="${(index + 1) * LINE_HEIGHT}" font-size="${TITLE_SIZE}" font-weight="bold">${line}</text>\n`,
  );
  return { parts, height: lines.length * LINE_HEIGHT + MARGIN };
}

function drawLegend(names: readonly string[]): Drawing {
  const indent = SWATCH_WIDTH + MARGIN;
  let [x, height] = [WIDTH, 0];
  const parts = names.flatMap((name, series) => {
    const lines = wrap(name, (WIDTH - 2 * MARGIN - indent) / FONT_SIZE);
    const width = lines.length > 1 ? WIDTH : indent + Math.ceil(FONT_SIZE * emsOf(name));
    if (x + width > WIDTH) [x, height] = [MARGIN, height + LINE_HEIGHT];
    const [left, y] = [x, height - MARGIN];
    x += width + MARGIN;
    height += (lines.length - 1) * LINE_HEIGHT;
    const stroke = markup`stroke="${colourOf(series)}" stroke-width="4" stroke-dasharray="${dashesOf(series)}"`;
    return [
      markup`<path d="M${left} ${y - 4}h${SWATCH_WIDTH}" ${stroke}/>\n`,
      ...lines.map(
        (line, index) =>
          markup`<text x="${left + indent}" y="${y + index * LINE_HEIGHT}">${line}</text>\n`,
      ),
    ];
  });
  return { parts, height: height + 2 * MARGIN };
}

function drawPlot({ legend, options }: Panel): Drawing {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const svg = plot({
    document,
    width: WIDTH,
    height: PLOT_HEIGHT,
    marginLeft: 58,
    marginRight: 28,
    marginTop: 30,
    marginBottom: 42,
    color: { domain: [...legend.keys()], range: legend.map((_, series) => colourOf(series)) },
    ...options,
  });
  svg.querySelector('style')?.remove();
  const parts = [markup`<g text-anchor="middle">${new Markup(svg.innerHTML)}</g>\n`];
  return { parts, height: PLOT_HEIGHT + MARGIN };
}

function svgOf(panels: readonly Panel[], scale: number): Markup {
  const drawings = panels.flatMap((panel) => [
    drawTitle(panel.title),
    drawPlot(panel),
    drawLegend(panel.legend),
  ]);
  let height = 0;
  const groups = drawings.map((drawing) => {
    const group = markup`<g transform="translate(0 ${height})">${drawing.parts}</g>\n`;
    height += drawing.height;
    return group;
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${Math.round(scale * WIDTH)}" height="${Math.round(scale * height)}"
 viewBox="0 0 ${WIDTH} ${height}" style="max-width: 100%; height: auto" role="img"
 font-family="system-ui, sans-serif" font-size="${FONT_SIZE}" color="#1c1e21" fill="currentColor">
<title>${panels.map(({ title }) => title).join('; ')}</title>
<rect width="100%" height="100%" fill="white"/>
${groups}</svg>\n`;
}

/** A whole SVG document, with one panel under another. */
export function figureFile(panels: readonly Panel[]): string {
  return svgOf(panels, FILE_SCALE).text;
}

/** For a page, which sets as many abreast as fit. */
export function figures(panels: readonly Panel[]): Markup {
  return markup`<div class="plots">\n${panels.map((panel) => svgOf([panel], 1))}</div>\n`;
}
