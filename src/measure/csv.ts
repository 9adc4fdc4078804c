/** CSV as RFC 4180 has it, but with plain line feeds, and safe to open in a spreadsheet. */

type Cell = string | number | null;

const PLAIN_NUMBER = /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i;
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Truth values, error values, and an accountant's negative number, which is also a list. */
const OTHER_VALUE =
  /^\s*(true|false|#n\/a|#[\w/]+[!?]|\(\s*\p{Sc}?[\d.,]+(e[+-]?\d+)?%?\s*\))\s*$/iu;
const WORDS_OF_DATES = new RegExp(
  'jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t(ember)?)?|' +
    'oct(ober)?|nov(ember)?|dec(ember)?|(?<=\\d ?)([ap]m?|[tze])',
  'gi',
);
const FIGURES_AND_SIGNS = /^[\d\s.,:/%+\-\p{Sc}]*$/u;

/** Such as 1/2, 3-4, 12:30, MAR1, 50% or $5. */
function looksLikeDateOrAmount(text: string): boolean {
  return /\d/.test(text) && FIGURES_AND_SIGNS.test(text.replace(WORDS_OF_DATES, ''));
}

function wouldBeConverted(text: string): boolean {
  if (PLAIN_NUMBER.test(text)) return false;
  return FORMULA.test(text) || OTHER_VALUE.test(text) || looksLikeDateOrAmount(text);
}

/** An apostrophe in front keeps text text. Some spreadsheets also split at semicolons and tabs. */
function fieldOf(cell: Cell): string {
  const plain = String(cell ?? '');
  const text = wouldBeConverted(plain) ? `'${plain}` : plain;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvTable(rows: ReadonlyArray<readonly Cell[]>): string {
  return rows.map((row) => `${row.map(fieldOf).join(',')}\n`).join('');
}
