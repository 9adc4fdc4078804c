/** The listing: each microinstruction's address and bits beside the line that made it. */

import type { Image } from '../image/image.js';
import { sourceLineAt } from '../image/source-map.js';
import { MICROINSTRUCTION_BYTES } from '../machine/fields.js';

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
