/** Going back in time. The machine is deterministic, so a second one can be brought to any cycle. */

import type { MachineFault } from '../machine/fault.js';
import type { Machine } from '../machine/machine.js';
import { Scalar } from '../machine/state.js';
import type { Job } from './job-channel.js';
import { Session } from './session.js';
import { resumeSnapshot } from './snapshots.js';

export interface TracedStep {
  readonly cycle: number;
  readonly address: number;
}

/** No microinstruction takes longer, with all its stalls. */
const LONGEST_STEP_CYCLES = 64;

function runTo(session: Session, cycle: number): void {
  while (session.runUntil(cycle) === 'requested');
}

function redo(session: Session, job: Job | undefined): void {
  if (job) session.submit(job);
  else session.announceInput();
}

/** Has a copy do what the original did next, up to the first boundary from `cycle`. */
export function catchUp(copy: Session, { journal }: Session, cycle: number): void {
  for (const entry of journal.slice(copy.journal.length)) {
    if (entry.cycle > cycle) break;
    runTo(copy, entry.cycle);
    redo(copy, entry.job);
  }
  runTo(copy, cycle);
}

/** A new, silent session that has done what this one had, up to the first boundary from `cycle`. */
export function replay(original: Session, cycle: number): Session {
  const { image, settings, origin, ports } = original;
  const unaudited = { ...settings, audit: false };
  const copy = origin
    ? resumeSnapshot(origin, 'the snapshot', unaudited)
    : new Session(image, unaudited);
  copy.ports.streams.imitate(ports.streams);
  catchUp(copy, original, cycle);
  return copy;
}

/** Takes a step, and gives the microinstruction that ran; nothing if the machine only idled. */
function traceStep(machine: Machine): TracedStep | undefined {
  const { state } = machine;
  const { cycles, idleCycles, scalars } = state;
  const address = scalars[Scalar.MicroPc];
  const wasInInterrupt = scalars[Scalar.InInterrupt];
  machine.step();
  if (state.cycles === cycles || state.idleCycles > idleCycles) return undefined;
  const wasInterrupted = !wasInInterrupt && scalars[Scalar.InInterrupt];
  return { cycle: cycles, address: wasInterrupted ? machine.store.interruptEntry : address };
}

/** Up to `count` microinstructions that ran just before a fault, oldest first. */
export function stepsBefore(session: Session, fault: MachineFault, count: number): TracedStep[] {
  const start = Math.max(0, fault.cycle - count * LONGEST_STEP_CYCLES);
  const copy = replay(session, start);
  const { machine } = copy;
  const jobsToCome = session.journal.slice(copy.journal.length);
  const steps: TracedStep[] = [];
  while (machine.state.cycles < fault.cycle) {
    const before = machine.state.cycles;
    const due = jobsToCome[0]?.cycle <= before ? jobsToCome.shift() : undefined;
    if (due) redo(copy, due.job);
    const step = traceStep(machine);
    if (step) steps.push(step);
    if (machine.state.cycles === before) break;
  }
  return steps.slice(-count);
}
