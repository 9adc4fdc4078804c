/** `silent examples`: lists the shipped examples, prints them or copies them. */

import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../host/errors.js';
import { EXAMPLES_FOLDER } from '../image/shipped.js';
import { causeOf, FileError, writeWholeFile } from '../sexp/files.js';

const HELP = `
Other commands find these from any folder, as examples/fibonacci.tao or just as fibonacci.

Examples:
  silent examples
  silent examples fibonacci
  silent examples --copy my-examples`;

function textOf(file: string): string {
  return readFileSync(join(EXAMPLES_FOLDER, file), 'utf8');
}

/** The first sentence of the comment that opens the example. */
function summaryOf(file: string): string {
  const comment = textOf(file).replace(/^;+ */gm, '').replaceAll('\n', ' ');
  return comment.slice(0, comment.indexOf('. ') + 1);
}

function list(files: readonly string[]): string {
  const width = Math.max(...files.map((file) => file.length));
  return files.map((file) => `${file.padEnd(width)}  ${summaryOf(file)}\n`).join('');
}

/** Copies nothing if that would overwrite a file that someone has changed. */
function copy(files: readonly string[], folder: string): string {
  const copies = files.map((file) => ({ path: join(folder, file), text: textOf(file) }));
  let changed: string | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    const existing = copies.filter(({ path }) => existsSync(path));
    changed = existing.find(({ path, text }) => readFileSync(path, 'utf8') !== text)?.path;
  } catch (error) {
    throw new FileError(folder, `cannot take the examples: ${causeOf(error)}`);
  }
  if (changed) throw new FileError(changed, 'differs from the example, so nothing was copied');
  for (const { path, text } of copies) writeWholeFile(path, text);
  return copies.map(({ path }) => `${path}\n`).join('');
}

function examples(names: readonly string[], options: { readonly copy?: string }): void {
  const all = readdirSync(EXAMPLES_FOLDER).sort();
  const chosen = names.map((name) => {
    const file = all.find((each) => [each, parse(each).name, `examples/${each}`].includes(name));
    if (!file) throw new UsageError(`there is no example ${name}; silent examples lists them`);
    return file;
  });
  const files = chosen.length > 0 ? chosen : all;
  if (options.copy !== undefined) process.stdout.write(copy(files, options.copy));
  else process.stdout.write(chosen.length > 0 ? files.map(textOf).join('\n') : list(files));
}

export function register(program: Command): void {
  program
    .command('examples')
    .description('list the shipped examples, print them or copy them')
    .argument('[name...]', 'the examples to print or copy')
    .option('--copy <folder>', 'copy them, or all, into this folder')
    .addHelpText('after', HELP)
    .action(examples);
}
