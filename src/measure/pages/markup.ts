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

/** The first row is the heading. */
export function table(rows: readonly string[][], leftColumns: readonly number[]): Markup {
  const rowOf = (row: string[], tag: string): Markup => {
    const cells = row.map((cell, column) => {
      const side = leftColumns.includes(column) ? 'left' : 'right';
      return markup`<${tag} class="${side}">${cell}</${tag}>`;
    });
    return markup`<tr>${cells}</tr>\n`;
  };
  const all = rows.map((row, index) => rowOf(row, index === 0 ? 'th' : 'td'));
  return markup`<div class="wide"><table>\n${all}</table></div>\n`;
}

const STYLE = new Markup(`
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1e21; background: white;
  max-width: 1120px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 1.8em; font-size: 1.2em }
svg { max-width: 100%; height: auto }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 0.6em; border-bottom: 1px solid #e3e5e8; vertical-align: top }
.left { text-align: left }
.right { text-align: right }
pre { background: #f4f5f7; padding: 0.7em; white-space: pre-wrap; overflow-wrap: anywhere }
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
<h1>${title}</h1>
${body}
</body>
</html>
`.text;
}
