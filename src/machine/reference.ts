/** The reference engine: one microinstruction, step by step. This is the specification. */

import { compute, computeTag } from './alu.js';
import { Alu, Condition, Counter, MemoryOp } from './codes.js';
import { type Datapath, holds } from './conditions.js';
import type { ControlStore, Predecoded } from './control-store.js';
import type { Devices } from './devices.js';
import { HardwareError } from './fault.js';
import { checkAddress, elapse, portDelay, read, stall, write } from './memory-port.js';
import { deliver, peek, take } from './operands.js';
import { nextAddress } from './sequencer.js';
import { dBlockOf, push } from './stacks.js';
import { Scalar, type State } from './state.js';
import { isConditional } from './usage.js';

export class ReferenceEngine {
  /** For watches: whether the last microinstruction had its effects, and its last address in memory. */
  hasCommitted = false;
  memoryAddress = 0;

  private readonly path: Datapath = {
    a: { data: 0, tag: 0 },
    b: { data: 0, tag: 0 },
    result: { data: 0, tag: 0 },
    overflow: false,
    carry: false,
    q: 0,
  };

  constructor(
    private readonly state: State,
    private readonly store: ControlStore,
    private readonly program: readonly Predecoded[],
    private readonly devices: Devices,
  ) {}

  /** Runs the microinstruction at the micro-pc, with its stalls. */
  step(): void {
    const { state, path } = this;
    const instruction = this.fetch();
    this.waitForOperands(instruction);
    this.evaluate(instruction);
    const taken = this.decide(instruction);
    this.hasCommitted = !(taken && instruction.mayTrap);
    if (this.hasCommitted) this.commit(instruction);
    stall(state, instruction.cycles - 1);
    const next = nextAddress(state, this.store, instruction, path, taken);
    elapse(state, 1);
    state.scalars[Scalar.MicroPc] = next;
  }

  private fetch(): Predecoded {
    const address = this.state.scalars[Scalar.MicroPc];
    const instruction = this.program[address];
    if (!instruction) throw new HardwareError(`there is no microinstruction at ${address}`);
    if (instruction.illegal) {
      throw new HardwareError(`illegal microinstruction: ${instruction.illegal}`);
    }
    return instruction;
  }

  private waitForOperands(instruction: Predecoded): void {
    const { state } = this;
    if (instruction.usesMemoryData) stall(state, state.scalars[Scalar.DataWait]);
    if (instruction.usesCodeBuffer) stall(state, state.scalars[Scalar.CodeWait]);
    if (instruction.memory !== MemoryOp.None) stall(state, portDelay(state));
  }

  private evaluate(instruction: Predecoded): void {
    const { state, path } = this;
    peek(state, instruction, instruction.a, path.a);
    peek(state, instruction, instruction.b, path.b);
    path.overflow = false;
    path.carry = false;
    path.q = state.scalars[Scalar.Q];
    path.result.data = this.operate(instruction);
    path.result.tag = computeTag(instruction, path.a, path.b);
  }

  private operate(instruction: Predecoded): number {
    const { state, path } = this;
    switch (instruction.alu) {
      case Alu.DirtyTest:
      case Alu.DirtyClear:
        return state.dirtyFlags[dBlockOf(state, path.a.data)] & path.b.data;
      case Alu.Input:
        return this.devices.input(path.a.data) | 0;
      case Alu.Output:
        this.devices.output(path.a.data, path.b.data);
        return path.b.data;
      default:
        return compute(instruction, path.a, path.b, path);
    }
  }

  /** Whether the branch is taken. Only those that could go either way are counted. */
  private decide(instruction: Predecoded): boolean {
    if (!isConditional(instruction)) return false;
    const taken = holds(this.state, instruction, this.path) !== (instruction.negate === 1);
    if (instruction.condition !== Condition.Never) {
      this.state.totals[taken ? Counter.BranchesTaken : Counter.BranchesNotTaken]++;
    }
    return taken;
  }

  private commit(instruction: Predecoded): void {
    const { state, path } = this;
    this.accessMemory(instruction);
    if (instruction.alu === Alu.DirtyClear) {
      state.dirtyFlags[dBlockOf(state, path.a.data)] &= ~path.b.data;
    }
    state.scalars[Scalar.Q] = path.q;
    take(state, instruction.a);
    take(state, instruction.b);
    if (instruction.pushB) push(state, path.b.data, path.b.tag);
    deliver(state, instruction, path.result);
  }

  private accessMemory({ memory, m, k }: Predecoded): void {
    if (memory === MemoryOp.None) return;
    const { state } = this;
    const { result, b } = this.path;
    const address = memory === MemoryOp.ReadResult ? result.data : (state.registers[2 * m] + k) | 0;
    checkAddress(state, address);
    this.memoryAddress = address;
    if (memory === MemoryOp.Read || memory === MemoryOp.ReadResult) {
      read(state, address);
      return;
    }
    write(state, address, result.data, result.tag);
    if (memory === MemoryOp.WriteCell) write(state, address ^ 1, b.data, b.tag);
  }
}
