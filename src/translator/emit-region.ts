/** Turns a plan into a function, whose branches within the region are direct. */

import { Scalar } from '../machine/state.js';
import { STOP } from './driver.js';
import { emitDispatch } from './emit-dispatch.js';
import { emitInstruction } from './emit-instruction.js';
import type { Microprogram } from './microprogram.js';
import { Path, RegionFunction } from './path.js';
import type { Plan } from './plan.js';
import type { Step } from './step-graph.js';
import { type Code, type Input, i32, local, ValueType } from './wasm-code.js';
import type { FunctionBuilder, Label } from './wasm-function.js';
import { scalarOffset, WORKSPACE } from './workspace.js';

/** The ways on from one step. Each ends the path that it is given. */
export interface Flow {
  /** The addresses after this step that the region holds, likeliest first. */
  readonly planned: readonly number[];
  /** Goes to an address, within the region if the plan has it. */
  goTo(path: Path, address: Input): void;
  /** Goes to the region, if there is one, at a computed address. */
  leaveFor(path: Path, address: Code): void;
  dispatch(path: Path): void;
  /** Leaves this step to the reference engine. */
  handBack(path: Path): void;
}

export function emitRegion(program: Microprogram, [root]: Plan): FunctionBuilder {
  const out = new RegionFunction();
  const nextRoot = out.declareLocal(ValueType.I32);
  const entryCount = WORKSPACE.entryCounts + 4 * root.address;
  out.emit(i32.store(i32.add(i32.load(entryCount), 1), entryCount));
  out.loadLocals();
  out.block((exit) => {
    new RegionEmitter(program, nextRoot, exit).enter(new Path(out, program), root);
  });
  out.storeLocals();
  out.emit(local.get(nextRoot));
  return out;
}

/** A block that ends at a join, and the paths that have branched there. */
interface Join {
  readonly label: Label;
  readonly arrivals: Path[];
}

class RegionEmitter {
  /** The loops and blocks that enclose the code now being emitted, by the step that each leads to. */
  private readonly loops = new Map<Step, Label>();
  private readonly joins = new Map<Step, Join>();
  private readonly emitted = new Set<Step>();

  constructor(
    private readonly program: Microprogram,
    private readonly nextRoot: number,
    private readonly exit: Label,
  ) {}

  enter(path: Path, step: Step): void {
    const { out } = path;
    const join = this.joins.get(step);
    const label = join?.label ?? this.loops.get(step);
    if (label) {
      join?.arrivals.push(path);
      path.settle();
      out.branch(label);
    } else if (this.emitted.has(step)) {
      // Both ways out of one microinstruction lead here. A second copy could double at each step.
      this.leave(path, step.address, step.address);
    } else if (step.isLoopHead) {
      path.settle();
      out.loop((start) => {
        this.loops.set(step, start);
        this.emitWithJoins(new Path(out, this.program), step, step.joins.length);
        this.loops.delete(step);
      });
    } else {
      this.emitWithJoins(path, step, step.joins.length);
    }
  }

  /** Emits a step, and then the first `count` of its joins. */
  private emitWithJoins(path: Path, step: Step, count: number): void {
    if (count === 0) {
      this.emitStep(path, step);
      return;
    }
    const join = step.joins[count - 1];
    const arrivals: Path[] = [];
    path.out.block((label) => {
      this.joins.set(join, { label, arrivals });
      this.emitWithJoins(path, step, count - 1);
      this.joins.delete(join);
    });
    if (arrivals.length > 0) this.enter(Path.joining(arrivals), join);
  }

  private emitStep(path: Path, step: Step): void {
    const { dispatchAddress } = this.program;
    this.emitted.add(step);
    const flow: Flow = {
      planned: [...step.next.keys()].filter((address) => address !== dispatchAddress),
      goTo: (from, address) => {
        if (typeof address === 'number') this.goToKnown(from, step, address);
        else this.goToComputed(from, flow, from.hold(address));
      },
      leaveFor: (from, address) => {
        this.leave(from, address, i32.select(i32.ltU(address, dispatchAddress), address, STOP));
      },
      dispatch: (from) => {
        const next = step.next.get(dispatchAddress);
        if (next) this.enter(from, next);
        else this.leave(from, step.address, dispatchAddress);
      },
      handBack: (from) => this.leave(from, step.address, STOP),
    };
    if (step.address === dispatchAddress) emitDispatch(path, flow);
    else emitInstruction(path, step.address, flow);
  }

  private goToKnown(path: Path, step: Step, address: number): void {
    const exists = this.program.has(address);
    const next = exists ? step.next.get(address) : undefined;
    if (next) this.enter(path, next);
    else this.leave(path, address, exists ? address : STOP);
  }

  private goToComputed(path: Path, flow: Flow, address: Code): void {
    const cases = flow.planned.map((value) => ({
      values: [value],
      body: () => flow.goTo(path.fork(), value),
    }));
    path.out.switchOn(address, cases);
    flow.leaveFor(path, address);
  }

  private leave(path: Path, address: Input, nextRoot: Input): void {
    const { out } = path;
    out.emit(i32.store(address, scalarOffset(Scalar.MicroPc)));
    out.emit(local.set(this.nextRoot, i32.of(nextRoot)));
    path.settle();
    out.branch(this.exit);
  }
}
