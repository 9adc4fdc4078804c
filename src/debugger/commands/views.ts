/** The commands that print what the screen's views show. */

import { CodeView } from '../../inspect/byte-code.js';
import { allProcesses, currentProcess, stateName } from '../../inspect/process-table.js';
import { formatCount, formatNumber } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { findFunction, findProcess, needProcesses } from '../lookup.js';
import {
  backtraceHeading,
  folded,
  foldedLine,
  frameLine,
  microBacktrace,
} from '../panels/backtrace.js';
import { byteCodeLines } from '../panels/byte-code.js';
import { heapPanel } from '../panels/heap.js';
import { latencyPanel } from '../panels/latency.js';
import { placeLines } from '../panels/lisp-source.js';
import { processCounts, processHeading, processLine } from '../panels/processes.js';
import { registerGrid, statusLines } from '../panels/registers.js';
import { fieldLines, sourceLines, sourceTitle } from '../panels/source.js';
import { stackMapPanel } from '../panels/stack-map.js';
import { microAddresses } from '../stops/locations.js';
import { dim, type Line } from '../text.js';
import { choiceOf, countOf, numberOf, wordsOf } from './arguments.js';
import type { Command } from './command.js';
import { LOCALS, listLisp } from './source.js';

const ROWS = 40;
const SOURCE_ROWS = 11;
const HEAP_ROWS = 18;

function firstRows<Item>(
  items: Item[],
  isAll: boolean,
  line: (item: Item, index: number) => Line,
): Line[] {
  const shown = isAll ? items : items.slice(0, ROWS);
  const hidden = items.length - shown.length;
  const more =
    hidden > 0 ? [[dim(`… and ${formatNumber(hidden)} more; add "all" to see them`)]] : [];
  return [...shown.map(line), ...more];
}

/** Splits off the word `all`. */
function withAll(argument: string): [rest: string, isAll: boolean] {
  const words = wordsOf(argument);
  return [words.filter((word) => word !== 'all').join(' '), words.includes('all')];
}

function backtrace({ session, selection, output, lisp }: Debugger, argument: string): void {
  const { view } = session;
  const [which, isAll] = withAll(argument);
  if (which !== '' && which !== 'micro')
    selection.choose(findProcess(view, numberOf(which, 'a pid')));
  const { process } = selection;
  const isOwn = which === '' && !currentProcess(view)?.pid;
  if (which === 'micro' || !process || isOwn) output.print(microBacktrace(session));
  if (which === 'micro' || !process) return;
  const rows = isAll ? lisp.frames() : folded(lisp.frames(), selection.frame);
  const lines = firstRows(rows, isAll, (row) => foldedLine(view, row));
  output.print([backtraceHeading(view, process), ...lines]);
}

function selectFrame({ session, selection, output, lisp }: Debugger, index: number): void {
  needProcesses(session.view);
  const frame = lisp.frames(selection.process, index + 1)[index];
  if (!frame) throw new CommandError(`there is no frame ${index}`);
  selection.frame = index;
  output.print([frameLine(session.view, frame), ...placeLines(frame.place)]);
}

/** At the source's level it passes over the system's frames, while there are others to go to. */
function moveFrame(core: Debugger, distance: number): void {
  const { frame, prefersSource } = core.selection;
  const beyond = (prefersSource ? core.lisp.frames() : []).filter(
    ({ index, isSystem }) => !isSystem && Math.sign(index - frame) === Math.sign(distance),
  );
  selectFrame(core, beyond.at(distance > 0 ? distance - 1 : distance)?.index ?? frame + distance);
}

function processes({ session: { view }, output }: Debugger, argument: string): void {
  needProcesses(view);
  const [which, isAll] = withAll(argument);
  const state = which === '' ? undefined : choiceOf(which, ['running', 'ready', 'waiting']);
  const all = allProcesses(view);
  const chosen = state ? all.filter((process) => stateName(process) === state) : all;
  const lines = firstRows(chosen, isAll, (process) => processLine(view, process, output.width));
  output.print([[processCounts(all)], processHeading(output.width), ...lines]);
}

function list(core: Debugger, text: string): void {
  if (listLisp(core, text)) return;
  const argument = text.replace(/^micro(\s+|$)/, '');
  const { image, machine } = core.session;
  const [address] =
    argument === '' ? [machine.nextAddress] : (microAddresses(image, argument) ?? []);
  if (address === undefined) throw new CommandError(`there is no microcode label ${argument}`);
  core.output.print([
    [dim(sourceTitle(image, address))],
    ...sourceLines(core, address, SOURCE_ROWS),
    ...fieldLines(image, address, core.output.width),
  ]);
}

function disassemble({ session: { view }, selection, output }: Debugger, name: string): void {
  needProcesses(view);
  const { call } = selection;
  const address = name === '' ? call?.code.address : findFunction(view, name);
  if (address === undefined) throw new CommandError(`there is no Lisp function ${name || 'here'}`);
  const offset = call?.code.address === address ? call.offset : undefined;
  output.print(byteCodeLines(view, new CodeView(view, address), offset, Infinity));
}

function history({ target: { timeline }, output }: Debugger): void {
  const { horizon, frontier, now } = timeline;
  const { checkpoints, bytes, accesses } = timeline.usage;
  output.print([
    [`History runs from cycle ${horizon} to ${frontier}; this is ${now}.`],
    [
      `${formatCount(checkpoints, 'checkpoint')} in ${formatNumber(bytes / 2 ** 20)} MB, and ` +
        `${formatCount(accesses, 'recorded port access', 'recorded port accesses')}.`,
    ],
  ]);
}

export const VIEWS: readonly Command[] = [
  {
    name: 'backtrace',
    aliases: ['bt', 'where'],
    usage: '[PID | micro] [all]',
    summary: 'show the calls of a process, and select it; or the micro-stack',
    details: ['print, frame, next and finish work on that process until the machine moves.'],
    run: backtrace,
  },
  {
    name: 'frame',
    aliases: ['f'],
    usage: '[N]',
    summary: 'select a call, whose arguments expressions can then name',
    run: (core, text) => selectFrame(core, text ? numberOf(text, 'a frame') : core.selection.frame),
  },
  {
    name: 'up',
    usage: '[N]',
    summary: 'select the caller',
    run: (core, count) => moveFrame(core, countOf(count)),
  },
  {
    name: 'down',
    usage: '[N]',
    summary: 'select the callee',
    run: (core, count) => moveFrame(core, -countOf(count)),
  },
  {
    name: 'processes',
    aliases: ['ps', 'threads'],
    usage: '[STATE] [all]',
    summary: 'list the processes, or those running, ready or waiting',
    run: processes,
  },
  {
    name: 'registers',
    summary: 'show the registers, psw, haps and the micro-stack',
    run: (core) => {
      core.output.print([...statusLines(core), ...registerGrid(core, core.output.width, Infinity)]);
    },
  },
  {
    name: 'list',
    aliases: ['l'],
    usage: '[lisp | micro | FUNCTION | LABEL | FILE:LINE]',
    summary: "show Lisp source, or microcode and a microinstruction's fields",
    run: list,
  },
  LOCALS,
  {
    name: 'disassemble',
    usage: '[FUNCTION]',
    summary: 'show the byte code of a Lisp function',
    run: disassemble,
  },
  {
    name: 'stack',
    summary: "map the hardware stack: each block's owner and dirty flags",
    run: (core) =>
      core.output.printView('Stack', () => stackMapPanel(core, core.output.width, Infinity)),
  },
  {
    name: 'heap',
    summary: "show the collector's state, free space and a map of the cells",
    run: (core) =>
      core.output.printView('Heap', () => heapPanel(core, core.output.width, HEAP_ROWS)),
  },
  {
    name: 'latency',
    summary: 'show a histogram of the wake-ups so far',
    run: (core) => core.output.printView('Latency', () => latencyPanel(core, ROWS)),
  },
  {
    name: 'history',
    summary: 'say how far back the machine can go, and at what cost',
    run: history,
  },
];
