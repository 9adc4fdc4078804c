/** The experiments of "A Concurrent Real-time Garbage Collector". */

import type { Session } from '../../host/session.js';
import { Scalar } from '../../machine/state.js';
import { mayDispatch } from '../../machine/usage.js';
import { shareOfSwaps } from '../explanation.js';
import { Measurement } from '../measurement.js';
import { windowOf } from '../pauses/log.js';
import { Search } from '../search.js';
import { type Bench, K, timePaths } from './bench.js';

export type Readings = Readonly<Record<string, number | null>>;

const PAPERS_PERIOD = windowOf(33_300);
/** A short run needs events more often, to have enough samples. */
const SHORT_PERIOD = windowOf(1000);
const FOREST_CELLS = 544 * K;
const PAPERS_TREES = 201;
const PAPERS_ROUNDS = 100_000;
/** An observer's account that the meter does not use. */
const SWEEPER = 3;
/** A store with no barrier takes the cell from the stack, and writes it. */
const PLAIN_STORE_CYCLES = 2;

export function cons(bench: Bench): { cons: number | null } {
  const session = bench.boot();
  const { end = 0 } = bench.image.symbols.routines.find(({ name }) => name === 'op-cons') ?? {};
  const conses = timePaths(session, bench.label('op-cons'), [end - 1]);
  session.evaluate('(let ((head 1)) (dotimes 50 (!head (car (cons head head)))))');
  return { cons: conses.statistics().min };
}

/** Calls back with the phase and the cycles of each run of a byte code. */
function timeByteCode(
  session: Session,
  entry: number,
  note: (phase: string, cycles: number) => void,
): void {
  const { machine, view } = session;
  const { observer, state, program, store } = machine;
  const ends = new Set([...store.opcodeEntries, store.hapEntry]);
  observer.listenAt(entry, () => {
    const startedAt = state.cycles;
    const phase = view.layout.nameOf(
      'phase',
      view.layout.field('psw.phase', state.scalars[Scalar.Psw]),
    );
    const unwatch = observer.watch({
      afterStep: (address) => {
        if (!mayDispatch(program[address]) || !ends.has(state.scalars[Scalar.MicroPc])) return;
        unwatch();
        note(phase ?? '?', state.cycles - startedAt);
      },
    });
  });
}

/** Stores new cells and numbers in an old cell through several collections: `car mark least`... */
export function barriers(bench: Bench): Readings {
  const session = bench.boot('cell-churn');
  const readings: Record<string, number> = {};
  for (const half of ['car', 'cdr']) {
    timeByteCode(session, bench.label(`op-set-${half}`), (phase, cycles) => {
      for (const [which, pick] of [
        ['least', Math.min],
        ['most', Math.max],
      ] as const) {
        const [key, overhead] = [`${half} ${phase} ${which}`, cycles - PLAIN_STORE_CYCLES];
        readings[key] = pick(readings[key] ?? overhead, overhead);
      }
    });
  }
  session.evaluate(`
    (let ((old (list 0)) (kept (nest 100000)))
      (dotimes 3000
        (wrap-parcels 100)
        (let ((new (list 1)) (other (list 2)))
          (!(car old) new) (!(cdr old) other) (!(car old) 0) (!(cdr old) 0)))
      (consp kept))`);
  return readings;
}

/** `scale` takes the totals to the length of the paper's run. */
function measureLongRun(session: Session, form: string, scale: number): Readings {
  const { forms, gc, latency } = new Measurement(session, {
    forms: [form],
    watchEvents: true,
  }).complete();
  const [cost] = forms;
  const inSwaps = latency.worst.reduce((sum, wakeUp) => sum + shareOfSwaps(wakeUp), 0);
  return {
    cycles: scale * cost.cycles,
    net: cost.net / cost.cycles,
    kernel: cost.kernel / cost.cycles,
    gc: cost.gc / cost.cycles,
    collections: scale * gc.collections,
    mean: latency.mean,
    worst: latency.max,
    meanOn: latency.gcOn.mean,
    meanOff: latency.gcOff.mean,
    worstOn: latency.gcOn.max,
    worstOff: latency.gcOff.max,
    worstInSwaps: inSwaps / latency.worst.length,
  };
}

/** Gives a reader of the shares of D-blocks that were skipped as clean: of all, and of rescans. */
export function watchScans(bench: Bench, session: Session): () => Readings {
  // A collector that seals stacks does not scan them as the paper's does.
  if (!bench.has('scan-d-block')) return () => ({ skipped: null, rescansSkipped: null });
  const forced = bench.local('scan-d-block', 'forced');
  const [scanned, skipped] = ['scanned', 'skipped'].map((what) =>
    session.meter.tally(`d-block-${what}`),
  );
  let [isRescan, rescanned] = [false, 0];
  session.machine.observer.listenAt(bench.label('scan-d-block'), () => {
    isRescan = forced() === 0;
  });
  session.listenTo('d-block-scanned', () => {
    if (isRescan) rescanned++;
  });
  return () => ({
    skipped: skipped() / (scanned() + skipped()),
    rescansSkipped: skipped() / (rescanned + skipped()),
  });
}

/** `(mfib-loop 17 200 120 70)`. */
export function forest(bench: Bench): Readings {
  const [trees, period] = bench.full ? [PAPERS_TREES, PAPERS_PERIOD] : [3, SHORT_PERIOD];
  const session = bench.boot('process-tree', { cells: FOREST_CELLS, period });
  const scans = watchScans(bench, session);
  const readings = measureLongRun(
    session,
    `(grow-forest ${trees - 1} 17 120 70)`,
    PAPERS_TREES / trees,
  );
  return { ...readings, ...scans() };
}

/** A search stands in for the paper's day-long runs. */
export function searchedWorst(bench: Bench): { worst: number } {
  const [trees, period] = bench.full ? [30, SHORT_PERIOD] : [1, SHORT_PERIOD / 3];
  const session = bench.boot('process-tree', { cells: FOREST_CELLS, period: Math.round(period) });
  const forms = [`(grow-forest ${trees - 1} 17 120 70)`];
  const measurement = new Measurement(session, { forms, watchEvents: true });
  measurement.complete();
  const sites = measurement.latency.sites.slice(0, bench.full ? undefined : 3);
  return { worst: new Search(session, sites).complete().worst.cycles };
}

/** `(cell-eater 100000 1000 0)`. */
export function churn(bench: Bench): Readings {
  const [rounds, period] = bench.full ? [PAPERS_ROUNDS, PAPERS_PERIOD] : [5000, SHORT_PERIOD];
  const session = bench.boot('cell-churn', { cells: 8 * K * K, period });
  return measureLongRun(session, `(churn ${rounds} 1000 0)`, PAPERS_ROUNDS / rounds);
}

/** The same work with no events, since the sweeper's account is not opened again after a pause. */
export function sweep(bench: Bench): { sweep: number; swept: number; round: number } {
  const rounds = 2000;
  const session = bench.boot('cell-churn', { cells: 8 * K * K });
  const { observer } = session.machine;
  const scatters = bench.has('sweep-segments');
  observer.switchAccountAt(bench.label(scatters ? 'sweep-segments' : 'sweep-cells'), SWEEPER);
  const ends = ['sweep-segment:done', ...(scatters ? ['sweep-segments:unmarked'] : [])];
  const segments = session.meter.tallyAt(ends.map((label) => bench.label(label)));
  const { cycles } = session.evaluate(`(churn ${rounds} 1000 0)`);
  const swept = segments() * session.view.layout.constant('segment-cells');
  return { sweep: observer.cyclesOf(SWEEPER) / swept, swept, round: cycles / rounds };
}

/**
 * The greatest share of live cells that gives no stall. `waterline` is in heaps: at 1 the collector
 * never rests, and at 16 it is always as urgent as it can be too.
 */
export function tolerance(bench: Bench, waterline: number): { live: number } {
  const [cells, rounds, halvings] = bench.full ? [2 * K * K, 5000, 5] : [K * K, 400, 4];
  const stalls = (share: number): boolean => {
    const session = bench.boot('cell-churn', { cells });
    const source = `
      (let ((kept (nest ${share * cells})))
        (!(gc-waterline) ${waterline * cells})
        (churn ${rounds} 1000 0)
        (consp kept))`;
    for (const _ of new Measurement(session, { forms: [source] }).steps()) {
      if (session.meter.stalls() > 0) return true;
    }
    return false;
  };
  let live = 0;
  for (let step = 1 / 2; step >= 2 ** -halvings; step /= 2) if (!stalls(live + step)) live += step;
  return { live };
}
