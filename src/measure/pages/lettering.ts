/** Breaks text into lines for SVG, which does not do so itself. */

/** In ems, for the widest of the usual fonts in bold. The first that matches counts. */
const WIDTHS: ReadonlyArray<readonly [RegExp, number]> = [
  [/[ fijlrtI!'(),./:;[\]|-]/, 0.46],
  [/[MWmw@%]|[^\0-\u04ff]/u, 1.1],
  [/[a-z\d]/, 0.71],
];
const OTHER_WIDTH = 0.85;

export function emsOf(text: string): number {
  const widthOf = (character: string): number =>
    WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? OTHER_WIDTH;
  return [...text].reduce((sum, character) => sum + widthOf(character), 0);
}

/** Breaks at spaces, and within a word only if that is longer than a line. What is left over is cut. */
export function wrap(text: string, ems: number, mostLines: number = Infinity): string[] {
  const lines = [''];
  const append = (piece: string, gap: string): void => {
    const last = lines.length - 1;
    if (lines[last] === '') lines[last] = piece;
    else if (emsOf(lines[last] + gap + piece) <= ems) lines[last] += gap + piece;
    else lines.push(piece);
  };
  for (const word of text.trim().split(/\s+/)) {
    const pieces = emsOf(word) <= ems ? [word] : [...word];
    for (const [index, piece] of pieces.entries()) append(piece, index === 0 ? ' ' : '');
    if (lines.length > mostLines)
      return [...lines.slice(0, mostLines - 1), `${lines[mostLines - 1]}…`];
  }
  return lines;
}
