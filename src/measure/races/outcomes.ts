/** How trials ended, and which of those endings are the same. */

export interface Outcome {
  /** The first value of the check, or else of the form, as printed; null if it gave none. */
  readonly value: string | null;
  /** The message of the first error in any process, or of what else went wrong. */
  readonly error: string | null;
  readonly count: number;
  /** The cycle of the earliest event that led to it. */
  readonly firstAt: number;
}

/** Where an object such as `#<semaphore A165C>` happens to lie is no difference. */
function keyOf({ value, error }: Outcome): string {
  return JSON.stringify([value, error]).replace(/(#<[^<>]*) [\dA-F]{4,}>/g, '$1>');
}

/** Adds up those that are the same. The earliest comes first. */
export function distinct(outcomes: readonly Outcome[]): Outcome[] {
  const byKey = new Map<string, Outcome>();
  for (const outcome of outcomes.toSorted((a, b) => a.firstAt - b.firstAt)) {
    const key = keyOf(outcome);
    const first = byKey.get(key);
    byKey.set(key, first ? { ...first, count: first.count + outcome.count } : outcome);
  }
  return [...byKey.values()];
}

export function trialsIn(outcomes: readonly Outcome[]): number {
  return outcomes.reduce((sum, { count }) => sum + count, 0);
}
