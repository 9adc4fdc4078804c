/** Processes, collector phases, swaps and events, in the Trace Event Format that Perfetto opens. */

import type { Session } from '../host/session.js';
import { currentProcess, processName } from '../inspect/process-table.js';
import { PHASE_PROBES } from './heap-history.js';
import { type Activity, turningPoints } from './landmarks.js';
import { toMicroseconds } from './units.js';

/** About 50 MB. */
const MOST_EVENTS = 500_000;
const TRACKS = ['processes', 'collector phases', 'stack swaps', 'wake-ups'] as const;
const PHASE_AFTER = { 'collection-start': 'mark', 'mark-end': 'sweep', 'sweep-end': undefined };
const PID = 1;

type Track = (typeof TRACKS)[number];

function tidOf(track: Track): number {
  return TRACKS.indexOf(track) + 1;
}

export class Timeline {
  /** The cycle at which it was full, and stopped recording. */
  fullAt: number | undefined;

  private readonly events: string[] = [];
  private readonly open = new Map<Track, { name: string; since: number }>();
  private readonly removers: Array<() => void> = [];

  constructor(
    private readonly session: Session,
    private readonly mostEvents: number = MOST_EVENTS,
  ) {
    const { machine, image, ports } = session;
    const turns = turningPoints(session);
    for (const address of new Set([...turns.keys(), ...(image.symbols.accounts.kernel ?? [])])) {
      this.removers.push(machine.observer.listenAt(address, () => this.turnTo(turns.get(address))));
    }
    for (const probe of PHASE_PROBES) {
      session.listenTo(probe, () => {
        this.show('collector phases', PHASE_AFTER[probe]);
        this.countFreeCells();
      });
    }
    ports.eventListeners.push((raisedAt, count) => {
      this.addSlice('wake-ups', 'wake-up', raisedAt, { missed: count - 1 });
      this.countFreeCells();
    });
  }

  /** Ends whatever is under way. */
  finish(): string {
    for (const track of TRACKS) this.show(track, undefined);
    const { longestWait, eventsWaiting } = this.session.machine.frontEnd;
    if (longestWait !== undefined) {
      const raisedAt = this.session.machine.state.cycles - longestWait;
      this.addSlice('wake-ups', 'never taken', raisedAt, { events: eventsWaiting });
    }
    const names = [
      { ph: 'M', name: 'process_name', pid: PID, args: { name: 'SILENT' } },
      ...TRACKS.map((name) => ({
        ph: 'M',
        name: 'thread_name',
        pid: PID,
        tid: tidOf(name),
        args: { name },
      })),
    ];
    const events = names.map((event) => JSON.stringify(event)).concat(this.events);
    return `{"displayTimeUnit":"ns","traceEvents":[\n${events.join(',\n')}\n]}\n`;
  }

  private turnTo(activity: Activity | undefined): void {
    if (!this.session.meter.isRunning && this.open.size === 0) return;
    this.show('processes', this.runnerOf(activity));
    this.show('stack swaps', activity === 'stack swapping' ? 'swap' : undefined);
  }

  private runnerOf(activity: Activity | undefined): string | undefined {
    if (activity !== 'the program' && activity !== 'the collector') return undefined;
    const { view } = this.session;
    const process = currentProcess(view);
    const name = process ? processName(view, process) : '';
    const isNumbered = /^\d*$/.test(name);
    if (activity === 'the collector') return isNumbered ? 'collector' : name;
    return `process ${name}`;
  }

  /** From now on the track shows a slice of this name, or none. Slices begin only while forms run. */
  private show(track: Track, name: string | undefined): void {
    const { machine, meter } = this.session;
    const shown = this.open.get(track);
    if (shown?.name === name) return;
    this.open.delete(track);
    if (shown) this.addSlice(track, shown.name, shown.since);
    if (name !== undefined && meter.isRunning)
      this.open.set(track, { name, since: machine.state.cycles });
  }

  private addSlice(track: Track, name: string, cycle: number, more: object = {}): void {
    const cycles = this.session.machine.state.cycles - cycle;
    const times = { ts: toMicroseconds(cycle), dur: toMicroseconds(cycles) };
    const args = { cycle, cycles, ...more };
    this.add({ ph: 'X', name, pid: PID, tid: tidOf(track), ...times, args });
  }

  private countFreeCells(): void {
    const { view, machine } = this.session;
    if (!view.layout.has('variable.free-cells')) return;
    const args = { free: view.variable('free-cells') };
    this.add({ ph: 'C', name: 'cells', pid: PID, ts: toMicroseconds(machine.state.cycles), args });
  }

  private add(event: object): void {
    if (this.fullAt !== undefined) return;
    if (this.events.push(JSON.stringify(event)) < this.mostEvents) return;
    this.fullAt = this.session.machine.state.cycles;
    for (const remove of this.removers) remove();
  }
}
