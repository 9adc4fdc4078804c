/** What the argument of `break` or `watch` stands for. */

import type { Session } from '../../host/session.js';
import type { Image } from '../../image/image.js';
import { routineAt } from '../../image/source-map.js';
import { codeName, symbolNote } from '../../inspect/atoms.js';
import { CodeView, opcodeName } from '../../inspect/byte-code.js';
import { CodeMap } from '../../inspect/code-map.js';
import { collectorPhase } from '../../inspect/heap-map.js';
import { currentProcess } from '../../inspect/process-table.js';
import { Operand } from '../../machine/codes.js';
import type { Guard } from '../../machine/observer.js';
import { cycleOf, durationOf, numberOf } from '../commands/arguments.js';
import { CommandError } from '../errors.js';
import type { Scope } from '../expressions/names.js';
import { findFunction, findSymbol } from '../lookup.js';
import { atSelfCalls, inInlineFunction, isInline, selfCallCaveat } from './hidden-calls.js';
import { lispLineOf, onLine } from './source-lines.js';
import {
  anyOf,
  atAddresses,
  atCalls,
  atChanges,
  atWakeUps,
  type Trigger,
  where,
} from './triggers.js';

export interface Location {
  readonly description: string;
  /** The names that its condition may use, beyond those that mean something everywhere. */
  readonly scope: Scope;
  /** `guard` holds wherever the condition does. */
  trigger(guard: Guard | undefined): Trigger;
  /** Of a breakpoint on a cycle, which needs no trigger. */
  readonly cycle?: number;
  /** Of one in the microcode. */
  readonly addresses?: readonly number[];
  /** Of one in a Lisp file. Until that is loaded, the line is the one that was asked for. */
  readonly sourceLine?: () => { file: string; line: number; isPending: boolean };
}

function inMicrocode(image: Image, addresses: readonly number[]): Location {
  const { source, line } = image.positions[addresses[0]] ?? { source: -1, line: 0 };
  const routine = routineAt(image, addresses[0]);
  const others = addresses.length > 1 ? ` (${addresses.length} places)` : '';
  return {
    description: `at ${image.sources[source]?.name}:${line}, in ${routine?.name}${others}`,
    scope: { routine },
    trigger: (guard) => atAddresses(addresses, guard),
    addresses,
  };
}

/** A line with no microinstruction stands for the next that has some. A macro counts once. */
function addressesOfLine({ sources, positions }: Image, file: string, line: number): number[] {
  const fitting = sources.filter(({ name }) => name === file || name.endsWith(`/${file}`));
  if (fitting.length === 0) throw new CommandError(`the image has no source file ${file}`);
  if (fitting.length > 1) {
    throw new CommandError(`${file} could be ${fitting.map(({ name }) => name).join(' or ')}`);
  }
  const source = sources.indexOf(fitting[0]);
  const later = positions.filter((each) => each.source === source && each.line >= line);
  if (later.length === 0) throw new CommandError(`${file} has no microcode from line ${line} on`);
  const first = later.reduce((least, each) => Math.min(least, each.line), Infinity);
  const isOnLine = (address: number): boolean =>
    positions[address]?.source === source && positions[address].line === first;
  return positions.flatMap((_, address) =>
    isOnLine(address) && !isOnLine(address - 1) ? address : [],
  );
}

/** A label, a probe, an address, or a file and a line. */
export function microAddresses(image: Image, text: string): readonly number[] | undefined {
  const { labels, probes } = image.symbols;
  if (Object.hasOwn(labels, text)) return [labels[text]];
  if (Object.hasOwn(probes, text) && probes[text].length > 0) return probes[text];
  if (/^\d+$/.test(text)) return image.positions[Number(text)] ? [Number(text)] : undefined;
  const [, file, line] = /^(.+):(\d+)$/.exec(text) ?? [];
  return file === undefined ? undefined : addressesOfLine(image, file, Number(line));
}

/** The guards of a function's breakpoint let every other call run at full speed. */
function inFunction(session: Session, code: number): Location {
  const { view } = session;
  const name = codeName(view, code);
  const [fn, offset] = [view.layout.register('fn'), view.layout.constant('code.name')];
  const symbol = view.data(code + offset);
  const definition = new CodeView(view, code);
  const namesakes: Guard = [
    { operand: fn, offset, least: symbol, most: symbol },
    { operand: fn, least: code + 1, most: code - 1 },
  ];
  const isThis = (): boolean => view.register('fn').data === code;
  return {
    description: `in the function ${name}${selfCallCaveat(session, code)}`,
    scope: {
      locals: CodeMap.of(view, code)?.variables.flatMap((each) =>
        each.isCaptured ? each.name : [],
      ),
      parameters: definition.parameters(),
      isAtEntry: opcodeName(view, definition.entry) === 'arguments',
    },
    trigger: (guard = []) =>
      anyOf([
        where(atCalls(session, name, [{ operand: fn, least: code, most: code }, ...guard]), isThis),
        where(atCalls(session, name, namesakes), () => !isThis()),
        atSelfCalls(session, name, code, guard),
      ]),
  };
}

/** Until the name has a symbol, every call has to be looked at. */
function inFutureFunction(session: Session, given: string): Location {
  const { view } = session;
  const names = [...new Set([given, given.toLowerCase()])];
  const atName = (name: string): Trigger => {
    const symbol = findSymbol(view, name);
    if (symbol === undefined) return atCalls(session, name);
    const [operand, offset] = [view.layout.register('fn'), view.layout.constant('code.name')];
    return atCalls(session, name, [{ operand, offset, least: symbol, most: symbol }]);
  };
  const trigger = (): Trigger =>
    anyOf(names.flatMap((name) => [atName(name), atSelfCalls(session, name)]));
  const description = `in the function ${given}, once it is defined`;
  return { description, scope: { parameters: 'unknown' }, trigger };
}

/** Whether a source that the machine has been given, or is still to be, defines this function. */
function isDefinedInJobs({ journal, waitingJobs, ports }: Session, name: string): boolean {
  const jobs = [...journal.map(({ job }) => job), ...waitingJobs, ports.channel.exchange?.job];
  const quoted = name.replace(/[^\w]/g, '\\$&');
  const definition = new RegExp(`\\((defun\\s+|(flet|labels)\\s.*\\()${quoted}\\s+\\(`, 'is');
  return jobs.some((job) => job && definition.test(job.source));
}

function named(session: Session, text: string, onlyMicrocode: boolean): Location {
  const { view, image } = session;
  const isLisp = view.hasProcesses && !onlyMicrocode;
  const code = isLisp ? findFunction(view, text) : undefined;
  const symbol = isLisp ? findSymbol(view, text) : undefined;
  if (code !== undefined && symbol !== undefined) {
    return isInline(session, symbol)
      ? inInlineFunction(session, symbol, code)
      : inFunction(session, code);
  }
  const isMacro = symbol !== undefined && symbolNote(view, symbol, 'macro') !== undefined;
  if (isLisp && !isMacro && isDefinedInJobs(session, text)) return inFutureFunction(session, text);
  const addresses = microAddresses(image, text);
  if (addresses) return inMicrocode(image, addresses);
  if (isMacro) {
    throw new CommandError(`${text} is a macro, which no code calls; break on a line that uses it`);
  }
  throw new CommandError(`there is no ${isLisp ? 'Lisp function or ' : ''}microcode label ${text}`);
}

function atSwitches({ view }: Session, argument: string): Location {
  const pid = argument === '' ? undefined : numberOf(argument, 'a pid');
  const changes = atChanges({ store: 'register', index: view.layout.register('current') });
  const isWanted = (): boolean => {
    const process = currentProcess(view);
    return process !== undefined && (pid === undefined || process.pid === pid);
  };
  const description = `at a switch to ${pid === undefined ? 'any process' : `process ${pid}`}`;
  return { description, scope: { parameters: 'unknown' }, trigger: () => where(changes, isWanted) };
}

function atPhases({ view }: Session, phase: string): Location {
  const { layout } = view;
  const phases = layout.members('phase').map(([name]) => name);
  if (!layout.has('psw.phase')) throw new CommandError('this microcode has no collector phases');
  if (phase !== '' && !phases.includes(phase)) {
    throw new CommandError(`the phases are ${phases.join(', ')}; there is no ${phase}`);
  }
  const changes = where(atChanges({ store: 'register', index: Operand.Psw }), ({ change }) => {
    const old = layout.nameOf('phase', layout.field('psw.phase', change?.old.data ?? 0));
    const now = collectorPhase(view);
    // Between two phases the field is cleared, so only the last phase really leads to off.
    const isPassing = now === 'off' && old !== phases.at(-1);
    return now !== old && !isPassing && (phase === '' || now === phase);
  });
  const description = `when the collector's phase ${phase ? `becomes ${phase}` : 'changes'}`;
  return { description, scope: {}, trigger: () => changes };
}

function atSlowWakeUps(argument: string): Location {
  const limit = durationOf(argument, 'a number of cycles, or a time');
  const slow = where(atWakeUps, ({ latency = 0 }) => latency > limit);
  const description = `at a wake-up slower than ${limit} cycles`;
  return { description, scope: {}, trigger: () => slow };
}

export function locationOf(session: Session, text: string): Location {
  const [, word = '', rest = ''] = /^(\S*)\s*(.*)$/.exec(text) ?? [];
  if (word === '') return inMicrocode(session.image, [session.machine.nextAddress]);
  const inLisp = word === 'micro' ? undefined : lispLineOf(session, text);
  if (inLisp) return onLine(session, inLisp.source, inLisp.line);
  if (word === 'switch') return atSwitches(session, rest);
  if (word === 'phase') return atPhases(session, rest);
  if (rest === '') return named(session, word, false);
  if (word === 'micro') return named(session, rest, true);
  if (word === 'function') return named(session, rest, false);
  if (word === 'latency') return atSlowWakeUps(rest);
  if (word !== 'cycle') throw new CommandError(`cannot break at "${text}"; see help break`);
  const cycle = cycleOf(rest, session.machine.state.cycles);
  return { description: `at cycle ${cycle}`, scope: {}, trigger: () => anyOf([]), cycle };
}
