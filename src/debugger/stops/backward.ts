/** Goes back to a goal, by running ever longer stretches of the past again. */

import type { Target } from '../target.js';
import type { Stop } from './runner.js';
import { afterEachStep, type Trigger } from './triggers.js';

const FIRST_WINDOW_CYCLES = 2000;
const WINDOW_GROWTH = 8;
/** A stretch this short is run sooner than the fast engine could make ready for it. */
const NEAR_CYCLES = 20_000;
const LONGEST_WINDOW_CYCLES = 8_000_000;

/** To the `count`th moment of a trigger before now, or to a breakpoint on the way. */
export async function backTo(target: Target, trigger: Trigger, count = 1): Promise<Stop> {
  const { timeline, runner, session } = target;
  const { now: origin } = timeline;
  let left = count;
  let window = FIRST_WINDOW_CYCLES;
  for (let end = origin; end > timeline.horizon; ) {
    await runner.seek(Math.max(timeline.horizon, end - window));
    const start = timeline.now;
    let cycles: number[] = [];
    const gently = window < NEAR_CYCLES ? afterEachStep(session, () => {}) : undefined;
    const goal = trigger(session, ({ cycle, isAhead }) => {
      const arrival = isAhead ? cycle : timeline.now;
      const isInWindow = arrival < origin && (isAhead ? arrival < end : arrival <= end);
      if (!isInWindow || arrival === cycles.at(-1)) return;
      if (cycles.push(arrival) > 2 * left) cycles = cycles.slice(-left);
    });
    const hits = await runner.lastHitsUpTo(end, end).finally(() => {
      goal.disarm();
      gently?.disarm();
    });
    const [arrival, hit] = [cycles.at(-left) ?? -1, hits[0]?.moment.cycle ?? -1];
    if (arrival >= 0 || hit >= 0) {
      await runner.seek(Math.max(arrival, hit));
      return { hits: hit >= arrival ? hits : [], reachedGoal: arrival >= hit, isBackward: true };
    }
    left -= cycles.length;
    end = Math.min(start, end - 1);
    window = Math.min(window * WINDOW_GROWTH, LONGEST_WINDOW_CYCLES);
  }
  await runner.seek(timeline.horizon);
  return { hits: [], atHorizon: true, isBackward: true };
}
