/** Breakpoints on the lines of Lisp files. */

import type { Session } from '../../host/session.js';
import { codeName } from '../../inspect/atoms.js';
import { CodeView } from '../../inspect/byte-code.js';
import { linesOfCode } from '../../inspect/code-lines.js';
import { allCodeMaps, type CodeMap, type Run } from '../../inspect/code-map.js';
import { CommandError } from '../errors.js';
import type { Scope } from '../expressions/names.js';
import { hasSourceMaps, needSourceMaps } from '../source/frames.js';
import {
  givenFiles,
  isSameFile,
  loadedText,
  operatorAt,
  type SourceText,
  textOf,
} from '../source/texts.js';
import type { Location } from './locations.js';
import { atSites } from './sites.js';

const LISP_FILE = /\.(tao|lisp|lsp|cl)$/i;
/** A breakpoint on such a form is meant for what it defines. */
const DEFINER = /^def(un|macro|method|generic|struct|class|setf|type|ine-.*)$/;
const TOP_LEVEL_FORM = 'a form';

/** By its path or the end of that. Nothing if the name may be one of the microcode's. */
export function findLispFile(session: Session, file: string): SourceText | undefined {
  if (!hasSourceMaps(session) && !LISP_FILE.test(file)) return undefined;
  needSourceMaps(session);
  const loaded = allCodeMaps(session.view).flatMap(({ origin }) =>
    origin?.kind === 'loaded' ? loadedText(session, origin.name) : [],
  );
  const known = [...givenFiles(session), ...loaded];
  const exact = known.findLast(({ name }) => isSameFile(name, file));
  const fitting = exact ? [exact] : known.filter(({ name }) => name.endsWith(`/${file}`));
  const names = [...new Set(fitting.map(({ name }) => name))];
  if (names.length > 1) throw new CommandError(`${file} could be ${names.join(' or ')}`);
  if (fitting.length > 0 || !LISP_FILE.test(file)) return fitting.at(-1);
  const loadable = loadedText(session, file);
  if (loadable.lines.length > 0) return loadable;
  throw new CommandError(`the program has no source file ${file}, and can load none of that name`);
}

/** A line with no code stands for the next that has some, which only the compiler can tell. */
class LineSearch {
  /** The first with code that has been seen so far. */
  line = Infinity;

  constructor(
    private readonly session: Session,
    readonly source: SourceText,
    private readonly wanted: number,
  ) {}

  isInFile({ origin }: CodeMap): boolean {
    const text = origin && textOf(this.session, origin);
    return text?.isFile === true && isSameFile(text.name, this.source.name);
  }

  sitesOf(map: CodeMap): number[] {
    if (!this.isInFile(map)) return [];
    const { view } = this.session;
    const isForm = codeName(view, map.code) === TOP_LEVEL_FORM;
    const counts = (run: Run): boolean =>
      !isForm || !DEFINER.test(operatorAt({ source: this.source, ...run }) ?? '');
    const code = linesOfCode(view, map.code);
    const lines = code?.lines.filter((line) => line >= this.wanted && line <= this.line) ?? [];
    for (const line of lines.sort((a, b) => a - b)) {
      const sites = code?.entries((run) => run.line === line && counts(run)) ?? [];
      if (sites.length === 0) continue;
      this.line = line;
      return sites;
    }
    return [];
  }
}

function isStillToLoad({ waitingJobs, ports: { channel } }: Session, file: string): boolean {
  const jobs = [
    ...waitingJobs,
    ...(channel.isBusy && channel.exchange ? [channel.exchange.job] : []),
  ];
  return jobs.some(({ kind, name }) => kind === 'load' && name === file);
}

function scopeOf({ view }: Session, owners: readonly CodeMap[]): Scope {
  const names = owners.flatMap(({ code, variables }) => [
    ...new CodeView(view, code).parameters(),
    ...variables.map(({ name }) => name),
  ]);
  return { locals: owners.length > 0 ? names : 'unknown', prefersLocals: true };
}

export function onLine(session: Session, source: SourceText, wanted: number): Location {
  const { view } = session;
  const { name, lines } = source;
  const search = new LineSearch(session, source, wanted);
  const maps = allCodeMaps(view).filter((map) => search.isInFile(map));
  for (const map of maps) search.sitesOf(map);
  const owners = maps.filter((map) => search.sitesOf(map).length > 0);
  const hasText = wanted > 0 && lines.slice(wanted - 1).some((text) => /^\s*[^\s;]/.test(text));
  const isLoaded = maps.length > 0 && !isStillToLoad(session, name);
  if (owners.length === 0 && (isLoaded || !hasText)) {
    throw new CommandError(`${name} has no code from line ${wanted} on`);
  }
  const names = [...new Set(owners.map(({ code }) => codeName(view, code)))];
  const hasRun = isLoaded && names.every((each) => each === TOP_LEVEL_FORM);
  const where = hasRun
    ? ', in a top-level form that has run; only reverse-continue or run comes there'
    : names.length > 0 && `, in ${names.join(' and ')}`;
  const sourceLine = (): { file: string; line: number; isPending: boolean } => {
    const isPending = search.line === Infinity;
    return { file: name, line: isPending ? wanted : search.line, isPending };
  };
  return {
    get description() {
      const { line, isPending } = sourceLine();
      return `at ${name}:${line}${isPending ? ', once it is loaded' : where || ''}`;
    },
    sourceLine,
    scope: scopeOf(session, owners),
    trigger: (guard) => atSites((map) => search.sitesOf(map), guard),
  };
}

/** `FILE:LINE`, if the file is one of Lisp. */
export function lispLineOf(
  session: Session,
  text: string,
): { source: SourceText; line: number } | undefined {
  const [, file, line] = /^(.+):(\d+)$/.exec(text) ?? [];
  const source = file && findLispFile(session, file.replace(/^(["'])(.+)\1$/, '$2'));
  return source ? { source, line: Number(line) } : undefined;
}
