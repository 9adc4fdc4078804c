/**
 * Code for one microinstruction, in the order of the reference engine's step. All tests for the
 * deadline and for faults come before its first effect, so that it can be handed back untouched.
 */

import { Alu, Condition, MemoryOp, Operand, Sequence } from '../machine/codes.js';
import type { Predecoded } from '../machine/control-store.js';
import { OFFSETS, Scalar } from '../machine/state.js';
import { MICRO_STACK_DEPTH } from '../machine/timing.js';
import { isConditional } from '../machine/usage.js';
import { type DatapathCode, evaluate } from './emit-alu.js';
import { testsOf } from './emit-conditions.js';
import { isLate } from './emit-dispatch.js';
import { deliver, take } from './emit-operands.js';
import { elapse, isOutsideMemory, read, waitFor, waitForPort, write } from './emit-port.js';
import { recordProbe } from './emit-probe.js';
import type { Flow } from './emit-region.js';
import { dispatches, nextAddress, sequencerFaults } from './emit-sequencer.js';
import { dBlockOf, isMicroStackEmpty, isMicroStackFull, push } from './emit-stacks.js';
import { listenerTests, memoryWatchTests, stackWatchTests } from './emit-watches.js';
import type { Path } from './path.js';
import { type Code, i32 } from './wasm-code.js';
import { readRegister } from './words.js';
import { Count, MARGIN } from './workspace.js';

export function emitInstruction(path: Path, address: number, flow: Flow): void {
  new InstructionEmitter(path.fork(), address, flow).emit(path);
}

class InstructionEmitter {
  private readonly instruction: Predecoded;

  constructor(
    /** The path as the microinstruction begins. */
    private readonly start: Path,
    private readonly address: number,
    private readonly flow: Flow,
  ) {
    this.instruction = start.program.instructions[address];
  }

  emit(path: Path): void {
    const { instruction } = this;
    for (const test of listenerTests(path, this.address)) this.handBackIf(test);
    for (const test of stackWatchTests(path, instruction)) this.handBackIf(test);
    this.waitForOperands(path);
    // Checking after the stalls, which are the uncertain part, keeps the margin small.
    if (path.sinceTimeCheck > MARGIN) {
      this.handBackIf(isLate(path));
      path.sinceTimeCheck = 0;
    }
    if (instruction.a === Operand.MicroStack || instruction.b === Operand.MicroStack) {
      this.handBackIf(isMicroStackEmpty(path));
    }
    const datapath = evaluate(path, instruction);
    path.count(Count.Microinstructions);

    if (!isConditional(instruction) || instruction.condition === Condition.Never) {
      this.complete(path, datapath, isConditional(instruction) && instruction.negate === 1);
      return;
    }
    const tests = testsOf(path, instruction, datapath);
    if (instruction.sequence === Sequence.Jump) {
      // Both ways have the same effects and the same faults, so they share that code.
      this.takeEffect(path, datapath, false);
      this.branch(path, tests, (way, taken) => this.goOn(way, datapath, taken));
    } else {
      this.branch(path, tests, (way, taken) => this.complete(way, datapath, taken));
    }
  }

  private handBackIf(test: Code | undefined): void {
    if (test) this.start.out.when(test, () => this.flow.handBack(this.start));
  }

  private waitForOperands(path: Path): void {
    const { memory, usesMemoryData, usesCodeBuffer } = this.instruction;
    if (memory !== MemoryOp.None) waitForPort(path);
    if (usesMemoryData) waitFor(path, 'data');
    if (usesCodeBuffer) waitFor(path, 'code');
  }

  private branch(path: Path, tests: Code[], emitWay: (way: Path, taken: boolean) => void): void {
    const { out } = path;
    const follow = (way: Path, holds: boolean): void => {
      const taken = holds !== (this.instruction.negate === 1);
      way.count(taken ? Count.BranchesTaken : Count.BranchesNotTaken);
      emitWay(way, taken);
    };
    out.block((fails) => {
      for (const test of tests) out.branchIf(i32.eqz(test), fails);
      follow(path.fork(), true);
    });
    follow(path, false);
  }

  private complete(path: Path, datapath: DatapathCode, taken: boolean): void {
    this.takeEffect(path, datapath, taken);
    this.goOn(path, datapath, taken);
  }

  private takeEffect(path: Path, datapath: DatapathCode, taken: boolean): void {
    const { instruction } = this;
    const commits = !(taken && instruction.mayTrap);
    const memoryAddress = commits ? this.memoryAddress(path, datapath) : undefined;
    if (memoryAddress) {
      this.handBackIf(isOutsideMemory(path, memoryAddress));
      for (const test of memoryWatchTests(path, instruction, memoryAddress)) this.handBackIf(test);
    }
    if (commits) this.handBackIf(this.destinationFault(path, datapath));
    for (const fault of sequencerFaults(path, instruction, datapath, taken)) this.handBackIf(fault);

    const probe = path.program.probes[this.address];
    if (probe) path.out.emit(recordProbe(probe, this.start.time.code));
    if (memoryAddress) this.accessMemory(path, memoryAddress, datapath);
    if (commits) this.commit(path, datapath);
  }

  private memoryAddress(path: Path, { result }: DatapathCode): Code | undefined {
    const { memory, m, k } = this.instruction;
    if (memory === MemoryOp.None) return undefined;
    if (memory === MemoryOp.ReadResult) return result.data;
    return path.hold(i32.add(readRegister(path, m).data, k));
  }

  private destinationFault(path: Path, { result }: DatapathCode): Code | undefined {
    const { d } = this.instruction;
    if (d === Operand.MicroStack) return isMicroStackFull(path);
    return d === Operand.MicroDepth ? i32.gtU(result.data, MICRO_STACK_DEPTH) : undefined;
  }

  private accessMemory(path: Path, address: Code, { result, b }: DatapathCode): void {
    const { memory } = this.instruction;
    if (memory === MemoryOp.Read || memory === MemoryOp.ReadResult) read(path, address);
    else write(path, address, result, memory === MemoryOp.WriteCell ? b : undefined);
  }

  private commit(path: Path, { a, b, result, q }: DatapathCode): void {
    const { instruction } = this;
    if (instruction.alu === Alu.DirtyClear) {
      const block = path.hold(dBlockOf(path, a.data));
      const flags = i32.and(i32.load8(OFFSETS.dirtyFlags, block), i32.xor(b.data, -1));
      path.out.emit(i32.store8(flags, OFFSETS.dirtyFlags, block));
    }
    if (q) path.setScalar(Scalar.Q, q);
    take(path, instruction.a);
    take(path, instruction.b);
    if (instruction.pushB) push(path, b);
    deliver(path, instruction, result);
  }

  private goOn(path: Path, datapath: DatapathCode, taken: boolean): void {
    const { instruction, flow } = this;
    if (dispatches(instruction, taken)) {
      elapse(path, instruction.cycles - 1);
      flow.dispatch(path);
    } else {
      elapse(path, instruction.cycles);
      flow.goTo(path, nextAddress(path, this.address, datapath, taken));
    }
  }
}
