/** `silent asm`: from microcode source to an image. */

import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { AssemblyError } from '../assembler/diagnostics.js';
import type { Image } from '../image/image.js';
import { DEFAULT_ROM_PATH, findSource } from '../image/shipped.js';
import type { Position } from '../sexp/datum.js';
import { FileError, writeWholeFile } from '../sexp/files.js';
import { releaseOutput } from '../sexp/ledger.js';
import { attempt } from '../sexp/paths.js';
import { parseInteger } from '../sexp/reader.js';
import { SourceError } from '../sexp/source-error.js';
import { readSourceFile } from '../sexp/source-text.js';
import { encodingOption } from './options.js';
import { checkOutputs } from './outputs.js';

type Defines = Readonly<Record<string, number>>;

interface AsmOptions {
  readonly output: string;
  readonly define?: Defines;
  readonly listing?: string;
  readonly encoding?: string;
  /** False with `--no-rom`. */
  readonly rom?: string | false;
}

const EXAMPLES = `
Examples:
  silent asm tight -o padded.img -D cons-padding=10
  silent asm examples/bare.mc -o bare.img --no-rom --listing bare.lst`;

function addDefine(text: string, earlier: Defines = {}): Defines {
  const [, name, written = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  const value = parseInteger(written);
  if (value === undefined || !Number.isSafeInteger(value)) {
    throw new InvalidArgumentError('Expected NAME=VALUE, where VALUE is an integer.');
  }
  return { ...earlier, [name]: value };
}

async function addRom(image: Image, given: string | undefined): Promise<Image> {
  const { loadRom, withRom } = await import('../image/rom-file.js');
  const path = given ?? DEFAULT_ROM_PATH;
  if (!given && !existsSync(path)) {
    throw new FileError(path, 'the boot ROM is not built; run npm run build, or give --no-rom');
  }
  try {
    return withRom(image, loadRom(path), path);
  } catch (error) {
    if (!given && error instanceof FileError) {
      error.message += '\nName another ROM with --rom, or leave it out with --no-rom.';
    }
    throw error;
  }
}

/** If the source has errors, the listing shows them. */
async function assembleOrList(
  path: string,
  { output, listing, define, encoding }: AsmOptions,
): Promise<Image> {
  const { assembleFile } = await import('../assembler/assemble.js');
  const { failedListingOf } = await import('../assembler/listing.js');
  const placed = new Map<number, Position>();
  try {
    return assembleFile(path, {
      defines: define,
      encoding,
      onPlaced: (...place) => placed.set(...place),
    });
  } catch (error) {
    if (!listing || !(error instanceof SourceError)) throw error;
    const errors = error instanceof AssemblyError ? error.errors : [error];
    const textOf = (file: string): string => attempt(() => readSourceFile(file, encoding)) ?? '';
    try {
      checkOutputs([output, listing]);
      writeWholeFile(listing, failedListingOf(errors, placed, textOf));
    } catch (refusal) {
      if (!(refusal instanceof FileError)) throw refusal;
      error.message += `\n${refusal.message}`;
    }
    throw error;
  }
}

async function assemble(nameOrFile: string, options: AsmOptions): Promise<void> {
  const { output, listing, rom } = options;
  const source = findSource(nameOrFile, 'microcode').path;
  const { listingOf } = await import('../assembler/listing.js');
  const { saveImage } = await import('../image/image-file.js');
  const bare = await assembleOrList(source, options);
  const image = rom === false ? bare : await addRom(bare, rom);
  checkOutputs([output, listing || undefined]);
  saveImage(output, image);
  if (listing) writeWholeFile(listing, listingOf(bare));
  for (const path of [output, listing ?? '']) releaseOutput(path);
}

export function register(program: Command): void {
  program
    .command('asm')
    .description('assemble microcode into an image')
    .argument('<source>', 'a microcode file, or the name of a shipped image')
    .requiredOption('-o, --output <image>', 'the image to write')
    .option('-D, --define <name=value>', 'set an option of the source; may be repeated', addDefine)
    .option('--listing <file>', 'also write the address, bits and source of each microinstruction')
    .option('--rom <file>', 'the boot ROM to include, in place of the shipped one')
    .option('--no-rom', 'include no boot ROM')
    .addOption(encodingOption())
    .addHelpText('after', EXAMPLES)
    .action(assemble);
}
