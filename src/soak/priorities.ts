/** The model of priority: whenever the kernel has settled, each process has just what it is due. */

import type { Session } from '../host/session.js';
import type { MachineView } from '../inspect/machine-view.js';
import { liveProcesses, ProcessView } from '../inspect/processes.js';
import { ModelMismatch } from './teams.js';

/** Each check looks at every process, so only one in so many timer haps has one. */
const HAPS_BETWEEN_CHECKS = 16;

function isSettled(view: MachineView): boolean {
  const errands = view.layout.constant('variable.errands');
  return view.variable('settling') === 0 && view.data(errands) === errands;
}

/** An eventbox waits with the priority of its client. */
function priorityOfWaiter(view: MachineView, waiter: number): number {
  const status = view.slotData(waiter, 'process.status');
  const isEventbox = view.layout.field('status.eventbox', status) === 1;
  const process = isEventbox ? view.slotData(waiter, 'eventbox.client') : waiter;
  return new ProcessView(view, process).priority;
}

/** The priority of a lock's first waiter, which must be the highest; 0 if it has none. */
function demandOf(view: MachineView, lock: number): number {
  const priorities: number[] = [];
  for (let link = view.data(lock); link !== lock; link = view.data(link)) {
    priorities.push(priorityOfWaiter(view, link - view.layout.constant('process.link')));
  }
  if (priorities.some((priority, index) => priority > priorities[index - 1])) {
    throw new ModelMismatch(`the waiters for the lock at ${lock} have priorities ${priorities}`);
  }
  return priorities[0] ?? 0;
}

function priorityDue(view: MachineView, { address }: ProcessView): number {
  let due = view.layout.field('identity.dynamic', view.slotData(address, 'process.identity'));
  let hold = view.slotData(address, 'process.held');
  for (; hold !== 0; hold = view.slotData(hold, 'hold.next-held')) {
    due = Math.max(due, demandOf(view, view.slotData(hold, 'hold.lock')));
  }
  return due;
}

function checkPriorities(view: MachineView): void {
  for (const process of liveProcesses(view)) {
    const due = priorityDue(view, process);
    if (process.priority !== due) {
      throw new ModelMismatch(
        `process ${process.pid} has priority ${process.priority}, not ${due}`,
      );
    }
  }
}

/** Has the session throw at a wrong priority. */
export function watchPriorities({ machine, view }: Session): void {
  let haps = 0;
  machine.observer.listenAt(view.layout.symbols.labels['serve-tick'], () => {
    if (++haps < HAPS_BETWEEN_CHECKS || !isSettled(view)) return;
    haps = 0;
    checkPriorities(view);
  });
}
