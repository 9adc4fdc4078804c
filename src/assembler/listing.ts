/** The listing: each microinstruction's address and bits beside the line that made it. */

import type { Image } from '../image/image.js';
import { sourceLineAt } from '../image/source-map.js';
import { MICROINSTRUCTION_BYTES } from '../machine/fields.js';
import type { Position } from '../sexp/datum.js';
import type { SourceError } from '../sexp/source-error.js';

const ADDRESS_WIDTH = 6;
const POSITION_WIDTH = 32;

export function listingOf(image: Image): string {
  const words = Buffer.from(image.store.words);
  const headings = new Map<number, string>();
  for (const [name, address] of Object.entries(image.symbols.labels)) {
    headings.set(address, `${headings.get(address) ?? ''}${name}\n`);
  }
  const lines = image.positions.map((_, address) => {
    const at = address * MICROINSTRUCTION_BYTES;
    const source = sourceLineAt(image, address);
    const columns = [
      String(address).padStart(ADDRESS_WIDTH),
      words.toString('hex', at, at + MICROINSTRUCTION_BYTES),
      `${source?.file}:${source?.line}`.padEnd(POSITION_WIDTH),
      source?.text.trim(),
    ];
    return `${headings.get(address) ?? ''}${columns.join('  ')}\n`;
  });
  return lines.join('');
}

/**
 * For an assembly that failed, when there are no bits yet: each file that has errors, with the
 * addresses that its lines were given, and each error under its line.
 */
export function failedListingOf(
  errors: readonly SourceError[],
  placed: ReadonlyMap<number, Position>,
  textOf: (file: string) => string,
): string {
  const addresses = new Map<string, number>();
  for (const [address, { file, line }] of [...placed].reverse())
    addresses.set(`${file}:${line}`, address);
  const listFile = (file: string): string[] => {
    const own = errors.filter(({ at }) => at.file === file);
    const lines = textOf(file).trimEnd().split('\n');
    const rows = lines.flatMap((text, index) => {
      const address = String(addresses.get(`${file}:${index + 1}`) ?? '').padStart(ADDRESS_WIDTH);
      const below = own.filter(({ at }) => Math.min(at.line, lines.length) === index + 1);
      const row = `${address}  ${String(index + 1).padStart(ADDRESS_WIDTH)}  ${text}`.trimEnd();
      return [row, ...below.map(({ message }) => `error: ${message}`)];
    });
    return [file, ...rows];
  };
  const files = [...new Set(errors.map(({ at }) => at.file))];
  return `${['The assembly failed. The columns are address, line and source.', ...files.flatMap(listFile)].join('\n')}\n`;
}
