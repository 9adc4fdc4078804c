/** Why the machine stopped, and where it is. */

import type { Session } from '../host/session.js';
import { sourceLineAt } from '../image/source-map.js';
import { rawText } from '../inspect/atoms.js';
import { backtrace } from '../inspect/backtrace.js';
import { briefText } from '../inspect/fisheye.js';
import type { MachineView, Word } from '../inspect/machine-view.js';
import { currentProcess, processName } from '../inspect/process-table.js';
import { Scalar } from '../machine/state.js';
import { formatMicroseconds } from '../measure/units.js';
import type { Notice } from './history/tape.js';
import { microPlace } from './lookup.js';
import { callText } from './panels/backtrace.js';
import { placeLines } from './panels/lisp-source.js';
import type { Frame } from './source/frames.js';
import { type Hit, titleOf } from './stops/breakpoints.js';
import type { Stop } from './stops/runner.js';
import type { Target } from './target.js';
import { dim, type Line, linesOf, styled } from './text.js';

/** Its value, and its tag and data where that says more. */
export function wordText(view: MachineView, word: Word): string {
  const [brief, raw] = [briefText(view, word), rawText(view, word)];
  const saysMore = raw.includes('@') && !brief.includes(raw.replace(/\*$/, ''));
  return `${brief}${saysMore ? `  ${raw.replace(/\*$/, '')}` : ''}${word.flag ? ', flagged' : ''}`;
}

/** Who has the processor. Nothing for a bare microprogram that is at work. */
export function activityOf({ view, machine }: Session): string | undefined {
  const { scalars } = machine.state;
  if (scalars[Scalar.Halted]) return 'halted';
  if (scalars[Scalar.Idle]) return 'idle';
  if (!view.hasProcesses) return undefined;
  const process = currentProcess(view);
  if (!process?.isRunning) return 'kernel';
  return process.pid === 0 ? processName(view, process) : `process ${process.pid}`;
}

function sourceOf({ image }: Session, address: number): Line {
  const source = sourceLineAt(image, address);
  const place = styled('name', microPlace(image, address));
  if (!source) return [place];
  return [place, dim(` at ${source.file}:${source.line}: `), source.text.trim()];
}

/** Between two jobs, what comes next says more than the top level's own functions do. */
function betweenJobs({ timeline, session }: Target): Line | undefined {
  const { exchange, waitingJobs } = timeline.hostState;
  const isUnderWay = exchange?.stage === 'name' || exchange?.stage === 'source';
  if (isUnderWay || activityOf(session) !== 'process 1') return undefined;
  const jobs = exchange?.stage === 'offered' ? [exchange.job, ...waitingJobs] : waitingJobs;
  const form = jobs.find(({ kind }) => kind === 'evaluate')?.source.split('\n')[0];
  return form === undefined ? [', at the top level'] : [', before ', styled('name', form)];
}

/** `frame` is the program's innermost, and is the one to name if it has been selected. */
export function describePosition(target: Target, frame?: Frame, isSelected = false): Line[] {
  const { session } = target;
  const { view, machine } = session;
  const process = currentProcess(view);
  const isInLisp = process?.isRunning && process.pid;
  const innermost = isInLisp ? backtrace(view, process).next().value : undefined;
  const call = isSelected && frame ? frame.call : innermost;
  const activity = activityOf(session);
  const heading = `At cycle ${machine.state.cycles}${activity ? `, ${activity}` : ''}`;
  return [
    [heading, ...(betweenJobs(target) ?? (call ? [', in ', ...callText(view, call)] : []))],
    ...(isSelected && frame?.place ? [] : [['  ', ...sourceOf(session, machine.nextAddress)]]),
    ...(isInLisp ? placeLines(frame?.place) : []),
  ];
}

function describeHit(session: Session, { breakpoint, moment, problem }: Hit): Line[] {
  const { kind, location } = breakpoint;
  const { change, latency, exception } = moment;
  if (exception) {
    const text = `${titleOf(breakpoint)}, ${exception.kind}: ${exception.text()}`;
    return linesOf(problem ? `${text}\n  its condition failed: ${problem}` : text, 'error');
  }
  const lines: Line[] = [[styled('notice', titleOf(breakpoint)), ` ${location.description}`]];
  if (moment.endsFrame)
    lines.push(['  the machine has left the call of that variable, so the watch is deleted']);
  if (latency !== undefined) {
    const time = `${latency} cycles (${formatMicroseconds(latency)} µs)`;
    lines.push([`  it takes ${time}, from cycle ${moment.cycle - latency}`]);
  }
  if (change?.access === 'read') {
    lines.push(
      [`  value: ${wordText(session.view, change.old)}`],
      ['  read by ', ...sourceOf(session, change.writer)],
    );
  } else if (change && kind === 'Watchpoint') {
    lines.push(
      [`  old value: ${wordText(session.view, change.old)}`],
      [`  new value: ${wordText(session.view, change.new)}`],
      ['  written by ', ...sourceOf(session, change.writer)],
    );
  }
  if (problem) lines.push([styled('error', `  its condition failed: ${problem}`)]);
  return lines;
}

function describeNotice({ kind, text, slot }: Notice): Line[] {
  if (kind !== 'failure') return [[styled('notice', `Stopped: ${text}.`)]];
  const advice = `$slot is that word, [${slot}]. To find the store: watch $slot, reverse-continue.`;
  return [...linesOf(text, 'error'), ...(slot === undefined ? [] : [[styled('notice', advice)]])];
}

export function describeStop({ session }: Target, { hits, notice, atHorizon }: Stop): Line[] {
  return [
    ...hits.flatMap((hit) => describeHit(session, hit)),
    ...(notice ? describeNotice(notice) : []),
    ...(atHorizon ? [[styled('notice', 'Stopped: the recorded history starts here.')]] : []),
  ];
}
