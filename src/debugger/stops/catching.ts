/** Stops at errors, while the stack is still whole, and at `(break)`. */

import type { Session } from '../../host/session.js';
import { listElements } from '../../inspect/atoms.js';
import { backtrace, type Call } from '../../inspect/backtrace.js';
import type { MachineView, Word } from '../../inspect/machine-view.js';
import { stringText } from '../../inspect/objects.js';
import { currentProcess } from '../../inspect/process-table.js';
import { writePlace } from '../../machine/place.js';
import { hasSourceMaps, systemFunction } from '../source/frames.js';
import { askCopy } from '../source/scratch.js';
import type { Location } from './locations.js';
import { atSystemCalls, inCode, lastArgumentIndex } from './sites.js';
import { anyOf, atAddresses, type Moment, type Trigger, where } from './triggers.js';

export const CATCHES = ['uncaught', 'error'] as const;
export type Catch = (typeof CATCHES)[number];

const LONGEST_MESSAGE = 2000;
/** The system's own guards, which only report an error. `%guard` is one if `%start` calls it. */
const REPORTERS = ['%run-chores', '%listen', '%interrupt', '%guard %start'];

function runningCalls(view: MachineView): Iterable<Call> {
  const process = currentProcess(view);
  return process ? backtrace(view, process) : [];
}

function runningArguments(view: MachineView): Word[] {
  const [call] = runningCalls(view);
  return call?.arguments.map(({ word }) => word) ?? [];
}

/** What a form prints on a copy of the machine. It knows the words as `car` and `cdr`. */
function printedBy(session: Session, form: string, words: readonly Word[]): string {
  if (!hasSourceMaps(session)) return '';
  const locals = ['car', 'cdr']
    .slice(0, words.length)
    .map((name, at) => ({ name, word: words[at] }));
  const process = currentProcess(session.view);
  const toConsole = `(let ((*standard-output* system:*console*)) ${form})`;
  return askCopy(session, { process, form: toConsole, locals, prints: false }).output;
}

/** Inside `%raise`. A message is made only when it is first wanted. */
function messageOfFailure(session: Session): string {
  const { view } = session;
  const [failure] = runningArguments(view);
  const [, message] = listElements(view, failure, 2);
  if (message && view.is(message, 'string')) return stringText(view, message.data, LONGEST_MESSAGE);
  return printedBy(session, '(princ (system:report-of car))', [failure]);
}

function adding(trigger: Trigger, more: () => Partial<Moment>): Trigger {
  return (session, fire) => trigger(session, (moment) => fire({ ...moment, ...more() }));
}

/** Whether the throw that `%raise` is about to make goes to one of the system's own guards. */
function isUncaught(view: MachineView): boolean {
  const target = view.register('acc').data;
  const names: string[] = [];
  for (const { link, name } of runningCalls(view)) {
    if (link > target && names.push(name) === 2) break;
  }
  return REPORTERS.includes(names[0]) || REPORTERS.includes(names.join(' '));
}

function atUncaughtErrors({ view, image }: Session): Trigger {
  const raise = systemFunction(view, '%raise');
  if (raise === undefined) return anyOf([]);
  const address = image.store.opcodeEntries[view.layout.constant('op.unwind')];
  return where(
    atAddresses([address], inCode(view, raise)),
    () => view.register('fn').data === raise && isUncaught(view),
  );
}

/** Where the debugger has stopped, `break` returns instead of signalling an error. */
function atBreaks(session: Session): Trigger {
  const { view } = session;
  return adding(atSystemCalls(session, 'system:pause-for-debugger'), () => {
    const place = { store: 'stack', index: lastArgumentIndex(view) } as const;
    const { data, type } = view.register('true');
    const resume = (): void => writePlace(view.state, place, { data, tag: type });
    const text = (): string =>
      printedBy(session, "(apply #'format t car cdr)", runningArguments(view));
    return {
      exception: { kind: 'break', text },
      resume: view.is(view.wordAt(place), 'nil') ? resume : undefined,
    };
  });
}

export function catching(session: Session, what: Catch): Location {
  const errors = what === 'error' ? atSystemCalls(session, '%raise') : atUncaughtErrors(session);
  const exception = { kind: 'error', text: () => messageOfFailure(session) } as const;
  return {
    description: `at ${what === 'error' ? 'any error' : 'an uncaught error'} or (break)`,
    scope: {},
    trigger: () => anyOf([adding(errors, () => ({ exception })), atBreaks(session)]),
  };
}
