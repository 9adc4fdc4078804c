/** The ports, and all that happens with time: the timer, counter overflow and external events. */

import { COUNTER_COUNT, Counter, HapBit, InterruptBit, Port } from './codes.js';
import { HardwareError } from './fault.js';
import { FrontEnd } from './front-end.js';
import { COUNTER_RANGE, Scalar, type State, Total } from './state.js';

/** A read and a refill of the code buffer may both be counted in one cycle. */
const MOST_COUNTS_PER_CYCLE = 2;

export class Devices {
  readonly frontEnd: FrontEnd;
  /** No device needs attention before this cycle. It may be earlier than need be, never later. */
  deadline = 0;

  constructor(private readonly state: State) {
    this.frontEnd = new FrontEnd(state, () => {
      this.deadline = 0;
    });
  }

  /** Raises whatever has fallen due, and sets the next deadline. */
  update(): void {
    const { totals, scalars, cycles } = this.state;
    if (totals[Total.TimerDue] <= cycles) {
      totals[Total.TimerDue] = Infinity;
      scalars[Scalar.Hap] |= HapBit.Timer;
    }
    this.frontEnd.raiseDueEvents();
    this.deadline = Math.min(totals[Total.TimerDue], totals[Total.EventDue]);
    for (let counter = 0; counter < COUNTER_COUNT; counter++) {
      const overflow = Total.FirstOverflow + counter;
      while (totals[counter] >= totals[overflow]) {
        totals[overflow] += COUNTER_RANGE;
        scalars[Scalar.InterruptPending] |= InterruptBit.FirstCounter << counter;
      }
      const soonest = Math.ceil((totals[overflow] - totals[counter]) / MOST_COUNTS_PER_CYCLE);
      this.deadline = Math.min(this.deadline, cycles + soonest);
    }
  }

  /** The next cycle at which a device could end a wait; Infinity if only the host can. */
  nextWakeUp(): number {
    const { totals, scalars } = this.state;
    const mask = scalars[Scalar.InInterrupt] ? 0 : scalars[Scalar.InterruptMask];
    const clockBit = InterruptBit.FirstCounter << Counter.Cycles;
    return Math.min(
      totals[Total.TimerDue],
      mask & InterruptBit.Event ? totals[Total.EventDue] : Infinity,
      mask & clockBit ? totals[Total.FirstOverflow + Counter.Cycles] : Infinity,
    );
  }

  input(port: number): number {
    const { state } = this;
    switch (port) {
      case Port.Timer: {
        const left = state.totals[Total.TimerDue] - state.cycles;
        return Number.isFinite(left) ? Math.max(0, left) : 0;
      }
      case Port.InterruptPending:
        return state.scalars[Scalar.InterruptPending];
      case Port.InterruptMask:
        return state.scalars[Scalar.InterruptMask];
      case Port.MemoryWords:
        return state.memoryWords;
      case Port.StackWords:
        return state.stackWords;
      case Port.EventTake:
        return this.frontEnd.takeEvents();
      case Port.EventStamp:
        return state.scalars[Scalar.EventStamp];
    }
    const counter = port - Port.FirstCounter;
    if (counter >= 0 && counter < COUNTER_COUNT) return state.totals[counter];
    const answer = port >= Port.FirstHost ? this.frontEnd.host.input(port) : undefined;
    if (answer === undefined) throw new HardwareError(`port ${port} cannot be read`);
    return answer;
  }

  output(port: number, value: number): void {
    const { scalars, totals, cycles } = this.state;
    switch (port) {
      case Port.Halt:
        scalars[Scalar.Halted] = 1;
        scalars[Scalar.HaltCode] = value;
        break;
      case Port.Timer:
        totals[Total.TimerDue] = value === 0 ? Infinity : cycles + (value >>> 0);
        this.deadline = 0;
        break;
      case Port.InterruptPending:
        scalars[Scalar.InterruptPending] &= ~value;
        break;
      case Port.InterruptMask:
        scalars[Scalar.InterruptMask] = value;
        break;
      default:
        if (port < Port.FirstHost || !this.frontEnd.host.output(port, value)) {
          throw new HardwareError(`port ${port} cannot be written`);
        }
    }
  }
}
