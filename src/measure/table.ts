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

/** The first row is the heading. */
export function markdownTable(rows: readonly string[][], leftColumns: readonly number[]): string {
  const [heading, ...body] = rows.map((row) => row.map((cell) => cell.replaceAll('|', '\\|')));
  const rule = heading.map((_, column) => (leftColumns.includes(column) ? '---' : '--:'));
  return [heading, rule, ...body].map((row) => `| ${row.join(' | ')} |\n`).join('');
}

/** As RFC 4180 has it, but with plain line feeds. */
export function csvTable(rows: ReadonlyArray<ReadonlyArray<string | number | null>>): string {
  const field = (cell: string | number | null): string => {
    const text = String(cell ?? '');
    return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map((row) => `${row.map(field).join(',')}\n`).join('');
}
