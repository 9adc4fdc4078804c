/** The commands that show Lisp at its source, and stop at its errors. */

import { codeName } from '../../inspect/atoms.js';
import { CodeMap } from '../../inspect/code-map.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { findFunction, needProcesses } from '../lookup.js';
import { lispLines, variableLines } from '../panels/lisp-source.js';
import { placeName, type SourcePlace, textOf } from '../source/texts.js';
import { microAddresses } from '../stops/locations.js';
import { findLispFile, lispLineOf } from '../stops/source-lines.js';
import { dim } from '../text.js';
import type { Command } from './command.js';

const SOURCE_ROWS = 11;

function placeOfFunction({ session }: Debugger, name: string): SourcePlace | undefined {
  const code = findFunction(session.view, name);
  const map = code === undefined ? undefined : CodeMap.of(session.view, code);
  const [origin, run] = [map?.origin, map?.runAt(0)];
  if (origin && run) return { source: textOf(session, origin), ...run };
  if (code === undefined) return undefined;
  throw new CommandError(`${codeName(session.view, code)} was not compiled from a file or a form`);
}

/** Nothing if the argument is, as it may always have been, one for the microcode. */
function placeToList(core: Debugger, argument: string): SourcePlace | undefined {
  const { session, selection, lisp } = core;
  if (argument === '') {
    const isInLisp = lisp.isBetweenByteCodes || selection.frame > 0 || core.level === 'lisp';
    return selection.prefersSource && isInLisp ? lisp.sourceFrame?.place : undefined;
  }
  if (/^micro(\s|$)/.test(argument)) return undefined;
  if (argument === 'lisp') {
    const place = lisp.sourceFrame?.place;
    if (!place) throw new CommandError('no call in this process came from a file or a form');
    return place;
  }
  const line = lispLineOf(session, argument);
  if (line && line.line > line.source.lines.length) {
    throw new CommandError(`${line.source.name} has only ${line.source.lines.length} lines`);
  }
  if (line) return { ...line, column: 0 };
  if (!lisp.hasSource || microAddresses(session.image, argument)) return undefined;
  const source = findLispFile(session, argument);
  return source ? { source, line: 1, column: 0 } : placeOfFunction(core, argument);
}

/** Says whether it was Lisp that `list` was asked for. */
export function listLisp(core: Debugger, argument: string): boolean {
  const place = placeToList(core, argument);
  if (!place) return false;
  core.output.print([
    [dim(placeName(place))],
    ...lispLines(core, place.source, place.line, SOURCE_ROWS),
  ]);
  return true;
}

export const LOCALS: Command = {
  name: 'locals',
  summary: 'show the variables of the selected call; also info locals',
  run: ({ session, selection, lisp, output }) => {
    needProcesses(session.view);
    selection.prefersSource = true;
    const lines = variableLines(lisp.locals());
    output.print(lines.length > 0 ? lines : [['No locals.']]);
  },
};
