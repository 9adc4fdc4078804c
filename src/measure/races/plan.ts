/** Which points of a form get a trial, and how long a trial may take. */

import { CycleLimitError, UsageError } from '../../host/errors.js';
import { formatNumber } from '../units.js';
import type { Race } from './harness.js';
import { type Outcome, trialsIn } from './outcomes.js';
import { spreadOver, watchPoints } from './points.js';
import type { Racer } from './racer.js';

export interface RacePlan {
  /** The cycles at which to raise the event, in rising order. */
  readonly cycles: readonly number[];
  /** Whether some points are left out. */
  readonly sampled: boolean;
  /** The effort that the form takes with no event, and the most that a trial may take after its own. */
  readonly effort: number;
  readonly patience: number;
}

/** What `--json` writes. */
export interface RaceResults {
  readonly format: 1;
  readonly trials: number;
  readonly sampled: boolean;
  readonly outcomes: readonly Outcome[];
}

/** These limits of effort hold where the racer has no cycle limit. */
const LONGEST_FORM = 1e9;
const LONGEST_FIRST_TRIALS = 2e8;
const LEAST_PATIENCE = 1e7;
const MOST_SLOWDOWN = 4;

/** To try every point of a longer form would take many hours. */
const MOST_BUSY_CYCLES_UNSAMPLED = 1e7;
/** With more to each trial, the points are not all listed to be sampled, as that means stepping. */
const MOST_BUSY_CYCLES_PER_TRIAL = 2000;
const CYCLES_TO_NEXT_POINT = 20;

function busyCycles({ session }: Racer): number {
  return session.machine.state.cycles - session.machine.state.idleCycles;
}

function lengthOfForm(racer: Racer): { busy: number; effort: number } {
  const [busy, effort] = [busyCycles(racer), racer.effort];
  try {
    while (racer.runUndisturbed()) {
      const isTooLong = racer.maxCycles === Infinity && racer.effort - effort > LONGEST_FORM;
      if (isTooLong) throw new CycleLimitError(LONGEST_FORM);
    }
  } catch (error) {
    if (error instanceof CycleLimitError) {
      error.message += ': with no event, the form must end or wait; --max-cycles gives it longer';
    }
    throw error;
  }
  return { busy: busyCycles(racer) - busy, effort: racer.effort - effort };
}

function allPoints(racer: Racer): number[] {
  const points: number[] = [];
  racer.restart();
  const unwatch = watchPoints(racer.session.machine, (cycle) => points.push(cycle));
  while (racer.runUndisturbed());
  unwatch();
  return points;
}

/** The first point after each of so many busy cycles, or after the point before. */
function pointsAfter(racer: Racer, offsets: readonly number[]): number[] {
  const points: number[] = [];
  racer.restart();
  const start = busyCycles(racer);
  const run = (cycles: number): boolean =>
    racer.runUndisturbed(Math.max(cycles, racer.session.machine.idleCyclesAhead));
  let goesOn = true;
  for (const offset of offsets) {
    const left = (): number => start + offset - busyCycles(racer);
    while (goesOn && left() > 0) goesOn = run(left());
    const found: number[] = [];
    const unwatch = watchPoints(racer.session.machine, (cycle) => found.push(cycle));
    while (goesOn && found.length === 0) goesOn = run(CYCLES_TO_NEXT_POINT);
    unwatch();
    points.push(...found.slice(0, 1));
  }
  return points;
}

/** Several times what the form, or the first or the last trial, takes. */
function patienceFor(racer: Racer, cycles: readonly number[], effort: number): number {
  if (racer.maxCycles !== Infinity) return Infinity;
  const most = MOST_SLOWDOWN * effort + LONGEST_FIRST_TRIALS;
  racer.restart();
  const start = racer.effort;
  const efforts = [...cycles.slice(0, 1), ...cycles.slice(-1)].map((cycle) => {
    racer.tryAt(cycle, most);
    return racer.effort - start;
  });
  const longest = Math.max(effort, ...efforts.filter((each) => each < most));
  return MOST_SLOWDOWN * longest + LEAST_PATIENCE;
}

/** The racer must have been prepared. A sample is made by its session's seed. */
export function planRace(racer: Racer, maxTrials: number = Infinity): RacePlan {
  const { seed } = racer.session.settings;
  racer.restart();
  const { busy, effort } = lengthOfForm(racer);
  if (maxTrials === Infinity && busy > MOST_BUSY_CYCLES_UNSAMPLED) {
    throw new UsageError(
      `the form is busy for ${formatNumber(busy)} cycles, too long to try every point; ` +
        'give --max-trials to try a sample',
    );
  }
  const all = busy > MOST_BUSY_CYCLES_PER_TRIAL * maxTrials ? undefined : allPoints(racer);
  const sample = (): number[] =>
    all
      ? spreadOver(all.length, maxTrials, seed).map((index) => all[index])
      : pointsAfter(racer, spreadOver(busy, maxTrials, seed));
  const cycles = all && all.length <= maxTrials ? all : sample();
  return { cycles, sampled: cycles !== all, effort, patience: patienceFor(racer, cycles, effort) };
}

export function resultsOf(plan: RacePlan, outcomes: readonly Outcome[]): RaceResults {
  const trials = trialsIn(outcomes);
  return { format: 1, trials, sampled: plan.sampled || trials < plan.cycles.length, outcomes };
}

/** All of `silent races`, on this thread. Each race starts from the racer's files, just loaded. */
export function runRace(racer: Racer, race: Race, maxTrials?: number): RaceResults {
  racer.prepare(race);
  const plan = planRace(racer, maxTrials);
  return resultsOf(plan, racer.tryAll(plan.cycles, plan.patience));
}
