/** The goals of the commands that step over calls and out of them. */

import type { Session } from '../../host/session.js';
import { backtrace, type Call } from '../../inspect/backtrace.js';
import { currentProcess } from '../../inspect/process-table.js';
import type { ProcessView } from '../../inspect/processes.js';
import { Operand } from '../../machine/codes.js';
import { Scalar } from '../../machine/state.js';
import type { Runner, Stop } from './runner.js';
import { afterEachStep, atByteCodes, type Trigger, where } from './triggers.js';

const LOWEST_SP = -(2 ** 31);
const HIGHEST_SP = 2 ** 31 - 1;

/** At a byte code of this process, with no word of its stack left below `base`. */
export function inProcess(session: Session, process: ProcessView, base = LOWEST_SP): Trigger {
  const { view, machine } = session;
  const { address } = process;
  const guard = [
    { operand: view.layout.register('current'), least: address, most: address },
    { operand: Operand.Sp, least: base, most: HIGHEST_SP },
  ];
  const isThere = (): boolean =>
    currentProcess(view)?.address === address && machine.state.scalars[Scalar.Sp] >= base;
  return where(atByteCodes(session, guard), isThere);
}

function innermostCall({ view }: Session, process: ProcessView): Call | undefined {
  return backtrace(view, process).next().value;
}

/** To the process's next byte code, once any call that this one makes has returned. */
export async function stepOver(
  session: Session,
  runner: Runner,
  process: ProcessView,
): Promise<Stop> {
  const base = innermostCall(session, process)?.base ?? LOWEST_SP;
  let stop = await runner.forward({ trigger: inProcess(session, process) });
  while (stop.reachedGoal && stop.hits.length === 0) {
    const call = innermostCall(session, process);
    if (!call || call.base >= base) break;
    stop = await runner.forward({ trigger: inProcess(session, process, call.base) });
  }
  return stop;
}

/** After a microinstruction that leaves the micro-stack `rise` shallower than now, or more. */
export function atMicroDepth({ machine }: Session, rise: number): Trigger {
  const { scalars } = machine.state;
  const depth = scalars[Scalar.MicroDepth] - rise;
  return where(afterEachStep, () => scalars[Scalar.MicroDepth] <= depth);
}
