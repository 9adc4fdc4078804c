/** What the evaluator knows about names while it turns a form into a closure. */

import type { Result, Value } from './values.js';

/** The values bound by one `let` or one call. */
export class Frame {
  constructor(
    readonly parent: Frame | undefined,
    readonly slots: Value[],
  ) {}

  outer(levels: number): Frame {
    let frame: Frame = this;
    for (let left = levels; left > 0; left--) frame = frame.parent as Frame;
    return frame;
  }
}

/** A `block` or a `tagbody`. */
export interface Destination {
  /** Whether some jump to it has to be thrown. */
  catches: boolean;
  isUsed?: boolean;
}

/**
 * A `return-from` or a `go` on its way out. Throwing is slow, so where every form in between
 * would pass it on, it is returned instead.
 */
export class Jump {
  constructor(
    readonly destination: Destination,
    /** The frame in which the destination was entered. */
    readonly frame: Frame,
    /** The block's result, or the index of the tagbody's next statement. */
    readonly value: Result,
  ) {}
}

export type Code = (frame: Frame) => Result | Jump;

/** Code that gives one value, and throws its jumps. */
export type Operand = (frame: Frame) => Value;

type Namespace = 'variable' | 'function' | 'block' | 'tag';

export interface Binding {
  readonly namespace: Namespace;
  readonly name: Value;
  /** Its slot in the frame, or its statement in the tagbody. */
  readonly index: number;
  readonly scope: Scope;
  readonly destination?: Destination;
}

export class Scope {
  constructor(
    private readonly bindings: readonly Binding[] = [],
    /** How many frames deep it is. */
    readonly level = 0,
    /** How many operands and functions deep it is. A returned jump cannot leave one. */
    readonly nesting = 0,
  ) {}

  get isEmpty(): boolean {
    return this.bindings.length === 0;
  }

  nested(): Scope {
    return new Scope(this.bindings, this.level, this.nesting + 1);
  }

  /** The scope inside a new frame whose slots have these names. */
  withFrame(namespace: Namespace, names: readonly Value[]): Scope {
    const inner = new Scope(this.bindings, this.level + 1, this.nesting);
    return inner.with(names.map((name, index) => ({ namespace, name, index, scope: inner })));
  }

  with(bindings: readonly Binding[]): Scope {
    return new Scope([...this.bindings, ...bindings], this.level, this.nesting);
  }

  find(namespace: Namespace, name: Value): Binding | undefined {
    return this.bindings.findLast(
      (binding) => binding.name === name && binding.namespace === namespace,
    );
  }
}
