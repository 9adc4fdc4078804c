/** What a workload asks of the heap while its forms run. */

import type { Session } from '../../host/session.js';
import { Violation } from '../../inspect/audit/violation.js';
import { countLiveData, largerOf, NO_LIVE_DATA } from './live-data.js';
import { MILLISECOND, Rate, SCALES } from './rates.js';
import { Shortfalls } from './shortfalls.js';
import { type HeapSize, heapFor, type Work } from './sizing.js';
import type { HeapSummary } from './summary.js';

/** Running totals; the first two wrap round. */
interface Totals {
  readonly cellWords: number;
  readonly words: number;
  readonly cycle: number;
  readonly collectorCycles: number;
}

/** The pacer's window for bursts holds this many words, or an eighth of what is free. */
const STRETCH_WORDS = 16 * 1024;
const WINDOWS_IN_FREE = 8;
/** A run with so many collections shows what its own heap can do. */
const TELLING_COLLECTIONS = 3;
/** A trace is dear, so each waits until the run is longer by this part, or marking is. */
const GROWTH_BETWEEN_TRACES = { time: 1.5, marking: 1.05 };

export class HeapRecorder {
  private readonly cells = new Rate(STRETCH_WORDS / 2);
  private readonly words = new Rate(STRETCH_WORDS);
  private readonly shortfalls: Shortfalls | undefined;
  private readonly isPaced: boolean;
  private last: Totals | undefined;
  private live = NO_LIVE_DATA;
  private work: Work | undefined;
  private reserved = { cells: 0, words: 0 };
  private collections = 0;
  private cyclesWatched = 0;
  private nextTrace = { time: 4 * MILLISECOND, marking: 0 };
  /** The collector's cycles as this collection began, and as its marking ended. */
  private began: number | undefined;
  private marked = 0;

  /** Whether an image has all that this reads. */
  static suits({ view, image }: Session): boolean {
    const { labels, registers } = image.symbols;
    return view.hasProcesses && 'serve-tick' in labels && 'words-skipped' in registers;
  }

  constructor(private readonly session: Session) {
    const { machine, image, view, meter } = session;
    this.isPaced = view.layout.has('pacer.memory');
    if (view.layout.has('variable.reserves')) this.shortfalls = new Shortfalls(session);
    machine.observer.listenAt(image.symbols.labels['serve-tick'], () => this.noteTick());
    meter.stopListeners.push(() => {
      this.noteTotals();
      this.last = undefined;
    });
    session.listenTo('collection-start', () => {
      this.began = meter.spentOn('gc');
    });
    session.listenTo('mark-end', () => this.noteMarking());
    session.listenTo('sweep-end', () => this.noteCollection());
  }

  /** `least` is the utilisation that the run had in its worst millisecond. */
  summary(least: number | null): HeapSummary {
    const { cells, words, live, work, isPaced } = this;
    const utilisation = isPaced ? this.session.view.variable('utilisation') : null;
    const perMs = (rate: Rate): { mean: number; peak: number } => ({
      mean: Math.round(rate.mean),
      peak: Math.round(rate.peak),
    });
    return {
      liveCells: live.cells,
      liveWords: live.words,
      cellsPerMs: perMs(cells),
      wordsPerMs: isPaced ? perMs(words) : null,
      promise:
        utilisation === null ? null : { utilisation, heap: this.heapFor(utilisation, least) },
      shortfalls: this.shortfalls?.summary(work ? work.marking + work.sweeping : 0) ?? [],
    };
  }

  private heapFor(utilisation: number, least: number | null): HeapSize | null {
    const { view, settings } = this.session;
    // The collector takes a little less than it may.
    const share = Math.min(1, utilisation / 100 + 0.04);
    const sizes = SCALES.flatMap(
      (scale) =>
        heapFor({
          utilisation,
          live: this.live,
          work: this.work,
          cellsPerMs: this.cells.paced(scale, share),
          wordsPerMs: this.words.paced(scale, share),
          leastSpare: scale > 0 ? WINDOWS_IN_FREE * this.cells.sizeAt(scale) : 0,
          reservedCells: this.reserved.cells,
          reservedWords: this.reserved.words,
          cells: settings.cells,
          systemWords: view.variable('cells-start'),
        }) ?? [],
    );
    if (this.collections >= TELLING_COLLECTIONS && 100 * (least ?? 0) >= utilisation) {
      const memories = [settings.memory, ...sizes.map(({ memory }) => memory)];
      sizes.push({ cells: settings.cells, memory: Math.min(...memories) });
    }
    return sizes.sort((one, other) => one.cells - other.cells)[0] ?? null;
  }

  private noteTick(): void {
    const { machine, meter } = this.session;
    if (!meter.isRunning) return;
    if (this.last && machine.state.cycles - this.last.cycle < MILLISECOND) return;
    this.noteTotals();
    if (this.cyclesWatched < this.nextTrace.time && this.live !== NO_LIVE_DATA) return;
    this.nextTrace.time = Math.max(
      this.nextTrace.time,
      GROWTH_BETWEEN_TRACES.time * this.cyclesWatched,
    );
    this.trace();
  }

  private noteTotals(): void {
    const { machine, view, meter } = this.session;
    const { layout } = view;
    const now: Totals = {
      cellWords: view.register('free').data - view.register('words-skipped').data,
      words: this.isPaced ? view.slotData(layout.constant('pacer.memory'), 'supply.total') : 0,
      cycle: machine.state.cycles,
      collectorCycles: meter.spentOn('gc'),
    };
    const { last = now } = this;
    const times = [now.cycle - last.cycle, now.collectorCycles - last.collectorCycles] as const;
    this.cells.add(((now.cellWords - last.cellWords) | 0) / 2, ...times);
    this.words.add((now.words - last.words) | 0, ...times);
    this.cyclesWatched += times[0];
    this.last = now;
    if (!this.isPaced) return;
    this.reserved = {
      cells: Math.max(this.reserved.cells, view.variable('reserves')),
      words: Math.max(this.reserved.words, view.variable('words-reserved')),
    };
  }

  /** A heap that faulty microcode has damaged is the audit's business. */
  private trace(): void {
    try {
      this.live = largerOf(this.live, countLiveData(this.session.view));
    } catch (error) {
      if (!(error instanceof Violation)) throw error;
    }
  }

  private noteMarking(): void {
    const { meter } = this.session;
    this.marked = meter.spentOn('gc');
    const marking = this.marked - (this.began ?? this.marked);
    if (!meter.isRunning || marking < this.nextTrace.marking) return;
    this.nextTrace.marking = GROWTH_BETWEEN_TRACES.marking * marking;
    this.trace();
  }

  private noteCollection(): void {
    const { view, meter } = this.session;
    if (this.began === undefined) return;
    const bits = this.isPaced ? view.data(view.layout.constant('pacer.usual-yield')) : 0;
    const [turnYield] = new Float32Array(Int32Array.of(bits).buffer);
    const { marking = 0, sweeping = 0, meanSweeping = 0, yield: least = 1 } = this.work ?? {};
    const swept = meter.spentOn('gc') - this.marked;
    this.collections++;
    this.work = {
      marking: Math.max(marking, this.marked - this.began),
      sweeping: Math.max(sweeping, swept),
      meanSweeping: meanSweeping + (swept - meanSweeping) / this.collections,
      yield: Math.min(least, turnYield || 1),
    };
  }
}
