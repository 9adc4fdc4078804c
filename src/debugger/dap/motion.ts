/** Moves the machine for an editor, and says in the protocol's terms how each move ended. */

import type { DebugProtocol } from '@vscode/debugprotocol';
import { ProcessView } from '../../inspect/processes.js';
import { Scalar } from '../../machine/state.js';
import type { Debugger } from '../debugger.js';
import type { LineStep } from '../source/lisp-level.js';
import { atLines } from '../stops/line-steps.js';
import type { Stop } from '../stops/runner.js';
import { FINISHED } from '../target.js';
import { type EditorBreakpoints, FUNCTIONS } from './breakpoints.js';
import { lispFrames, processOf, selectedThread } from './frames.js';

export type Outcome = DebugProtocol.StoppedEvent['body'] | { readonly exitCode: number };

const MICRO_STEPS: Readonly<Record<LineStep, string>> = {
  into: 'stepi',
  over: 'next micro',
  out: 'finish micro',
};

export class Motion {
  /** Whether the frames begin with the microcode's, and steps go by microinstruction. */
  isInMicrocode = false;

  constructor(
    private readonly core: Debugger,
    private readonly breakpoints: EditorBreakpoints,
  ) {}

  /** From reset. The entry is the first form or, if there is none, the first line of the files. */
  async begin(stopsOnEntry: boolean): Promise<void> {
    const { core } = this;
    const { session, target, program } = core;
    const { view, image } = session;
    const hasForms = program.workload.forms.length > 0;
    const isFromReset = image.rom !== undefined && !session.origin;
    if (stopsOnEntry && !isFromReset) return core.move(async () => ({ hits: [] }));
    if (stopsOnEntry && !hasForms && core.lisp.hasSource) {
      const topLevel = new ProcessView(view, view.layout.constant('table.top-level'));
      return core.move(() => target.runner.forward({ trigger: atLines(session, topLevel) }));
    }
    let goesOn = false;
    await core.move(async () => {
      const stop = await target.loadOrStop();
      goesOn = !stop && !target.hasNothingToDo;
      if (!stop) await this.breakpoints.settle(core);
      return stop ?? (goesOn ? { hits: [] } : { ...FINISHED });
    });
    if (goesOn) await core.execute(stopsOnEntry ? 'start' : 'continue');
  }

  async run(isBackward: boolean): Promise<void> {
    this.isInMicrocode = false;
    await this.core.execute(isBackward ? 'reverse-continue' : 'continue');
  }

  /** A step out of the outermost micro-routine goes on to the next line of Lisp. */
  async step(
    how: LineStep,
    { threadId, granularity }: DebugProtocol.NextArguments,
    isBackward = false,
  ): Promise<void> {
    const { core } = this;
    const { lisp, session } = core;
    const isOutermost = session.machine.state.scalars[Scalar.MicroDepth] === 0;
    const isMicro = this.isInMicrocode || granularity === 'instruction' || !lisp.hasSource;
    this.isInMicrocode = isMicro && !(how === 'out' && isOutermost);
    if (this.isInMicrocode)
      return core.execute(isBackward ? 'reverse-next micro' : MICRO_STEPS[how]);
    if (!lisp.hasSource) return core.execute('continue');
    const [frame] = lispFrames(core, processOf(core, threadId));
    if (frame) lisp.select(frame);
    await lisp.step(isMicro ? 'into' : how, isBackward);
    // The program's outermost call returns into the system.
    const { reachedGoal, hits = [] } = core.lastStop ?? {};
    if (how === 'out' && reachedGoal && hits.length === 0 && !lisp.sourceFrame)
      await lisp.step('into');
  }

  /** `reason` is for a move that nothing else has ended. */
  outcome(reason: string): Outcome {
    const { core } = this;
    const { session, lastStop = { hits: [] } } = core;
    const { notice, hits } = lastStop;
    const exitCode = hits.length === 0 && reason !== 'goto' ? this.exitCodeOf(lastStop) : undefined;
    if (exitCode !== undefined) return { exitCode };
    const isMicro = hits.some(({ breakpoint }) => breakpoint.location.addresses);
    if (hits.length > 0) this.isInMicrocode = isMicro;
    if (!core.lisp.hasSource || notice?.text.startsWith('machine fault')) this.isInMicrocode = true;
    if (session.view.hasProcesses && session.view.peakProcesses === 0) this.isInMicrocode = true;
    return {
      threadId: selectedThread(core),
      allThreadsStopped: true,
      ...this.causeOf(lastStop, reason),
    };
  }

  private exitCodeOf({ notice }: Stop): number | undefined {
    const { session, target } = this.core;
    if (session.machine.state.scalars[Scalar.Halted]) return session.haltCode;
    if (!notice || notice.wantsInput) return undefined;
    const { exchange, backgroundFailures } = target.timeline.hostState;
    if (exchange?.stage === 'failed') return 1;
    const isOver =
      notice.kind === 'finished' || (notice.kind === 'blocked' && target.hasNothingToDo);
    return isOver ? Number(backgroundFailures > 0) : undefined;
  }

  private causeOf(stop: Stop, reason: string): DebugProtocol.StoppedEvent['body'] {
    const { hits, notice, isInterrupted, atHorizon } = stop;
    const exception = hits.find(({ moment }) => moment.exception)?.moment.exception;
    if (exception) return { reason: 'exception', text: exception.text() };
    if (hits.length > 0) {
      const known = hits.flatMap(({ breakpoint }) => this.breakpoints.identify(breakpoint) ?? []);
      const isData = hits[0].breakpoint.kind === 'Watchpoint';
      const kind = isData ? 'data ' : known[0]?.group === FUNCTIONS ? 'function ' : '';
      return { reason: `${kind}breakpoint`, hitBreakpointIds: known.map(({ id }) => id) };
    }
    if (notice?.wantsInput) return { reason: 'pause', description: 'The program waits for input' };
    if (notice && notice.kind !== 'finished') return { reason: 'exception', text: notice.text };
    if (atHorizon) return { reason: 'entry', description: 'The recorded history starts here' };
    return { reason: isInterrupted ? 'pause' : reason };
  }
}
