/** One booted machine, and the jobs that it is given. */

import type { Image } from '../image/image.js';
import { Auditor } from '../inspect/audit/auditor.js';
import { LimitAuditor } from '../inspect/audit/loop-limits.js';
import { Layout } from '../inspect/layout.js';
import { MachineView } from '../inspect/machine-view.js';
import { Machine, type Stop } from '../machine/machine.js';
import { Scalar } from '../machine/state.js';
import { FastEngine } from '../translator/fast-engine.js';
import type { InputItem } from './console-input.js';
import { CycleLimitError, DeadlockError, ProgramError, UsageError } from './errors.js';
import { HostPorts } from './host-ports.js';
import type { Job } from './job-channel.js';
import { type Cost, Meter } from './meter.js';
import { completeSettings, memoryTooSmall, type Settings } from './settings.js';
import { readSource } from './sources.js';
import { NO_TERMINAL, type Terminal, TerminalBuffer } from './terminal.js';

/** The cost is that of running the form, without reading, compiling or printing. */
export interface FormResult extends Cost {
  /** Its first value as printed; empty if it has none. */
  readonly value: string;
  readonly values: readonly string[];
}

/**
 * Where `advance` left the machine: still at work, at the end of its job, halted, with nothing to
 * do until the next job, or stopped by a tool's call of `machine.requestStop`.
 */
export type Progress = 'working' | 'finished' | 'halted' | 'asleep' | 'stopped';

/** About a millisecond of the fast engine, after which V8 can swap in optimised code. */
export const SLICE_CYCLES = 500_000;
/** A run shorter than this is over before translating anything could pay. */
const WARM_UP_CYCLES = 100_000;

function boot(image: Image, settings: Settings): Machine {
  const { memory, stackWords, seed } = settings;
  const machine = new Machine(image.store, { memoryCells: memory, stackWords });
  if (image.rom) machine.state.storeAll(image.rom.address, image.rom.words);
  machine.frontEnd.seedEvents(seed);
  return machine;
}

export class Session {
  readonly settings: Settings;
  readonly machine: Machine;
  readonly view: MachineView;
  readonly meter: Meter;
  readonly ports: HostPorts;
  readonly auditor: Auditor | undefined;
  /** Every job so far, for a replay. An entry with no job is a call about standard input. */
  readonly journal: Array<{ readonly cycle: number; readonly job?: Job }> = [];
  /** The snapshot that it went on from, if it was not booted. */
  origin: Uint8Array | undefined;
  /** Jobs that are to follow, and that a snapshot carries. Whoever runs the session submits them. */
  waitingJobs: readonly Job[] = [];
  /** The host's time spent in the engine. */
  hostSeconds = 0;
  /** The last `advance` found that the job can go no further without standard input. */
  awaitsInput = false;

  private readonly buffer: TerminalBuffer;
  private readonly limitAuditor: LimitAuditor | undefined;

  constructor(
    readonly image: Image,
    settings: Partial<Settings> = {},
    terminal: Terminal = NO_TERMINAL,
  ) {
    const layout = new Layout(image.symbols);
    this.settings = completeSettings(settings, image);
    this.machine = boot(image, this.settings);
    this.view = new MachineView(this.machine.state, layout);
    this.meter = new Meter(this.machine, layout);
    this.buffer = new TerminalBuffer(terminal);
    this.ports = new HostPorts(this.machine, this.view, this.settings, this.meter, this.buffer);
    this.machine.frontEnd.host = this.ports;
    if (this.settings.audit) {
      this.auditor = new Auditor(this.machine, this.view, (probe) => this.meter.tally(probe));
      this.limitAuditor = new LimitAuditor(this.machine, image, (at) => this.meter.tallyAt(at));
    }
    // A bare microprogram is one long run.
    if (!image.rom) this.ports.startRun();
  }

  /** Runs the forms of a source. Throws a `ProgramError` at the first uncaught error. */
  load(source: string, name = 'source'): void {
    this.complete({ kind: 'load', name, source });
  }

  loadFile(path: string): void {
    const { source, name } = readSource(path, this.settings.files?.encoding);
    this.load(source, name);
  }

  /** Runs a form, or several, and gives the values of the last and the cost of all. */
  evaluate(source: string, name = 'form'): FormResult {
    this.complete({ kind: 'evaluate', name, source });
    return this.result;
  }

  /** Hands the machine a job, which `advance` then works on. */
  submit(job: Job): void {
    const { channel } = this.ports;
    if (!this.image.rom) {
      throw new UsageError('this image has no boot ROM, so it cannot load files or evaluate forms');
    }
    if (channel.isBusy) throw new UsageError('the machine has not finished its last job');
    this.journal.push({ cycle: this.machine.state.cycles, job });
    // The cost of repetitions adds to that of the first run.
    if (job.kind !== 'repeat') this.meter.reset();
    channel.offer(job);
    if (channel.topLevelWaits) this.machine.frontEnd.raiseChannel();
  }

  /** Adds to standard input. Unless `ports.streams.console.isOpen` is set, it ends after what was given. */
  giveInput(item: InputItem): void {
    if (this.ports.streams.console.add(item)) this.announceInput();
  }

  announceInput(): void {
    this.journal.push({ cycle: this.machine.state.cycles });
    this.machine.frontEnd.raiseChannel();
  }

  /** Runs the machine for a short while, so that the caller stays in charge between calls. */
  advance(cycles: number = SLICE_CYCLES): Progress {
    const { machine, settings } = this;
    const { channel } = this.ports;
    const wasBusy = channel.isBusy;
    const stop = this.runUntil(Math.min(machine.state.cycles + cycles, settings.maxCycles));
    this.limitAuditor?.checkRunningLoops();
    this.awaitsInput = stop === 'asleep' && this.ports.streams.console.isWanted;
    if (wasBusy && !channel.isBusy) {
      if (channel.exchange?.stage === 'done') return 'finished';
      throw new ProgramError(channel.takeReply().trimEnd());
    }
    switch (stop) {
      case 'halted':
        this.checkHaltCode();
        return 'halted';
      case 'asleep':
        if (this.awaitsInput || this.ports.errands.isAttended) return 'asleep';
        if (this.image.rom && !channel.isBusy) return 'asleep';
        throw new DeadlockError();
      case 'requested':
        return 'stopped';
      case 'limit':
        if (machine.state.cycles < settings.maxCycles) return 'working';
        throw new CycleLimitError(settings.maxCycles);
    }
  }

  /** As `machine.run`, on the chosen engine, with no regard to how the job is going. */
  runUntil(cycle: number): Stop {
    const { machine, settings } = this;
    const startedAt = performance.now();
    try {
      if (settings.engine === 'fast' && !machine.accelerator && cycle > WARM_UP_CYCLES) {
        const stop = machine.run(WARM_UP_CYCLES);
        if (stop !== 'limit') return stop;
        machine.accelerator = new FastEngine(machine);
      }
      return machine.run(cycle);
    } finally {
      this.hostSeconds += (performance.now() - startedAt) / 1000;
      this.flush();
    }
  }

  /** For a machine that has come from a snapshot, or whose future has been changed. */
  startAuditAfresh(): void {
    this.auditor?.startAfresh();
    this.limitAuditor?.startAfresh();
  }

  /** Calls the listener at each `(probe name)` of the microcode. */
  listenTo(probe: string, listener: () => void): void {
    for (const address of this.view.layout.probe(probe)) {
      this.machine.observer.listenAt(address, listener);
    }
  }

  /** Hands the terminal what the machine has written so far. */
  flush(): void {
    this.buffer.flush();
  }

  /** The outcome of the latest job, as far as it has come. */
  get result(): FormResult {
    const values = [...(this.ports.channel.exchange?.values ?? [])];
    return { value: values[0] ?? '', values, ...this.meter.cost };
  }

  get haltCode(): number {
    return this.machine.state.scalars[Scalar.HaltCode];
  }

  /** Submits a job, and runs the machine until it is done. */
  complete(job: Job): void {
    this.submit(job);
    for (let progress = this.advance(); progress !== 'finished'; progress = this.advance()) {
      if (this.awaitsInput) throw new ProgramError('deadlock: the program waits for input');
      if (progress === 'asleep') throw new DeadlockError();
      if (progress === 'halted') {
        throw new ProgramError(`the machine halted with code ${this.haltCode}`);
      }
    }
  }

  /** The kernel halts with codes of its own when the system cannot work as it was set up. */
  private checkHaltCode(): void {
    switch (this.view.layout.nameOf('halt', this.haltCode)) {
      case 'memory-too-small':
        throw memoryTooSmall(this.settings);
      case 'no-rom':
        throw new UsageError('this microcode needs a boot ROM, and its image has none');
      case 'no-hook':
        throw new UsageError('the microcode called a hook that the boot ROM does not define');
    }
  }
}
