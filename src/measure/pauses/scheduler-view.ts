/** Who runs, who is ready and who waits for the collector. It is read at every pause, so it is quick. */

import { backtrace, ProcessStack } from '../../inspect/backtrace.js';
import { programCounter, unitAt } from '../../inspect/byte-code.js';
import type { MachineView } from '../../inspect/machine-view.js';
import { liveProcesses, ProcessView } from '../../inspect/processes.js';

export const NOBODY = -1;

/** The byte codes in which a process waits for the collector, and the hooks in which that is a stall. */
export const WAITING_CODES = ['op.await-cells', 'op.await-collection'];
const STALL_HOOKS = ['%cells-short', '%memory-short'];
const CALLS_WITHIN_HOOK = 4;

export class SchedulerView {
  private readonly waitingOpcodes: readonly number[];
  private readonly slots: Readonly<Record<'current' | 'low' | 'high', number>>;
  private readonly status: number;
  private readonly priorityMask: number;
  private readonly stateMask: number;
  private readonly readyState: number;
  private readonly highestOrdinary: number;

  constructor(private readonly view: MachineView) {
    const { layout } = view;
    const [current, low, high] = ['current', 'ready-low', 'ready-high'].map(
      (name) => 2 * layout.register(name),
    );
    this.slots = { current, low, high };
    this.status = layout.constant('process.status');
    this.priorityMask = layout.constant('status.priority');
    this.stateMask = layout.constant('status.state');
    this.readyState = layout.constant('state.ready') << layout.constant('status.state.shift');
    this.highestOrdinary = layout.constant('urgent-priority') - 1;
    this.waitingOpcodes = WAITING_CODES.flatMap((name) =>
      layout.has(name) ? layout.constant(name) : [],
    );
  }

  /** Processes go by their addresses. */
  get current(): number {
    return this.view.state.registers[this.slots.current];
  }

  /** An urgent process's rank is its priority. All others share the next rank below. */
  rankOf(process: number): number {
    const priority = this.view.data(process + this.status) & this.priorityMask;
    return Math.max(priority, this.highestOrdinary);
  }

  /** That of the best process in the ready queues, or `NOBODY`. */
  get queuedRank(): number {
    const { registers } = this.view.state;
    const high = registers[this.slots.high];
    if ((high | registers[this.slots.low]) === 0) return NOBODY;
    return Math.max(63 - Math.clz32(high), this.highestOrdinary);
  }

  isReady(process: number): boolean {
    return (this.view.data(process + this.status) & this.stateMask) === this.readyState;
  }

  /** The running one included. This one is slow. */
  readyProcesses(): number[] {
    return this.processes().filter((process) => this.isReady(process));
  }

  processes(): number[] {
    return liveProcesses(this.view).map(({ address }) => address);
  }

  /** Whether the kernel has begun to resume the current process, which is none of the collector's. */
  get isResuming(): boolean {
    const process = new ProcessView(this.view, this.current);
    return this.current !== 0 && process.isRunning && process.pid !== 0;
  }

  /** Whether the byte code under way waits for the collector. */
  get isInWait(): boolean {
    return this.isWaitAt(programCounter(this.view) - 1);
  }

  /** Whether the byte code to come does. */
  get isBeforeWait(): boolean {
    return this.isWaitAt(programCounter(this.view));
  }

  /** The same for a process whose context is on its stack. */
  isStoppedAtWait(process: number): boolean {
    const { view } = this;
    const stack = new ProcessStack(view, new ProcessView(view, process));
    return this.isWaitAt(stack.wordAt(stack.top + view.layout.constant('context.pc')).data);
  }

  /** For a process that waits for the collector: whether it lacks memory, or only called `gc`. */
  lacksMemory(process: number): boolean {
    let calls = 0;
    for (const { name } of backtrace(this.view, new ProcessView(this.view, process))) {
      if (STALL_HOOKS.includes(name)) return true;
      if (++calls === CALLS_WITHIN_HOOK) break;
    }
    return false;
  }

  private isWaitAt(pc: number): boolean {
    return this.waitingOpcodes.includes(unitAt(this.view, pc) >> 8);
  }
}
