/** The texts of Lisp and of microcode, as an editor finds them: by path, or else by asking. */

import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Image, SourceFile } from '../../image/image.js';
import { findSource, MICROCODE_FOLDER } from '../../image/shipped.js';
import { attempt, truePath } from '../../sexp/paths.js';
import { readSourceFile } from '../../sexp/source-text.js';
import { CommandError } from '../errors.js';
import type { SourceText } from '../source/texts.js';

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => attempt(() => truePath(resolve(path))) ?? path);
  return first === second;
}

export class Sources {
  /** What `--microcode` was given. Its sources are looked for beside it. */
  microcode = '.';

  private client: DebugProtocol.InitializeRequestArguments | undefined;
  private readonly texts: string[] = [];
  private readonly microPaths = new WeakMap<SourceFile, string | undefined>();

  meet(client: DebugProtocol.InitializeRequestArguments): void {
    this.client = client;
  }

  /** What to add to our number of a line to get the editor's. */
  get lineShift(): number {
    return this.client?.linesStartAt1 === false ? -1 : 0;
  }

  position(line: number, column: number): { line: number; column: number } {
    const columnShift = this.client?.columnsStartAt1 === false ? -1 : 0;
    return { line: line + this.lineShift, column: Math.max(1, column) + columnShift };
  }

  pathOf({ path, name }: DebugProtocol.Source): string {
    return path?.startsWith('file:') ? fileURLToPath(path) : (path ?? name ?? '');
  }

  ofLisp({ name, isFile, lines }: SourceText): DebugProtocol.Source {
    if (isFile) return this.atPath(findSource(name, 'examples').path);
    return this.byReference(name, lines.join('\n'));
  }

  ofMicrocode(file: SourceFile): DebugProtocol.Source {
    const path = this.microPath(file);
    return path === undefined ? this.byReference(file.name, file.text) : this.atPath(path);
  }

  /** The name by which `break` knows a file; nothing if it is not one of the microcode's. */
  microName({ sources }: Image, path: string): string | undefined {
    const namesakes = sources.filter(({ name }) => basename(name) === basename(path));
    const exact = namesakes.find((file) => isSameFile(this.microPath(file) ?? '', path));
    return (exact ?? namesakes.find(({ name }) => `/${path}`.endsWith(`/${name}`)))?.name;
  }

  /** Likewise, among the files that the program was given. */
  lispName(given: readonly SourceText[], path: string): string {
    const isIt = ({ name }: SourceText): boolean =>
      isSameFile(findSource(name, 'examples').path, path);
    return given.find(isIt)?.name ?? path;
  }

  textOf(reference: number): string {
    const text = this.texts[reference - 1];
    if (text === undefined) throw new CommandError(`there is no source ${reference}`);
    return text;
  }

  /** Only a file that still has the text that was assembled will do. */
  private microPath(file: SourceFile): string | undefined {
    if (!this.microPaths.has(file)) {
      const paths = [dirname(this.microcode), MICROCODE_FOLDER].map((each) =>
        resolve(each, file.name),
      );
      const isCurrent = (path: string): boolean =>
        attempt(() => readSourceFile(path)) === file.text;
      this.microPaths.set(file, paths.find(isCurrent));
    }
    return this.microPaths.get(file);
  }

  private atPath(path: string): DebugProtocol.Source {
    const isUri = this.client?.pathFormat === 'uri';
    return { name: basename(path), path: isUri ? pathToFileURL(path).href : resolve(path) };
  }

  private byReference(name: string, text: string): DebugProtocol.Source {
    return { name, sourceReference: this.texts.indexOf(text) + 1 || this.texts.push(text) };
  }
}
