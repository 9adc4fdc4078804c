/** Tables and headed sections of text. */

/** Makes a heading stand out. */
type Emphasis = (text: string) => string;

export type Section = readonly [title: string, lines: readonly string[]];

/** Lines up the cells of rows: to the left in the columns named, otherwise to the right. */
export function align(rows: readonly string[][], leftColumns: readonly number[]): string[] {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    leftColumns.includes(column) ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

export function sectionsText(
  sections: readonly Section[],
  emphasize: Emphasis = (text) => text,
): string {
  return sections
    .map(([title, lines]) => `${[emphasize(title), ...lines].join('\n')}\n`)
    .join('\n');
}
