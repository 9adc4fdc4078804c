import type { Datum } from './datum.js';

/** One line of text that reads back as the same datum. */
export function print(datum: Datum): string {
  switch (datum.kind) {
    case 'symbol':
      return datum.name;
    case 'number':
      return String(datum.value);
    case 'string':
      return `"${datum.value.replace(/["\\]/g, '\\$&')}"`;
    case 'list':
      return `(${datum.items.map(print).join(' ')})`;
  }
}
