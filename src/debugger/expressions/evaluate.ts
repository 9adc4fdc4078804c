/** Turns an expression into a function that reads its value from the machine. */

import type { Session } from '../../host/session.js';
import { isPointer, rawText, tagName } from '../../inspect/atoms.js';
import { ProcessStack } from '../../inspect/backtrace.js';
import { namedSlots } from '../../inspect/fields.js';
import type { MachineView, Word } from '../../inspect/machine-view.js';
import { slotOffset } from '../../inspect/objects.js';
import { physicalAddress } from '../../machine/stacks.js';
import { TAG_TYPE } from '../../machine/timing.js';
import { CommandError } from '../errors.js';
import { findSymbol } from '../lookup.js';
import { plainNumber, type Reader, readerOf, type Scope, type Value, valueAt } from './names.js';
import type { Expression } from './parser.js';

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => {
    if (b === 0) throw new CommandError('division by zero');
    return Math.trunc(a / b);
  },
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** All but 0 and the empty list. */
export function isTrue(view: MachineView, word: Word): boolean {
  return word.type === 0 ? word.data !== 0 : tagName(view, word.type) !== 'nil';
}

/** Flags do not count, and a number equals a pointer to that address. */
function areEqual(view: MachineView, a: Word, b: Word): boolean {
  const isAddress = (x: Word, y: Word): boolean => x.type === 0 && isPointer(view, y);
  return a.data === b.data && (a.type === b.type || isAddress(a, b) || isAddress(b, a));
}

function binary(view: MachineView, operator: string, left: Reader, right: Reader): Reader {
  const test = (reader: Reader, moment: Parameters<Reader>[0]): boolean =>
    isTrue(view, reader(moment).word);
  return (moment) => {
    if (operator === '&&') return plainNumber(Number(test(left, moment) && test(right, moment)));
    if (operator === '||') return plainNumber(Number(test(left, moment) || test(right, moment)));
    const [a, b] = [left(moment).word, right(moment).word];
    const operate = ARITHMETIC[operator];
    const result = operate ? operate(a.data, b.data) : areEqual(view, a, b) === (operator === '==');
    return plainNumber(Number(result));
  };
}

/** A program's own slot called `type` or `flag` hides the tag's only with `prefersSlots`. */
function slotOf(view: MachineView, { word }: Value, name: string, prefersSlots = false): Value {
  const isFine = view.hasProcesses && isPointer(view, word);
  const slots = isFine ? namedSlots(view, word) : [];
  const slot = slots.find((each) => each.name === name || each.name === name.toLowerCase());
  const isReleased =
    name === 'type' || name === 'flag' || (isFine && slotOffset(view, word, name) !== undefined);
  if (slot && (prefersSlots || !isReleased))
    return valueAt(view, { store: 'memory', index: slot.address });
  if (name === 'type') return plainNumber(word.type);
  if (name === 'flag') return plainNumber(Number(word.flag));
  const offset = isPointer(view, word) ? slotOffset(view, word, name) : undefined;
  if (offset === undefined) throw new CommandError(`${rawText(view, word)} has no ${name}`);
  return valueAt(view, { store: 'memory', index: word.data + offset });
}

function stackWord(view: MachineView, { process }: Scope, address: number): Value {
  if (!process || process.isRunning) {
    return valueAt(view, { store: 'stack', index: physicalAddress(view.state, address) });
  }
  const place = new ProcessStack(view, process).placeOf(address);
  if (!place) throw new CommandError(`the stack of process ${process.pid} has no word ${address}`);
  return valueAt(view, place);
}

function typeCalled({ layout }: MachineView, name: string): number {
  if (layout.has(`type.${name}`)) return layout.constant(`type.${name}`);
  const number = Number(/^tag-(\d+)$/.exec(name)?.[1]);
  if (!(number <= TAG_TYPE)) throw new CommandError(`there is no type ${name}`);
  return number;
}

function symbolCalled(view: MachineView, name: string): Value {
  const data = findSymbol(view, name);
  if (data === undefined) throw new CommandError(`there is no symbol ${name}`);
  return { word: { data, type: typeCalled(view, 'symbol'), flag: false } };
}

/** A name with a dot that means nothing as a whole is an object and its slot. */
function compileName(session: Session, scope: Scope, name: string): Reader {
  const reader = readerOf(session, scope, name);
  if (reader) return reader;
  const [, object, slot] = /^(.+)\.([^.]+)$/.exec(name) ?? [];
  if (object) {
    const readObject = compileName(session, scope, object);
    return (moment) => slotOf(session.view, readObject(moment), slot, scope.prefersLocals);
  }
  const hint = /-\d+$/.test(name) ? '; a minus needs spaces around it' : '';
  throw new CommandError(`there is no argument, register, constant or variable ${name}${hint}`);
}

export function compile(session: Session, scope: Scope, expression: Expression): Reader {
  const { view } = session;
  const part = (inner: Expression): Reader => compile(session, scope, inner);
  const applying = (inner: Expression, action: (value: Value) => Value): Reader => {
    const read = part(inner);
    return (moment) => action(read(moment));
  };
  switch (expression.form) {
    case 'number':
      return () => plainNumber(expression.value);
    case 'name':
      return compileName(session, scope, expression.name);
    case 'symbol':
    case 'function': {
      const symbol = symbolCalled(view, expression.name);
      return () => (expression.form === 'symbol' ? symbol : slotOf(view, symbol, 'function'));
    }
    case 'tagged': {
      const type = typeCalled(view, expression.type);
      return applying(expression.data, ({ word }) => ({ word: { ...word, type } }));
    }
    case 'memory':
      return applying(expression.address, ({ word }) =>
        valueAt(view, { store: 'memory', index: word.data }),
      );
    case 'stack':
      return applying(expression.address, ({ word }) => stackWord(view, scope, word.data));
    case 'slot':
      return applying(expression.object, (object) =>
        slotOf(view, object, expression.name, scope.prefersLocals),
      );
    case 'not':
      return applying(expression.operand, ({ word }) => plainNumber(Number(!isTrue(view, word))));
    case 'binary':
      return binary(view, expression.operator, part(expression.left), part(expression.right));
  }
}
