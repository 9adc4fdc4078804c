/** Splits a traced wake-up into parts that add up to it. */

import { testsHap } from '../assembler/bounds/knowledge.js';
import type { Session } from '../host/session.js';
import { sourceLineAt } from '../image/source-map.js';
import { codeName } from '../inspect/atoms.js';
import { processName } from '../inspect/process-table.js';
import { ProcessView } from '../inspect/processes.js';
import { Sequence } from '../machine/codes.js';
import { type Activity, routineNames, swappingCode, turningPoints } from './landmarks.js';
import type { Interruption, WakeUpTracer } from './wake-up-tracer.js';

export interface Part {
  readonly what: string;
  readonly cycles: number;
}

/** The inseparable section that an event had to wait for, from where the interrupt struck. */
export interface RunningSection {
  readonly activity: Activity | 'the kernel';
  readonly routine: string;
  readonly file: string;
  readonly line: number;
  /** The one that had the processor, or had just had it. */
  readonly process: string | null;
  /** The Lisp function, if the section was the program's. */
  readonly function: string | null;
}

export interface WakeUp {
  readonly raisedAt: number;
  readonly cycles: number;
  readonly collectorOn: boolean;
  /** They add up to `cycles`. */
  readonly parts: readonly Part[];
  /** Null if the event was taken with no interrupt, or the microcode lacks the probes. */
  readonly section: RunningSection | null;
}

/** In the order of the report. The last three show only if they took any time. */
const PART_NAMES = {
  interrupt: 'waiting for the micro-interrupt',
  handler: 'the interrupt handler',
  section: 'the section that was running',
  scheduling: 'scheduling',
  'stack swapping': 'stack swapping',
  switching: 'the switch',
  'the collector': 'the collector',
  'the program': 'processes that ran meanwhile',
  unexplained: 'waiting to be taken',
} as const;
const PARTS_ALWAYS_SHOWN = 6;

type Stage = keyof typeof PART_NAMES;

/** The share that went on swapping: for the woken process, or in the section that it waited for. */
export function shareOfSwaps({ cycles, parts, section }: WakeUp): number {
  const isSwap = ({ what }: Part): boolean =>
    what === PART_NAMES['stack swapping'] ||
    (what === PART_NAMES.section && section?.activity === 'stack swapping');
  return parts.filter(isSwap).reduce((sum, part) => sum + part.cycles, 0) / cycles;
}

/** Whether a hap check has been made, once the machine has gone from one address to the next. */
export function checkedHap({ machine }: Session, address: number, next: number): boolean {
  const instruction = machine.program[address];
  const idles = instruction.sequence === Sequence.Idle;
  return idles || testsHap(instruction) || next === machine.store.hapEntry;
}

export class Explainer {
  readonly routines: readonly string[];

  private readonly turns: ReadonlyMap<number, Activity>;
  private readonly swapping: ReadonlySet<number>;

  constructor(
    private readonly session: Session,
    private readonly tracer: WakeUpTracer,
  ) {
    this.routines = routineNames(session.image);
    this.turns = turningPoints(session);
    this.swapping = swappingCode(session);
  }

  /** To be called as the event is taken. */
  explain(raisedAt: number): WakeUp {
    const { machine, view } = this.session;
    const { interruption } = this.tracer;
    const cycles = machine.state.cycles - raisedAt;
    if (!interruption) {
      const parts = [{ what: PART_NAMES.unexplained, cycles }];
      return { raisedAt, cycles, collectorOn: view.collectorIsOn, parts, section: null };
    }
    const spent = new Map<Stage, number>([['interrupt', interruption.cycle - raisedAt]]);
    let swappingInSection = 0;
    for (const [stage, address, length] of this.stages()) {
      spent.set(stage, (spent.get(stage) ?? 0) + length);
      if (stage === 'section' && this.swapping.has(address)) swappingInSection += length;
    }
    const parts = Object.entries(PART_NAMES)
      .map(([stage, what]) => ({ what, cycles: spent.get(stage as Stage) ?? 0 }))
      .filter((part, index) => index < PARTS_ALWAYS_SHOWN || part.cycles > 0);
    const section = this.describe(
      interruption,
      2 * swappingInSection > (spent.get('section') ?? 0),
    );
    return { raisedAt, cycles, collectorOn: interruption.collectorOn, parts, section };
  }

  /** Each step lasts until the next, so time in which the tracer rested goes to the step before. */
  private *stages(): Generator<[Stage, address: number, cycles: number]> {
    const { session, turns } = this;
    const { program, store, state } = session.machine;
    const { addresses, startedAt, length } = this.tracer;
    const served = session.view.layout.probe('event-served');
    let stage: Stage = 'section';
    let isInHandler = false;
    let previous: number | undefined;
    for (let step = 0; step < length; step++) {
      const address = addresses[step];
      const cycles = (step + 1 < length ? startedAt[step + 1] : state.cycles) - startedAt[step];
      if (isInHandler || address === store.interruptEntry) {
        isInHandler = program[address].sequence !== Sequence.Resume;
        yield ['handler', address, cycles];
        continue;
      }
      const wasChecked = previous !== undefined && checkedHap(session, previous, address);
      if (stage === 'section' && (wasChecked || served.includes(address))) stage = 'scheduling';
      // The dispatch that starts the woken process is the end of the switch.
      const isLastOfSwitch = stage === 'switching' && step === length - 1;
      if (stage !== 'section' && !isLastOfSwitch) stage = turns.get(address) ?? stage;
      previous = address;
      yield [stage, address, cycles];
    }
  }

  private describe({ address, account, running }: Interruption, isSwap: boolean): RunningSection {
    const { image, view } = this.session;
    const source = sourceLineAt(image, address);
    const ofKernel = isSwap ? 'stack swapping' : 'the kernel';
    const isInFunction = running && account === 'net' && view.is(running.code, 'code');
    return {
      activity: ({ net: 'the program', gc: 'the collector', kernel: ofKernel } as const)[account],
      routine: this.routines[address],
      file: source?.file ?? '?',
      line: source?.line ?? 0,
      process: running?.process ? processName(view, new ProcessView(view, running.process)) : null,
      function: isInFunction ? codeName(view, running.code.data) : null,
    };
  }
}
