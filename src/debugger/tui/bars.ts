/** The rows that are always on the screen: the views, the state of the machine, and the keys. */

import { collectorPhase } from '../../inspect/heap-map.js';
import { formatDuration, formatNumber } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { activityOf } from '../stop-report.js';
import { dim, type Line, plain, styled } from '../text.js';
import type { View } from './view.js';

/** Keys that run a command at once while the line is empty. The first of each is shown. */
export const QUICK_KEYS: ReadonlyArray<{ keys: string[]; command: string; label: string }> = [
  { keys: ['.', 'f11'], command: 'step', label: 'step' },
  { keys: [','], command: 'reverse-step', label: 'back' },
  { keys: ['>', 'f5'], command: 'continue', label: 'run' },
  { keys: ['<'], command: 'reverse-continue', label: 'rewind' },
  { keys: ['/'], command: 'stepb', label: 'stepb' },
  { keys: ['?', 'f1'], command: 'help', label: 'help' },
];

export const KEY_HELP: Line[] = [
  [styled('strong', 'Keys, while the line is empty')],
  ['1-9, Tab         change the view, even during a run'],
  ['. , > < /        step, reverse-step, continue, reverse-continue, stepb'],
  ['Enter            run the last stepping command again'],
  ['Ctrl-P, Ctrl-N   earlier lines; Tab completes a name'],
  ['Ctrl-C, Ctrl-D   stop a run; quit. Ctrl-Z suspends'],
  ['Ctrl-O, wheel    open the log, and scroll it. A click picks a view or a row'],
];

interface KeyState {
  readonly view: View;
  readonly isConsole: boolean;
  readonly isTypingInput: boolean;
}

const LEAST_TRACK_WIDTH = 8;
const MOST_TRACK_WIDTH = 60;

export function viewBar(views: readonly View[], current: View): Line {
  const items = views.flatMap((view, index) =>
    view === current
      ? [' ', styled('selected', `${index + 1} ${view.name}`)]
      : [' ', styled('notice', `${index + 1}`), ` ${view.name}`],
  );
  return items.slice(1);
}

/** In the past, a track shows where the machine is in its history. */
function historyPart({ target: { timeline } }: Debugger, room: number): Line {
  const { now, horizon, frontier } = timeline;
  if (now >= frontier) return [];
  const label = styled('notice', `  ${formatNumber(frontier - now)} back `);
  const width = Math.min(MOST_TRACK_WIDTH, room - label.text.length);
  if (width < LEAST_TRACK_WIDTH) return [label];
  const done = Math.floor(((now - horizon) / (frontier - horizon)) * width);
  return [label, styled('notice', `${'━'.repeat(done)}●`), dim('─'.repeat(width - done - 1))];
}

export function statusBar(core: Debugger, width: number): Line {
  const { view, machine } = core.session;
  const { cycles } = machine.state;
  const activity = activityOf(core.session);
  const status = [
    core.isRunning ? styled('changed', ' running ') : dim(' stopped '),
    dim(' cycle '),
    styled('strong', formatNumber(cycles)),
    `  ${formatDuration(cycles)}`,
    activity ? `  ${activity}` : '',
    styled('marked', view.collectorIsOn ? `  gc ${collectorPhase(view)}` : ''),
  ];
  return [...status, ...historyPart(core, width - plain(status).length - 1)];
}

export function viewOfViewBar(views: readonly View[], column: number): View | undefined {
  return views.find(
    (_, index) => column < plain(viewBar(views.slice(0, index + 1), views[0])).length,
  );
}

export function commandOfKeyBar(bar: Line, column: number): string | undefined {
  const text = plain(bar);
  return QUICK_KEYS.find(({ keys, label }) => {
    const start = text.indexOf(`${keys[0]} ${label} `);
    return start >= 0 && column >= start && column < start + label.length + 2;
  })?.command;
}

export function keyBar({ isRunning, reactions }: Debugger, controls: KeyState): Line {
  const { view, isConsole, isTypingInput } = controls;
  const key = (name: string, label: string): Line => [styled('notice', name), dim(` ${label}  `)];
  if (reactions.recording)
    return [' ', ...key('end', 'ends the list'), ...key('Ctrl-C', 'drops it')];
  if (isTypingInput) {
    const keys = [key('Enter', 'gives the program the line'), key('Ctrl-D', 'the end')];
    return [' ', ...keys.flat(), ...key('Ctrl-C', 'commands')];
  }
  if (isConsole) {
    const first = isRunning ? key('Ctrl-C', 'stop') : key('F5', 'run');
    return [' ', ...first, ...key('Tab', 'leaves'), ...key('F1', 'help'), dim(view.hint)];
  }
  const common = isRunning
    ? [key('Ctrl-C', 'stop'), key('1-9', 'views')]
    : QUICK_KEYS.map(({ keys, label }) => key(keys[0], label));
  return [' ', ...common.flat(), dim(view.hint)];
}
