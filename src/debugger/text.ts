/** Lines of text with styles, which the screen turns into colours and a script leaves out. */

export type Style =
  | 'dim'
  | 'strong'
  | 'name'
  | 'selected'
  | 'changed'
  | 'error'
  | 'notice'
  | 'marked'
  | 'live'
  | 'garbage'
  /** A number picks one of several colours that only tell things apart. */
  | number;

export interface Span {
  readonly text: string;
  readonly style: Style | undefined;
}

export type Line = ReadonlyArray<Span | string>;

export function styled(style: Style | undefined, text: string): Span {
  return { text, style };
}

export function dim(text: string): Span {
  return styled('dim', text);
}

export function spansOf(line: Line): Span[] {
  return line.map((part) => (typeof part === 'string' ? styled(undefined, part) : part));
}

export function plain(line: Line): string {
  return spansOf(line)
    .map((span) => span.text)
    .join('');
}

export function linesOf(text: string, style?: Style): Line[] {
  return text.split('\n').map((line) => [styled(style, line)]);
}

/** Gives a whole line one style. */
export function restyle(line: Line, style: Style): Line {
  return [styled(style, plain(line))];
}

/** Pads or cuts to exactly this many characters. */
export function fit(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, Math.max(0, width - 1))}…` : text.padEnd(width);
}

/** The first of `height` rows out of `count`, such that row `index` is a share of the way down. */
export function windowStart(index: number, count: number, height: number, share = 0.5): number {
  return Math.max(0, Math.min(index - Math.floor(height * share), count - height));
}
