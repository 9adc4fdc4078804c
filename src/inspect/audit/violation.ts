/** Something that the audit finds wrong. The auditor adds when it was found. */
export class Violation extends Error {
  constructor(
    message: string,
    /** The address of the word that holds the object at fault, if another object holds it. */
    readonly slot?: number,
  ) {
    super(message);
  }
}

export function insist(holds: boolean, problem: () => string): void {
  if (!holds) throw new Violation(problem());
}
