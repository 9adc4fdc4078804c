/** The times that an urgent process found its reserve used up, and the reserve that would have done. */

import type { Session } from '../../host/session.js';
import type { HeapSummary } from './summary.js';

interface Moment {
  readonly collectorCycles: number;
  /** By urgent processes, for each reserve. */
  readonly taken: readonly number[];
}

interface Need {
  stalls: number;
  readonly reserve: number;
  /** What urgent processes took for each cycle of the collector's work, and the most at once. */
  pace: number;
  largest: number;
}

/** A reserve may have to last to the end of one collection and through another. */
const COLLECTIONS_TO_COVER = 2.5;
const GRAIN = 1024;

export class Shortfalls {
  private readonly categories: readonly string[];
  private readonly taken: number[];
  private readonly needs = new Map<number, Need>();
  /** The starts of the last two collections in which no urgent process has waited. */
  private starts: Moment[] = [];

  /** The image must have reserves. */
  constructor(private readonly session: Session) {
    const { layout } = session.view;
    this.categories = ['cells', ...layout.members('category').map(([name]) => name)];
    this.taken = this.categories.map(() => 0);
    this.onUrgent('take-segment', 'taken', (local) => this.take(0, local('count')));
    this.onUrgent('open-another', 'taken', (local) => {
      this.take(this.indexOf(local('area')), local('words'));
    });
    this.onUrgent('ration-cells', 'stall', () => this.noteStall(0, 1));
    this.onUrgent('open-another', 'no-memory', (local) => {
      this.noteStall(this.indexOf(local('area')), local('size'));
    });
    session.listenTo('collection-start', () => {
      this.starts = [...this.starts.slice(-1), this.now()];
    });
  }

  /** `work` is that of a whole collection. */
  summary(work: number): HeapSummary['shortfalls'] {
    return [...this.needs].map(([index, { stalls, reserve, pace, largest }]) => {
      const enough = Math.max(2 * reserve, COLLECTIONS_TO_COVER * pace * work + 2 * largest);
      const category = this.categories[index];
      return { category, stalls, reserve, enough: GRAIN * Math.ceil(enough / GRAIN) };
    });
  }

  private now(): Moment {
    return { collectorCycles: this.session.meter.spentOn('gc'), taken: [...this.taken] };
  }

  private indexOf(area: number): number {
    const { layout } = this.session.view;
    return (area - layout.constant('table.main-area')) / layout.constant('area.words');
  }

  private take(index: number, amount: number): void {
    this.taken[index] += amount;
  }

  private noteStall(index: number, size: number): void {
    const { view } = this.session;
    const { layout } = view;
    const address = layout.constant('variable.reserves') + index * layout.constant('reserve.words');
    const reserve = view.slotData(address, 'reserve.level');
    const need = this.needs.get(index) ?? { stalls: 0, reserve, pace: 0, largest: 0 };
    this.needs.set(index, need);
    need.stalls++;
    need.largest = Math.max(need.largest, size);
    const [since] = this.starts.splice(0);
    if (!since) return;
    const now = this.now();
    const worked = now.collectorCycles - since.collectorCycles;
    need.pace = Math.max(need.pace, (now.taken[index] - since.taken[index]) / (worked || Infinity));
  }

  /** Listens at a label for urgent processes. The listener can read the routine's locals. */
  private onUrgent(
    routine: string,
    label: string,
    listener: (local: (name: string) => number) => void,
  ): void {
    const { machine, image, view } = this.session;
    const { registers } = machine.state;
    const address = image.symbols.labels[`${routine}:${label}`];
    const locals = image.symbols.routines.find(({ name }) => name === routine)?.locals;
    if (address === undefined || !locals) return;
    const priority = 2 * view.layout.register('priority');
    const urgent = view.layout.constant('urgent-priority');
    machine.observer.listenAt(address, () => {
      if (registers[priority] >= urgent) listener((name) => registers[2 * locals[name]]);
    });
  }
}
