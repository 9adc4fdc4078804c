import type { Datum } from './datum.js';

export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** One line of text that reads back as the same datum. */
export function print(datum: Datum): string {
  switch (datum.kind) {
    case 'symbol':
      return datum.name;
    case 'number':
      return String(datum.value);
    case 'string':
      return quoted(datum.value);
    case 'list':
      return `(${datum.items.map(print).join(' ')})`;
  }
}
