/** Cuts a stream of bytes into lines as it arrives, so that each can be decoded and used at once. */

import { FileError } from '../sexp/files.js';
import { MAX_SOURCE_BYTES } from '../sexp/source-text.js';

export const STANDARD_INPUT = 'standard input';

const LINE_FEED = 0x0a;

/** Gives the whole lines of each piece, and last what is left. UTF-16 is left whole. */
export async function* linesOf(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  let unfinished: Buffer[] = [];
  let length = 0;
  let isWide: boolean | undefined;
  for await (let piece of stream) {
    isWide ??= piece[0] >= 0xfe || piece.subarray(0, 2).includes(0);
    const lines: Buffer[] = [];
    for (let end = piece.indexOf(LINE_FEED); end >= 0 && !isWide; end = piece.indexOf(LINE_FEED)) {
      lines.push(Buffer.concat([...unfinished, piece.subarray(0, end + 1)]));
      piece = piece.subarray(end + 1);
      unfinished = [];
      length = 0;
    }
    unfinished.push(piece);
    length += piece.length;
    if (length > MAX_SOURCE_BYTES) {
      throw new FileError(STANDARD_INPUT, `a line is longer than ${MAX_SOURCE_BYTES / 2 ** 20} MB`);
    }
    if (lines.length > 0) yield lines;
  }
  yield [Buffer.concat(unfinished)];
}
