/**
 * Where the lines of a function begin. That depends only on its code, never on how the machine
 * came there, so a step forwards and a step back stop at the same points.
 */

import { type ByteCode, CodeView, JUMPS_FORWARD, PROLOGUE_OPCODES } from './byte-code.js';
import { CodeMap, type Run } from './code-map.js';
import type { MachineView } from './machine-view.js';

/** These only finish what another form began, so they begin no line that has anything else. */
const GLUE =
  /^(push|pop|drop|set-local|jump.*|return.*|accept-values|first-value|un(bind|catch|protect))$/;
/** The instruction before may take these along, so that they are never dispatched to. */
const PASSED_OVER = ['jump-if-nil', 'accept-values', ...PROLOGUE_OPCODES];
const NEVER_FALLS_THROUGH = /^(jump|jump-back|return.*|tail-.*)$/;

interface Node extends ByteCode {
  readonly run: Run;
}

export class CodeLines {
  /** The offsets at which a step by line stops. */
  readonly stops = new Set<number>();
  /** Those of the jumps by which it calls itself. */
  readonly restarts: ReadonlySet<number>;

  private readonly nodes = new Map<number, Node>();
  /** The instructions that can begin a line. */
  private readonly solid = new Set<Node>();

  constructor(instructions: readonly ByteCode[], runs: readonly Run[]) {
    let index = 0;
    for (const instruction of runs.length > 0 ? instructions : []) {
      while (runs[index + 1]?.start <= instruction.offset) index++;
      this.nodes.set(instruction.offset, { ...instruction, run: runs[index] });
    }
    const all = [...this.nodes.values()];
    this.restarts = new Set(all.filter(({ run }) => run.isRestart).map(({ offset }) => offset));
    this.findSolid(all);
    this.findStops(all);
  }

  /** Those that have code of their own. */
  get lines(): number[] {
    return [...new Set([...this.solid].map(({ run }) => run.line))];
  }

  /** The offsets at which the function first comes to code that fits. */
  entries(fits: (run: Run) => boolean): number[] {
    const isEntry = (node: Node): boolean => this.solid.has(node) && fits(node.run);
    return this.reach([0], isEntry).map(({ offset }) => offset);
  }

  private findSolid(all: readonly Node[]): void {
    const candidates = all.filter(({ name }) => !PASSED_OVER.includes(name));
    for (const node of candidates) if (!GLUE.test(node.name)) this.solid.add(node);
    const lines = new Set(this.lines);
    all.forEach((node, index) => {
      const { line } = node.run;
      const isAlone = !lines.has(line) && all[index - 1]?.run.line < line;
      if (isAlone && !PASSED_OVER.includes(node.name)) this.solid.add(node);
    });
  }

  /** A line begins after another, at the start of the function, and each time round a loop on it. */
  private findStops(all: readonly Node[]): void {
    const isSolid = (node: Node): boolean => this.solid.has(node);
    const loops = all.filter((node) => node.name === 'jump-back' && this.isOnOneLine(node));
    for (const { offset } of this.reach([0, ...loops.flatMap(successorsOf)], isSolid)) {
      this.stops.add(offset);
    }
    for (const node of this.solid) {
      for (const { offset, run } of this.reach(successorsOf(node), isSolid)) {
        if (run.line !== node.run.line) this.stops.add(offset);
      }
    }
  }

  private isOnOneLine(jump: Node): boolean {
    const [start] = successorsOf(jump);
    const body = [...this.solid].filter(({ offset }) => start <= offset && offset <= jump.offset);
    return new Set(body.map(({ run }) => run.line)).size === 1;
  }

  /** The first instruction that fits on each path from these offsets. */
  private reach(starts: readonly number[], fits: (node: Node) => boolean): Node[] {
    const found: Node[] = [];
    const offsets = new Set(starts);
    for (const offset of offsets) {
      const node = this.nodes.get(offset);
      if (node && fits(node)) found.push(node);
      else if (node) for (const next of successorsOf(node)) offsets.add(next);
    }
    return found;
  }
}

function successorsOf({ name, offset, size, operand }: ByteCode): number[] {
  const next = offset + size;
  if (name === 'jump-back') return [next - operand];
  const onward = NEVER_FALLS_THROUGH.test(name) ? [] : [next];
  return JUMPS_FORWARD.test(name) ? [...onward, next + operand] : onward;
}

const known = new WeakMap<MachineView, Map<number, { signature: string; lines: CodeLines }>>();

export function linesOfCode(view: MachineView, code: number): CodeLines | undefined {
  const map = CodeMap.of(view, code);
  if (!map) return undefined;
  const cache = known.get(view) ?? new Map();
  known.set(view, cache);
  const { signature } = map;
  if (cache.get(code)?.signature !== signature) {
    const lines = new CodeLines(new CodeView(view, code).instructions(), map.runs);
    cache.set(code, { signature, lines });
  }
  return cache.get(code).lines;
}
