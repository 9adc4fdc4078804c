/** What a name means in an expression. It is settled once; its value is read each time. */

import type { Session } from '../../host/session.js';
import type { Routine } from '../../image/image.js';
import { backtrace, type Call } from '../../inspect/backtrace.js';
import { localsOf } from '../../inspect/locals.js';
import type { MachineView, Word } from '../../inspect/machine-view.js';
import { currentProcess } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import type { Place } from '../../machine/place.js';
import { REGISTER_COUNT } from '../../machine/timing.js';
import { CommandError } from '../errors.js';
import { findSymbol, registersIn } from '../lookup.js';
import type { Moment } from '../stops/triggers.js';

export interface Scope {
  readonly routine?: Routine | undefined;
  /** Those of the Lisp function; `unknown` takes any name that means nothing else for one. */
  readonly parameters?: readonly string[] | 'unknown' | undefined;
  /** Its other variables. Unless they are preferred, they take only names that mean nothing else. */
  readonly locals?: readonly string[] | 'unknown' | undefined;
  readonly prefersLocals?: boolean;
  /** Whether the parameters lie just under the return address, on top of the stack. */
  readonly isAtEntry?: boolean;
  /** What the user has chosen to look at, in place of what is running. */
  readonly process?: ProcessView | undefined;
  readonly call?: Call | undefined;
  /** The address that `$slot` stands for. */
  readonly slot?: number | undefined;
}

export interface Value {
  readonly word: Word;
  /** Where it is, if it is a word of the machine. */
  readonly place?: Place;
}

/** `moment` is that of the breakpoint whose condition is being tested. */
export type Reader = (moment?: Moment) => Value;

export function plainNumber(data: number): Value {
  return { word: { data, type: 0, flag: false } };
}

export function valueAt(view: MachineView, place: Place): Value {
  if (place.store === 'memory' && !(place.index >= 0 && place.index < view.state.memoryWords)) {
    throw new CommandError(`address ${place.index} is outside main memory`);
  }
  return { word: view.wordAt(place), place };
}

export function isParameter({ parameters }: Scope, name: string): boolean {
  return Array.isArray(parameters) && parameters.includes(name);
}

function mayBeLocal({ locals = [] }: Scope, name: string): boolean {
  if (locals === 'unknown') return !/^\$|\./.test(name);
  return locals.includes(name) || locals.includes(name.toLowerCase());
}

/** Whether a variable of the call may hide any other meaning of the name. */
export function isHiddenByLocal(scope: Scope, name: string): boolean {
  return scope.prefersLocals === true && mayBeLocal(scope, name);
}

/** The operand code of the register that a name stands for. A `$` gets past a parameter's name. */
export function registerCalled({ image }: Session, scope: Scope, name: string): number | undefined {
  if (isParameter(scope, name)) return undefined;
  const bare = name.replace(/^\$/, '');
  const [, number] = /^r(\d+)$/.exec(bare) ?? [];
  const [, owner, local] = /^(.+):(.+)$/.exec(bare) ?? [];
  const routine = image.symbols.routines.find((each) => each.name === owner);
  return (
    registersIn(image, scope.routine).get(bare) ??
    new Map(Object.entries(routine?.locals ?? {})).get(local) ??
    (Number(number) < REGISTER_COUNT ? Number(number) : undefined)
  );
}

/** The call that the user has chosen, or else the one that is running. */
export function frameIn({ view }: Session, scope: Scope): Pick<Scope, 'process' | 'call'> {
  const process = scope.process ?? currentProcess(view);
  return { process, call: scope.call ?? (process && backtrace(view, process).next().value) };
}

/** `otherwise` is for where the call has no such variable. */
function variableReader(session: Session, scope: Scope, name: string, otherwise?: Reader): Reader {
  return (moment) => {
    const { process, call } = frameIn(session, scope);
    const all =
      process && call ? [...localsOf(session.view, process, call), ...call.arguments] : [];
    const found =
      all.find((each) => each.name === name) ??
      all.find((each) => each.name === name.toLowerCase());
    if (found) return found;
    if (otherwise) return otherwise(moment);
    const what = isParameter(scope, name) || scope.locals === undefined ? 'argument' : 'variable';
    throw new CommandError(`${call?.name ?? 'this place'} has no ${what} ${name}`);
  };
}

function partOfMoment(name: string, part: (moment?: Moment) => Word | undefined): Reader {
  return (moment) => {
    const word = part(moment);
    if (!word) throw new CommandError(`${name} means nothing here`);
    return { word };
  };
}

function builtIn({ view, machine }: Session, scope: Scope, name: string): Reader | undefined {
  switch (name.replace(/^\$/, '')) {
    case 'cycle':
    case 'cycles':
      return () => plainNumber(machine.state.cycles);
    case 'micro-pc':
      return () => plainNumber(machine.nextAddress);
    case 'pid':
      return () => plainNumber(currentProcess(view)?.pid ?? 0);
    case 'old':
      return partOfMoment(name, (moment) => moment?.change?.old);
    case 'new':
      return partOfMoment(name, (moment) => moment?.change?.new);
    case 'slot':
      return () => {
        if (scope.slot === undefined) throw new CommandError('no failed audit has named a slot');
        return valueAt(view, { store: 'memory', index: scope.slot });
      };
    default:
      return undefined;
  }
}

function constantCalled({ image, view }: Session, name: string): number | undefined {
  if (view.layout.has(name)) return view.layout.constant(name);
  return Object.hasOwn(image.symbols.labels, name) ? image.symbols.labels[name] : undefined;
}

function globalReader({ view }: Session, name: string): Reader | undefined {
  const symbol = findSymbol(view, name);
  if (symbol === undefined || view.is(view.slot(symbol, 'symbol.value'), 'unbound'))
    return undefined;
  const index = symbol + view.layout.constant('symbol.value');
  return () => valueAt(view, { store: 'memory', index });
}

/** An argument comes first, and any other variable of the call either next or last. */
export function readerOf(session: Session, scope: Scope, name: string): Reader | undefined {
  if (isParameter(scope, name)) return variableReader(session, scope, name);
  const outside = outerReader(session, scope, name);
  const mayBeArgument = scope.parameters === 'unknown' && !name.includes('.');
  const isVariable = outside
    ? isHiddenByLocal(scope, name)
    : mayBeArgument || mayBeLocal(scope, name);
  return isVariable ? variableReader(session, scope, name, outside) : outside;
}

/** A register comes first, then a name of the debugger's, a constant and a global. */
function outerReader(session: Session, scope: Scope, name: string): Reader | undefined {
  const index = name === '$slot' ? undefined : registerCalled(session, scope, name);
  if (index !== undefined) return () => valueAt(session.view, { store: 'register', index });
  const constant = constantCalled(session, name);
  return (
    builtIn(session, scope, name) ??
    (constant === undefined ? globalReader(session, name) : () => plainNumber(constant))
  );
}
