/** Wrong microcode, and all that the tools do with an image. The host must outlast it. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boundsOf } from '../../assembler/bounds/bounds.js';
import { disassemble } from '../../assembler/disassemble.js';
import { listingOf } from '../../assembler/listing.js';
import { faultHeading, faultHistory } from '../../cli/fault-report.js';
import { Session } from '../../host/session.js';
import type { Image } from '../../image/image.js';
import { loadImage } from '../../image/image-file.js';
import { PACKAGE_FOLDER } from '../../image/shipped.js';
import { MachineFault } from '../../machine/fault.js';
import { MICROINSTRUCTION_BYTES } from '../../machine/fields.js';
import { Measurement, type Workload } from '../../measure/measurement.js';
import type { Dice } from '../dice.js';
import { aFewTimes, oddNumber } from './mutations.js';

export const SAMPLE = readFileSync(join(PACKAGE_FOLDER, 'src/soak/fuzz/sample.mc'), 'utf8');
export const SMALL = { cells: 16 * 1024, memory: 4 * 1024 * 1024, maxCycles: 20_000 };
export const TIGHT: Image = loadImage('tight');

/** Time for processes, events and a collection, on the fast engine. */
const LONG_RUN = 3_000_000;
const SHORT_RUN = 90_000;
const PORT_ACCESSES = 300;
const WORK = `(block (task (make-process 30) (make-chore #'make-list '(50)))
  (dotimes 9 (princ (make-list 9))) (gc))`;

/** Runs to the end, however that comes, and reports as a command would. */
export function finish(session: Session, workload: Workload = { forms: [] }): void {
  const measurement = new Measurement(session, workload);
  try {
    measurement.complete();
  } catch (error) {
    measurement.results();
    if (error instanceof MachineFault) {
      faultHeading(session.image, error);
      faultHistory(session, error);
    }
    throw error;
  }
}

export function useBareImage(image: Image): void {
  listingOf(image);
  disassemble(image);
  boundsOf(image, 1);
  finish(new Session(image, SMALL));
}

/** The whole system, with some microinstructions changed or with symbols that lie. */
export function runWrongSystem(dice: Dice): void {
  const words = Uint8Array.from(TIGHT.store.words);
  const constants = { ...TIGHT.symbols.constants };
  const someAddress = (): number => MICROINSTRUCTION_BYTES * dice.below(TIGHT.positions.length);
  for (let round = dice.pick([1, 4, 16]); round > 0; round--) {
    const from = someAddress();
    if (dice.chance(0.3)) constants[dice.pick(Object.keys(constants))] = oddNumber(dice);
    else if (dice.chance(0.5)) words.copyWithin(someAddress(), from, from + MICROINSTRUCTION_BYTES);
    else words[from + dice.below(MICROINSTRUCTION_BYTES)] ^= 1 << dice.below(8);
  }
  const image = {
    ...TIGHT,
    store: { ...TIGHT.store, words },
    symbols: { ...TIGHT.symbols, constants },
  };
  const maxCycles = dice.chance(0.3) ? LONG_RUN : SHORT_RUN;
  const session = new Session(image, { ...SMALL, maxCycles, period: 3000, audit: true });
  finish(session, { forms: [WORK], watchEvents: true });
}

/** Leaves the system's variables and the ROM's header as wrong microcode might, for the audit. */
export function auditWrongState(dice: Dice): void {
  const session = new Session(TIGHT, { ...SMALL, maxCycles: SHORT_RUN, audit: true });
  const { machine, view } = session;
  const { layout } = view;
  const addresses = [
    ...layout.members('variable').map(([, address]) => address),
    ...layout.members('rom').map(([, offset]) => layout.constant('rom-base') + offset),
  ];
  session.load('');
  aFewTimes(dice, () => {
    const address = dice.pick(addresses);
    const target = dice.chance(0.7) ? address : Math.abs(view.data(address)) + dice.below(32);
    machine.state.store(target, oddNumber(dice), dice.chance(0.5) ? 0 : dice.below(256));
  });
  finish(session, { forms: ['(gc)'] });
}

/** Uses the host's ports in any order, as microcode could. */
export function misusePorts(dice: Dice): void {
  const session = new Session(TIGHT, SMALL);
  const { layout } = session.view;
  const ports = layout.members('port').map(([, port]) => port);
  session.submit({ kind: 'evaluate', name: 'fuzz', source: '1' });
  for (let access = 0; access < PORT_ACCESSES; access++) {
    const port = dice.pick(ports) + (dice.chance(0.1) ? dice.below(3) : 0);
    aFewTimes(dice, () => {
      const value = dice.chance(0.7) ? dice.below(24) - 12 : oddNumber(dice) | 0;
      if (dice.chance(0.5)) session.ports.input(port);
      else session.ports.output(port, value);
    });
  }
  finish(session);
}
