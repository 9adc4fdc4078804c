/** Stands behind the front-end processor: answers its ports, and raises events while forms run. */

import type { MachineView } from '../inspect/machine-view.js';
import { Port } from '../machine/codes.js';
import type { Host } from '../machine/front-end.js';
import type { Machine } from '../machine/machine.js';
import { type Dialect, dialectOfFile } from './dialect.js';
import { Errands } from './errands.js';
import { type Failure, failureNow, MOST_FAILURES_KEPT } from './failures.js';
import { JobChannel } from './job-channel.js';
import type { Meter } from './meter.js';
import type { Settings } from './settings.js';
import { StreamPorts } from './stream-ports.js';
import type { TerminalBuffer } from './terminal.js';

/** Hears that the machine has taken `count` events, the oldest raised at cycle `raisedAt`. */
type EventListener = (raisedAt: number, count: number) => void;

/** Bare microprograms write here too, so the number does not depend on the image. */
const CONSOLE_PORT = Port.FirstHost;

export class HostPorts implements Host {
  readonly channel: JobChannel;
  readonly errands: Errands;
  readonly streams: StreamPorts;
  readonly eventListeners: EventListener[] = [];
  /** The runs of compiled forms that have begun. */
  runs = 0;
  /** The background processes that uncaught errors have ended. */
  backgroundFailures = 0;
  /** The first of them. It is replaced, never changed, so that copies of the state can share it. */
  failures: readonly Failure[] = [];
  /** Whether the machine is to stop when a run starts or ends. */
  stopsAtRuns = false;

  private readonly inputs: Map<number, () => number>;
  private readonly outputs: Map<number, (value: number) => unknown>;
  private readonly signals: Map<number, () => unknown>;

  constructor(
    private readonly machine: Machine,
    private readonly view: MachineView,
    private readonly settings: Settings,
    private readonly meter: Meter,
    terminal: TerminalBuffer,
  ) {
    const { layout } = view;
    const channel = new JobChannel(layout);
    this.channel = channel;
    this.errands = new Errands(layout);
    this.streams = new StreamPorts(layout, settings.files, (file) => channel.fileNames[file]);
    const says = (dialect: Dialect): number =>
      Number(dialectOfFile(channel.exchange?.job.name ?? '') === dialect);
    this.inputs = this.byNumber('port', {
      'cell-area': () => settings.cells,
      'events-coming': () => this.eventsComing(),
      seed: () => settings.seed | 0,
      errand: () => this.errands.next(),
      job: () => channel.takeJob(),
      'job-file': () => channel.takeFileNumber(),
      'job-says-tao': () => says('tao'),
      'job-says-cl': () => says('cl'),
      'job-text': () => channel.nextCharacter(),
    });
    this.outputs = this.byNumber('port', {
      diagnostics: (code: number) =>
        channel.spell(code, (each) => terminal.put('diagnostics', each)),
      reply: (code: number) => channel.spell(code, (each) => channel.addToReply(each)),
      signal: (signal: number) => this.signals.get(signal)?.(),
    });
    this.outputs.set(CONSOLE_PORT, (code) => terminal.put('output', code));
    this.signals = this.byNumber('signal', {
      'run-start': () => this.startRun(),
      'run-end': () => this.endRun(),
      value: () => channel.endValue(),
      done: () => this.endJob('done'),
      failed: () => this.endJob('failed'),
      prompt: () => this.errands.setPrompt(channel.takeReply()),
      completions: () => this.errands.setCompletions(channel.takeReply()),
      'background-failure': () => this.noteFailure(),
    });
  }

  input(port: number): number | undefined {
    return this.inputs.get(port)?.() ?? this.streams.input(port);
  }

  output(port: number, value: number): boolean {
    const take = this.outputs.get(port);
    take?.(value);
    return take !== undefined || this.streams.output(port, value);
  }

  eventsTaken(raisedAt: number, count: number): void {
    for (const listener of this.eventListeners) listener(raisedAt, count);
  }

  /** A repetition leaves the events to their beat, or a short form would never see one. */
  startRun(): void {
    const { period } = this.settings;
    this.runs++;
    if (!this.meter.isRunning && period !== undefined) this.machine.frontEnd.startEvents(period);
    this.meter.start();
    if (this.stopsAtRuns) this.machine.requestStop();
  }

  private endRun(): void {
    this.meter.stop();
    this.machine.frontEnd.stopEvents();
    // If printing a value failed half-way, that text is no part of the error's report.
    this.channel.takeReply();
    if (this.stopsAtRuns) this.machine.requestStop();
  }

  /** 1 if they come with a period, -1 if only one may yet come, and otherwise 0. */
  private eventsComing(): number {
    const { period, expectsOneEvent = false } = this.settings;
    if (!this.meter.isRunning) return 0;
    if (period !== undefined) return 1;
    return expectsOneEvent && !this.machine.frontEnd.hasRaisedAny ? -1 : 0;
  }

  private noteFailure(): void {
    this.backgroundFailures++;
    if (this.failures.length >= MOST_FAILURES_KEPT) return;
    this.failures = [...this.failures, failureNow(this.view)];
  }

  private endJob(stage: 'done' | 'failed'): void {
    this.channel.endJob(stage);
    this.machine.requestStop();
  }

  /** Keys handlers by the numbers that the image gives their names, leaving out those it lacks. */
  private byNumber<Handler>(group: string, named: Record<string, Handler>): Map<number, Handler> {
    const { layout } = this.view;
    const defined = Object.entries(named).filter(([name]) => layout.has(`${group}.${name}`));
    return new Map(
      defined.map(([name, handler]) => [layout.constant(`${group}.${name}`), handler]),
    );
  }
}
