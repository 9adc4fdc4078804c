/** How each series of a plot is drawn. No two look alike. */

/** Okabe and Ito's colours, which readers with any colour vision can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000', '#999'];
const DASHES = ['7 4', '2 3', '10 3 2 3'];
/** Steps of this angle never come back to a hue, and keep far from the last few. */
const GOLDEN_ANGLE = 137.508;
const FIRST_HUE = 275;
const LIGHTNESSES = [42, 28, 55];

export function colourOf(series: number): string {
  const further = series - COLOURS.length;
  if (further < 0) return COLOURS[series];
  const hue = (FIRST_HUE + further * GOLDEN_ANGLE) % 360;
  return `hsl(${hue.toFixed(1)}, 75%, ${LIGHTNESSES[further % LIGHTNESSES.length]}%)`;
}

/** Colour alone does not tell many lines apart, so those past the first eight are dashed. */
export function dashesOf(series: number): string {
  const round = Math.floor(series / COLOURS.length);
  return round === 0 ? 'none' : DASHES[(round - 1) % DASHES.length];
}
