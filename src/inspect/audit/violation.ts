/** Something that the audit finds wrong. The auditor adds when it was found. */
export class Violation extends Error {}

export function insist(holds: boolean, problem: () => string): void {
  if (!holds) throw new Violation(problem());
}
