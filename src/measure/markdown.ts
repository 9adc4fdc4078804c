/** Markdown in which a program's text, or a file's name, shows as it is. */

const LINE_BREAK = /\r\n|[\r\n]/g;

function escapeCell(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$]/g, '\\$&').replace(LINE_BREAK, '<br>');
}

/** A code span, or a block if the text has several lines. The fence outdoes any backquotes inside. */
export function markdownCode(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  if (text.trim() === '' || text.search(LINE_BREAK) >= 0) {
    const fence = '`'.repeat(Math.max(3, longest + 1));
    return `${fence}\n${text}\n${fence}`;
  }
  const fence = '`'.repeat(longest + 1);
  // A reader takes one space from each end.
  const padding = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return fence + padding + text + padding + fence;
}

/** The first row is the heading. */
export function markdownTable(rows: readonly string[][], leftColumns: readonly number[]): string {
  const [heading, ...body] = rows.map((row) => row.map(escapeCell));
  const rule = heading.map((_, column) => (leftColumns.includes(column) ? '---' : '--:'));
  return [heading, rule, ...body].map((row) => `| ${row.join(' | ')} |\n`).join('');
}
