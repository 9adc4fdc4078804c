/** Each check of the audit, against damage done to the machine just before the check is made. */

import { expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { Auditor } from '../../src/inspect/audit/auditor.js';
import { internedSymbols, symbolName } from '../../src/inspect/objects.js';
import { TAG_FLAG } from '../../src/machine/timing.js';
import { tight } from '../host/images.js';

const PROGRAM = `
  (defvar *kept* (list 1 (vector (list 2))))
  (defvar *long* (make-list 100))
  (defvar *lost-cell* (%retag (list 3) type.fixnum))
  (defvar *lost-vector* (%retag (vector 4) type.fixnum))`;

/** Tools for doing damage, and the addresses of things to do it to. */
function workbench({ view }) {
  const { memory } = view.state;
  const at = (name) => view.layout.constant(name);
  const symbols = internedSymbols(view);
  const held = (name) =>
    view.slotData(
      symbols.find((symbol) => symbolName(view, symbol) === name),
      'symbol.value',
    );
  const vector = view.data(view.data(held('*kept*') + 1));
  const add = (address, amount) => {
    memory[2 * address] += amount;
  };
  const setTag = (address, tag) => {
    memory[2 * address + 1] = tag;
  };
  const flipMark = (address) => setTag(address, memory[2 * address + 1] ^ TAG_FLAG);
  const paint = (address, colour) => setTag(address, view.register(colour).type);
  return { view, at, held, vector, add, setTag, flipMark, paint };
}

function collect(probe, damage) {
  const session = new Session(tight, { cells: 32 * 1024 });
  const { machine, view, meter } = session;
  session.load(PROGRAM);
  for (const address of view.layout.probe(probe)) {
    machine.observer.listenAt(address, () => damage(workbench(session)));
  }
  const auditor = new Auditor(machine, view, (name) => meter.tally(name));
  session.evaluate('(gc)');
  return auditor;
}

it('passes a collection that nobody disturbs', () => {
  expect(collect('mark-end', () => {}).collectionsAudited).toBe(1);
});

const PATH_TO_INNER_CELL = new RegExp(
  [
    'collection 1 after marking, at cycle \\d+: the cons at \\d+ is reachable, but is not marked.*',
    'the symbol table holds the symbol \\*kept\\* at \\d+',
    'its value holds the cons at \\d+',
    'its cdr holds the cons at \\d+',
    'its car holds the vector at \\d+',
    'its word 4 holds the cons at \\d+$',
  ].join('\n  '),
);

it.each([
  [
    'an unmarked cell',
    ({ view, at, vector, flipMark }) => flipMark(view.data(vector + at('vector.words'))),
    PATH_TO_INNER_CELL,
  ],
  [
    'an unmarked cell at the end of a long path',
    ({ view, held, flipMark }) => {
      let cell = held('*long*');
      while (view.is(view.word(cell + 1), 'cons')) cell = view.data(cell + 1);
      flipMark(cell);
    },
    /\n {2}\.\.\. 85 more steps \.\.\.\n/,
  ],
  [
    'an unmarked object',
    ({ vector, paint }) => paint(vector, 'white'),
    /the vector at \d+ is reachable, but is not marked/,
  ],
  [
    'a marked cell that was garbage',
    ({ held, flipMark }) => flipMark(held('*lost-cell*')),
    /the cons at \d+ is marked, but no path led to it/,
  ],
  [
    'a marked object that was garbage',
    ({ held, paint }) => paint(held('*lost-vector*'), 'black'),
    /the object of 6 words at \d+ is marked, but no path led to it/,
  ],
])('after marking, finds %s', (_, damage, message) => {
  expect(() => collect('mark-end', damage)).toThrow(message);
});

/** Takes the first swept segment off its list, and keeps the count of free cells right. */
function leakSegment({ view, at, add }) {
  const segment = view.variable('swept-segments');
  const cells = view.layout.field('summary.free', view.slotData(segment, 'segment.summary'));
  add(at('variable.swept-segments'), view.slotData(segment, 'segment.next') - segment);
  add(at('variable.free-cells'), -cells);
}

it.each([
  [
    'a reachable cell that is free',
    ({ view, at, vector, add }) => {
      const slot = vector + at('vector.words');
      add(slot, view.variable('cells-end') - 2 - view.data(slot));
    },
    /the cons at \d+ is reachable, but is free/,
  ],
  [
    'a mark left on a cell',
    ({ held, flipMark }) => flipMark(held('*kept*')),
    /is reachable, but still has its mark/,
  ],
  [
    'a wrong count of free cells',
    ({ at, add }) => add(at('variable.free-cells'), 1),
    /the count of free cells is \d+, but the segments hold \d+/,
  ],
  ['cells that were not freed', leakSegment, /garbage was not freed: \d+ cells are in use/],
  [
    'a broken header',
    ({ at, vector, setTag }) => setTag(vector, at('type.fixnum')),
    /should be a header, but is fixnum 6/,
  ],
  [
    'a free chunk that is on no list',
    ({ at, vector, setTag }) => setTag(vector, at('type.free')),
    /in the area for vectors, the free chunk of 6 words at \d+ is on no list/,
  ],
])('after sweeping, finds %s', (_, damage, message) => {
  expect(() => collect('sweep-end', damage)).toThrow(message);
});
