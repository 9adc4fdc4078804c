/** HTML and SVG as text. Whatever is put in a template is escaped, unless it is markup already. */

export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | readonly Content[];

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(textOf).join('');
  return String(content)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}

export function markup(fixed: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(fixed.reduce((text, more, index) => text + textOf(contents[index - 1]) + more));
}

/** Text that breaks only at spaces, never at a hyphen or before a unit, unless a word is wider than the page. */
export function words(text: string): Markup {
  const pieces = text.split(/(\s+)(?!\s|(?<=\d )[mµ]?s\b)/);
  return markup`${pieces.map((piece) => (/\S/.test(piece) ? markup`<span>${piece}</span>` : piece))}`;
}

export function heading(text: string): Markup {
  return markup`<h2>${words(text)}</h2>\n`;
}

export function block(lines: readonly string[]): Markup {
  return markup`<pre>${words(lines.join('\n'))}</pre>\n`;
}

/** The first row is the heading. */
export function table(rows: readonly string[][], leftColumns: readonly number[]): Markup {
  const rowOf = (row: string[], tag: string): Markup => {
    const cells = row.map((cell, column) => {
      const side = leftColumns.includes(column) ? 'left' : 'right';
      const isWords = tag === 'th' || side === 'left';
      return markup`<${tag} class="${side}">${isWords ? words(cell) : cell}</${tag}>`;
    });
    return markup`<tr>${cells}</tr>\n`;
  };
  const all = rows.map((row, index) => rowOf(row, index === 0 ? 'th' : 'td'));
  return markup`<div class="wide"><table>\n${all}</table></div>\n`;
}

const STYLE = new Markup(`
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1e21; background: white;
  max-width: 1280px; margin: 2em auto; padding: 0 0.8em }
h1 { font-size: 1.6em }
h2 { margin-top: 1.8em; font-size: 1.2em }
span { display: inline-block; max-width: 100%; vertical-align: top; overflow-wrap: anywhere }
th span, td span { display: inline; white-space: nowrap }
.plots { display: grid; gap: 1em; margin: 1em 0; align-items: start;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 380px), 1fr)) }
.plots svg { width: min(100%, 560px) }
.wide { overflow-x: auto; margin: 1em 0 }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 0.6em; border-bottom: 1px solid #e3e5e8; vertical-align: top }
.left { text-align: left }
.right { text-align: right }
pre { background: #f4f5f7; padding: 0.7em; white-space: pre-wrap; font-size: 13px }
@media (max-width: 600px) { table { font-size: 12px } th, td { padding: 0.2em 0.35em } }
`);

/** It has no script, and loads nothing. */
export function page(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${words(title)}</h1>
${body}
</body>
</html>
`.text;
}
