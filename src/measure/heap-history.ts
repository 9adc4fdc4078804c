/** Free cells and the collector's urgency over time, in memory that does not grow with the run. */

import type { Session } from '../host/session.js';

/** What was seen from `cycle` up to the next stretch. */
export interface Stretch {
  readonly cycle: number;
  leastFree: number;
  mostFree: number;
  /** The highest; undefined while the collector was off, or if it has no urgency. */
  urgency: number | undefined;
}

export const PHASE_PROBES = ['collection-start', 'mark-end', 'sweep-end'] as const;
/** Routines of the collectors that have an urgency. */
const URGENCY_SETTERS = ['raise-urgency', 'apply-urgency'];
const MOST_STRETCHES = 800;
const FIRST_WIDTH = 1024;

function absorb(stretch: Stretch, other: Stretch): void {
  stretch.leastFree = Math.min(stretch.leastFree, other.leastFree);
  stretch.mostFree = Math.max(stretch.mostFree, other.mostFree);
  if (other.urgency !== undefined) stretch.urgency = Math.max(stretch.urgency ?? 0, other.urgency);
}

export class HeapHistory {
  stretches: Stretch[] = [];

  private width = FIRST_WIDTH;

  /** It looks at each change of phase and each wake-up, and whenever `look` is called. */
  constructor(private readonly session: Session) {
    for (const probe of PHASE_PROBES) session.listenTo(probe, () => this.look());
    session.ports.eventListeners.push(() => this.look());
  }

  look(): void {
    const { view, meter, machine } = this.session;
    if (!meter.isRunning || !view.layout.has('variable.free-cells')) return;
    const free = view.variable('free-cells');
    const { labels } = view.layout.symbols;
    const isPaced =
      view.collectorIsOn && URGENCY_SETTERS.some((name) => Object.hasOwn(labels, name));
    const urgency = isPaced ? view.variable('urgency') : undefined;
    this.add({ cycle: machine.state.cycles, leastFree: free, mostFree: free, urgency });
    if (this.stretches.length <= MOST_STRETCHES) return;
    this.width *= 2;
    for (const stretch of this.stretches.splice(0)) this.add(stretch);
  }

  private add(stretch: Stretch): void {
    const last = this.stretches.at(-1);
    const slotOf = ({ cycle }: Stretch): number => Math.floor(cycle / this.width);
    if (last && slotOf(last) === slotOf(stretch)) absorb(last, stretch);
    else this.stretches.push(stretch);
  }
}
