/** The micro-stack as the analysis knows it. Equal stacks are one object. */

export class CallStack {
  /** Nothing if the stack was restored, and so may be any that was saved. */
  readonly depth: number | undefined;
  /** The entries that are known. */
  readonly known: number;

  private readonly pushed = new Map<number, CallStack>();

  private constructor(
    readonly isRestored: boolean,
    readonly top?: { readonly address: number; readonly rest: CallStack },
  ) {
    this.known = top ? top.rest.known + 1 : 0;
    this.depth = isRestored ? undefined : this.known;
  }

  static empty(): CallStack {
    return new CallStack(false);
  }

  /** Stands for whichever stack the microcode has pushed back, entry by entry. */
  static restored(): CallStack {
    return new CallStack(true);
  }

  push(address: number): CallStack {
    const stack =
      this.pushed.get(address) ?? new CallStack(this.isRestored, { address, rest: this });
    this.pushed.set(address, stack);
    return stack;
  }

  /** The stack with only its oldest entries left. */
  cutTo(depth: number): CallStack {
    return this.top && this.known > depth ? this.top.rest.cutTo(depth) : this;
  }
}
