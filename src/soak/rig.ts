/** One audited machine, which runs random programs one after another and checks each. */

import { join } from 'node:path';
import { Session } from '../host/session.js';
import type { Settings } from '../host/settings.js';
import { Transcript } from '../host/terminal.js';
import type { Image } from '../image/image.js';
import { PACKAGE_FOLDER } from '../image/shipped.js';
import { Dice } from './dice.js';
import { generateProgram } from './generator.js';
import { DICE_MODULUS } from './graphs.js';
import { watchPriorities } from './priorities.js';
import { type Batch, ModelMismatch, replayBatch, Team } from './teams.js';

const LIBRARY = ['graphs.tao', 'detours.tao', 'teams.tao', 'upsets.tao'];

/** Batches grow until each takes about this share of a program's cycles. */
const BATCH_SHARE = 1 / 16;
/** A batch in which no worker takes a turn for this long is stuck. */
const PATIENCE_CYCLES = 1e9;

export class Rig {
  readonly session: Session;
  private readonly transcript = new Transcript();

  constructor(image: Image, settings: Partial<Settings>) {
    this.session = new Session(image, { audit: true, ...settings }, this.transcript);
    watchPriorities(this.session);
  }

  get busyCycles(): number {
    const { state } = this.session.machine;
    return state.cycles - state.idleCycles;
  }

  /** Runs the program of a seed for at least so many busy cycles. Throws at the first fault. */
  run(seed: number, cycles: number): void {
    const { session } = this;
    if (session.journal.length === 0) {
      for (const file of LIBRARY) session.loadFile(join(PACKAGE_FOLDER, 'src', 'soak', file));
    }
    const end = this.busyCycles + cycles;
    const { source, routines, teamCount, priorities } = generateProgram(
      seed,
      session.settings.cells,
    );
    session.load(source, `the program of seed ${seed}`);
    const teams = Array.from({ length: teamCount }, () => new Team());
    const dice = new Dice(~seed);
    let rounds = 1;
    do {
      const start = this.busyCycles;
      const batch = { priorities, rounds, dice: dice.below(DICE_MODULUS - priorities.length) };
      const sums = this.runBatch(batch);
      const expected = `(${replayBatch(teams, routines, batch, this.transcript.output).join(' ')})`;
      if (sums !== expected) {
        throw new ModelMismatch(`the graphs sum to ${sums}, but in the model to ${expected}`);
      }
      if (this.busyCycles - start < BATCH_SHARE * cycles) rounds *= 2;
    } while (this.busyCycles < end);
  }

  /** Gives the sums as printed, and leaves the log of turns in the transcript. */
  private runBatch({ priorities, rounds, dice }: Batch): string {
    const { session, transcript } = this;
    const { state } = session.machine;
    const source = `(run-batch '(${priorities.join(' ')}) ${rounds} ${dice})`;
    transcript.output = '';
    session.submit({ kind: 'evaluate', name: 'batch', source });
    let turns = 0;
    let lastTurnAt = state.cycles;
    while (session.advance() !== 'finished' && transcript.diagnostics === '') {
      if (transcript.output.length > turns) lastTurnAt = state.cycles;
      turns = transcript.output.length;
      if (state.cycles - lastTurnAt > PATIENCE_CYCLES || session.haltCode !== 0) {
        throw new ModelMismatch(`no worker has taken a turn since cycle ${lastTurnAt}`);
      }
    }
    if (transcript.diagnostics !== '') {
      throw new ModelMismatch(`a process failed: ${transcript.diagnostics.trimEnd()}`);
    }
    return session.result.value;
  }
}
