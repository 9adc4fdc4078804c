/** `catch`, and the catchpoint that a terminal or an editor starts with. */

import type { Debugger } from '../debugger.js';
import { needProcesses } from '../lookup.js';
import { CATCHES, catching } from '../stops/catching.js';
import { choiceOf } from './arguments.js';
import type { Command } from './command.js';
import { add } from './stopping.js';

/** Its number is 0, so that the user's own still count from 1. */
export function catchByDefault({ session, selection, target: { breakpoints } }: Debugger): void {
  if (!session.image.rom) return;
  selection.prefersSource = true;
  breakpoints.nextNumber = 0;
  const location = catching(session, 'uncaught');
  breakpoints.add({ kind: 'Catchpoint', command: 'catch uncaught', location, isTemporary: false });
}

export const CATCH: Command = {
  name: 'catch',
  usage: 'uncaught | error [if CONDITION]',
  summary: 'stop at an error or (break), before anything unwinds',
  details: [
    'catch uncaught            an error that no handler takes',
    'catch error               any error, before the handlers are tried',
    'After an error, continue unwinds. After (break), it goes on with the program.',
    'A terminal starts with catch uncaught, as number 0. Another catch replaces it.',
  ],
  run: (core, argument) => {
    const { session, target } = core;
    needProcesses(session.view);
    const { breakpoints } = target;
    const replaced = breakpoints.list.filter(({ number }) => number === 0);
    add(core, 'catch', argument, (text) => catching(session, choiceOf(text, CATCHES)));
    breakpoints.delete(replaced);
  },
};
