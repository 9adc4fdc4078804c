/** An independent check of every collection, made by the host at three probes of the collector. */

import type { Machine } from '../../machine/machine.js';
import { LayoutError } from '../layout.js';
import type { MachineView } from '../machine-view.js';
import { internedSymbols } from '../objects.js';
import { CellCensus } from './cell-census.js';
import { ObjectCensus } from './object-census.js';
import { type Roots, rootsAndAllSymbols, trueRoots } from './roots.js';
import { type Check, Trace } from './trace.js';
import { insist, Violation } from './violation.js';

export class AuditFailure extends Violation {
  override readonly name = 'AuditFailure';
}

/** Numbers of cells and of other objects. */
interface Population {
  readonly cells: number;
  readonly objects: number;
}

/** What is in use at one moment, and which of it can be reached. */
interface Survey {
  readonly cells: CellCensus;
  readonly objects: ObjectCensus;
  readonly reached: Uint8Array;
}

/** Starts counting the passes through a probe, and gives a function that reads the count. */
type Tally = (probe: string) => () => number;

export class Auditor {
  /** Collections that have passed every check, from start to end. */
  collectionsAudited = 0;

  private readonly allocated: () => Population;
  /** A machine that is taken back over time already audited is not audited again. */
  private lastCycle = -1;
  /** Whether the collection under way began unseen. */
  private joinedLate = false;
  private atStart: Survey | undefined;
  private atMarkEnd: { readonly marked: Population; readonly allocated: Population } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly view: MachineView,
    tally: Tally,
  ) {
    this.listen('collection-start', 'at its start', () => this.noteGarbage());
    this.listen('mark-end', 'after marking', () => this.checkMarks());
    this.listen('sweep-end', 'after sweeping', () => this.checkSweep());
    const [cells, objects] = ['cell-allocated', 'object-allocated'].map((probe) => {
      this.addressesOf(probe);
      return tally(probe);
    });
    this.allocated = () => ({ cells: cells(), objects: objects() });
  }

  /** For a machine whose past is not the one that has been audited. */
  startAfresh(): void {
    this.lastCycle = this.machine.state.cycles - 1;
    this.joinedLate = true;
    this.atStart = undefined;
    this.atMarkEnd = undefined;
  }

  private addressesOf(probe: string): readonly number[] {
    const addresses = this.view.layout.probe(probe);
    if (addresses.length > 0) return addresses;
    throw new LayoutError(`this microcode cannot be audited: it has no (probe ${probe})`);
  }

  private listen(probe: string, when: string, check: () => void): void {
    const listener = (): void => {
      const cycle = this.machine.state.cycles;
      if (cycle <= this.lastCycle) return;
      this.lastCycle = cycle;
      try {
        check();
      } catch (error) {
        if (!(error instanceof Violation)) throw error;
        const moment = `collection ${this.view.collectionsFinished + 1} ${when}`;
        const message = `audit failed for ${moment}, at cycle ${cycle}: ${error.message}`;
        throw new AuditFailure(message, error.slot);
      }
    };
    for (const address of this.addressesOf(probe)) {
      this.machine.observer.listenAt(address, listener);
    }
  }

  /** Whatever is reachable must be permanent, or else be in use and pass the further check. */
  private survey(roots: Roots, further?: Check): Survey {
    const cells = new CellCensus(this.view);
    const objects = new ObjectCensus(this.view);
    const { reached } = new Trace(this.view, roots, (address, isCell) => {
      if (address >= 0 && address < cells.start) return undefined;
      const isInUse = isCell ? cells.has(address) : objects.addresses.has(address);
      return isInUse ? further?.(address, isCell) : 'is free, or was never allocated';
    });
    return { cells, objects, reached };
  }

  private markTest(): (address: number, isCell: boolean) => boolean {
    const { view } = this;
    const black = view.register('black').type;
    return (address, isCell) => (isCell ? view.flag(address) : view.type(address) === black);
  }

  private noteGarbage(): void {
    this.joinedLate = false;
    this.atStart = this.survey(trueRoots);
  }

  private checkMarks(): void {
    const isMarked = this.markTest();
    const { cells, objects } = this.survey(trueRoots, (address, isCell) =>
      isMarked(address, isCell) ? undefined : 'is not marked',
    );
    if (this.atStart) this.checkGarbageIsUnmarked(this.atStart);
    this.atStart = undefined;
    const marked = { cells: 0, objects: 0 };
    for (let cell = cells.start; cell < cells.end; cell += 2) {
      if (cells.has(cell) && isMarked(cell, true)) marked.cells++;
    }
    for (const object of objects.addresses) if (isMarked(object, false)) marked.objects++;
    this.atMarkEnd = { marked, allocated: this.allocated() };
  }

  /** Garbage cannot come back to life, except a symbol that is found by name, and that name. */
  private checkGarbageIsUnmarked({ cells, objects, reached }: Survey): void {
    const { view } = this;
    const isMarked = this.markTest();
    const revived = new Set(
      internedSymbols(view)
        .filter((symbol) => isMarked(symbol, false))
        .flatMap((symbol) => [symbol, view.slotData(symbol, 'symbol.name')]),
    );
    const check = (address: number, isCell: boolean): void => {
      if (reached[address >> 1] || !isMarked(address, isCell) || revived.has(address)) return;
      const object = isCell ? 'cons' : `object of ${view.data(address)} words`;
      throw new Violation(
        `the ${object} at ${address} is marked, but no path led to it when the collection began`,
      );
    };
    for (let cell = cells.start; cell < cells.end; cell += 2) {
      if (cells.has(cell)) check(cell, true);
    }
    for (const object of objects.addresses) check(object, false);
  }

  private checkSweep(): void {
    const { view } = this;
    const isMarked = this.markTest();
    const { cells, objects } = this.survey(rootsAndAllSymbols, (address, isCell) => {
      if (isCell) return view.flag(address) ? 'still has its mark' : undefined;
      return isMarked(address, false) ? undefined : 'has the colour of garbage';
    });
    for (const object of objects.addresses) {
      insist(isMarked(object, false), () => `the unmarked object at ${object} was not freed`);
    }
    cells.checkFreeCellsAreUnmarked();
    this.checkGarbageIsGone({ cells: cells.count, objects: objects.addresses.size });
    this.collectionsAudited++;
  }

  private checkGarbageIsGone(inUse: Population): void {
    if (!this.atMarkEnd && this.joinedLate) return;
    if (!this.atMarkEnd) throw new Violation('the sweep followed no mark phase');
    const { marked, allocated } = this.atMarkEnd;
    this.atMarkEnd = undefined;
    for (const kind of ['cells', 'objects'] as const) {
      const since = this.allocated()[kind] - allocated[kind];
      insist(
        inUse[kind] <= marked[kind] + since,
        () =>
          `garbage was not freed: ${inUse[kind]} ${kind} are in use, but only ` +
          `${marked[kind]} were marked and ${since} allocated since`,
      );
    }
  }
}
