/** The outcomes of a race, as text. */

import type { DebugCommand } from '../report.js';
import type { Section } from '../table.js';
import { formatCount, formatNumber } from '../units.js';
import type { Outcome } from './outcomes.js';
import type { RaceResults } from './plan.js';

const MOST_SHOWN = 20;
const LONGEST_VALUE = 2000;

export function isClean({ outcomes }: RaceResults): boolean {
  return outcomes.length <= 1 && outcomes.every(({ error }) => error === null);
}

function linesOf({ value, error }: Outcome): string[] {
  const shown = value?.replace(new RegExp(`(?<=^.{${LONGEST_VALUE}}).+`, 's'), '...');
  if (error === null) return [shown === undefined ? 'no value' : `value ${shown}`];
  return [`error: ${error}`, ...(shown === undefined ? [] : [`then the check gave ${shown}`])];
}

/** Of very many, those that failed are shown first. */
export function raceSections({ outcomes, trials }: RaceResults, debug: DebugCommand): Section[] {
  const byFailure = outcomes.toSorted(
    (a, b) => Number(a.error === null) - Number(b.error === null),
  );
  const shown = outcomes.length > MOST_SHOWN ? byFailure.slice(0, MOST_SHOWN) : outcomes;
  return shown.map((outcome) => {
    const { count, firstAt } = outcome;
    const share = `${formatNumber(count)} of ${formatCount(trials, 'trial')}`;
    const lines = [...linesOf(outcome), debug(firstAt)];
    return [`${share}, first at cycle ${firstAt}`, lines.map((line) => `  ${line}`)];
  });
}

export function verdictOf({ outcomes, trials, sampled }: RaceResults): string {
  const failures = outcomes.filter(({ error }) => error !== null).length;
  return [
    `${formatCount(trials, 'trial')}${sampled ? ', at only some of the points,' : ''} had `,
    formatCount(outcomes.length, 'outcome'),
    failures > 0 ? `, with ${formatCount(failures, 'failure')}` : '',
    outcomes.length > MOST_SHOWN ? `; ${MOST_SHOWN} are shown, and --json gives them all.` : '.',
  ].join('');
}
