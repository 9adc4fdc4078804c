/** The experiments of "Lightweight Processes for Real-Time Symbolic Processing". */

import { type Bench, K, timeGaps, timePaths } from './bench.js';

const SMALL_STACK = { stackWords: 128 * K };

export function calls(bench: Bench): { fib: number } {
  return { fib: bench.boot('fibonacci').evaluate('(fibonacci 22)').cycles };
}

/** From the start of a wait to the first dispatch of the next process. */
export function processSwitch(bench: Bench): { switch: number | null } {
  const session = bench.boot();
  const switches = timePaths(session, bench.label('wait'), bench.image.symbols.accounts.net);
  session.evaluate(`
    (let (((out in) ..(make-mailbox)))
      (task (make-process 40) (make-chore (op* () (loop (receive-mail in))) ()))
      (dotimes 20 (send-mail out 0)))`);
  return { switch: switches.statistics().min };
}

export function processLife(bench: Bench): { life: number; lifeKernel: number; lives: number } {
  const { cycles, kernel, created } = bench.boot().evaluate(`
    (let ((chore (make-chore (op* () #t) ())))
      (dotimes 10000 (task (make-process) chore))
      (!(process-priority (current-process)) 0))`);
  return { life: cycles / created, lifeKernel: kernel / created, lives: created };
}

interface TreeCost {
  readonly cycles: number;
  readonly created: number;
  readonly kernelShare: number;
  readonly blocksSwapped: number;
}

export function processTree(bench: Bench, height: number): TreeCost {
  const session = bench.boot('process-tree', SMALL_STACK);
  const swaps = session.meter.tally('block-swapped-out');
  const { cycles, kernel, created } = session.evaluate(`(count-leaves ${height})`);
  return { cycles, created, kernelShare: kernel / cycles, blocksSwapped: swaps() };
}

/** The longest swap out and the longest swap in, which are of whole blocks; and a transfer's pace. */
export function swaps(bench: Bench): { swap: number; transfer: number | null } {
  const session = bench.boot('process-tree', SMALL_STACK);
  const { view } = session;
  const { layout } = view;
  const [out, back, transfers] = [
    ['swap-out', 'block-swapped-out'],
    ['swap-in', 'block-swapped-in'],
    ['transfer', 'stack-transferred'],
  ].map(([label, probe]) => timePaths(session, bench.label(label), layout.probe(probe)));
  const transferred = bench.local('transfer', 'process');
  let words = 0;
  session.listenTo('stack-transferred', () => {
    words -= view.slotData(transferred(), 'process.saved-sp');
  });
  session.evaluate('(grow-forest 1 13 120 70)');
  const { samples, mean } = transfers.statistics();
  return {
    swap: (out.statistics().max ?? 0) + (back.statistics().max ?? 0),
    transfer: mean === null ? null : (mean * samples * layout.constant('block-words')) / words,
  };
}

/** Two processes take turns, and then one marks for longer than a turn. */
export function quanta(bench: Bench): Record<'tick' | 'quantum' | 'turn', number | null> {
  const busy = bench.boot('fibonacci');
  const ticks = timeGaps(busy, bench.label('serve-tick'));
  const rotations = timeGaps(busy, bench.label('serve-tick:rotate'));
  busy.evaluate(`(task (make-process) (make-chore #'fibonacci '(30))) (fibonacci 24)`);
  const marking = bench.boot('cell-churn');
  const end = bench.label(bench.has('turn-over') ? 'turn-over' : 'alarm-rang:turn-over');
  const turns = timePaths(marking, bench.label('begin-turn'), [end]);
  marking.evaluate('(churn 120 1000 200000)');
  return {
    tick: ticks.statistics().mean,
    quantum: rotations.statistics().mean,
    turn: turns.statistics().max,
  };
}
