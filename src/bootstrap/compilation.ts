/** Has the ROM's own compiler, running on the host, compile the functions of a world. */

import { type HeapObject, itemsOf, LispError, Procedure, type Value } from './values.js';
import { locating, type World } from './world.js';

export class Compilation {
  /** The names that compiled code calls, but that have no function. */
  readonly undefinedFunctions = new Set<string>();
  private readonly compiled = new Map<Procedure, HeapObject>();
  private readonly links = new Map<HeapObject, HeapObject>();

  constructor(private readonly world: World) {}

  get linkSymbols(): HeapObject[] {
    return [...this.links.values()];
  }

  codeOf(procedure: Procedure): HeapObject {
    const code = this.compiled.get(procedure) ?? this.compile(procedure);
    this.compiled.set(procedure, code);
    return code;
  }

  private compile({ source }: Procedure): HeapObject {
    if (!source) {
      throw new LispError('a closure made in the cold load cannot go in the ROM; make it at boot');
    }
    const { heap, evaluator } = this.world;
    const hook = heap.symbol('*callee-link*');
    heap.setField(hook, 'value', new Procedure(([name]) => this.linkFor(name as HeapObject)));
    const position = this.world.positionOf(itemsOf(source)[1]);
    const code = locating(position, () => evaluator.call('%compile-lambda', source));
    heap.setField(hook, 'value', null);
    return code as HeapObject;
  }

  /**
   * The ROM calls a public function through an uninterned twin of its symbol, so that a program
   * may define its own `append` without changing the compiler's.
   */
  private linkFor(name: HeapObject): Value {
    const { heap, privateNames } = this.world;
    const procedure = heap.field(name, 'function');
    const spelling = heap.spelling(name);
    if (procedure === heap.unbound) this.undefinedFunctions.add(spelling);
    if (procedure === heap.unbound || privateNames.has(name) || spelling.startsWith('%'))
      return name;
    const link = this.links.get(name) ?? heap.makeSymbol(heap.field(name, 'name'));
    heap.setField(link, 'function', procedure);
    this.links.set(name, link);
    return link;
  }
}
