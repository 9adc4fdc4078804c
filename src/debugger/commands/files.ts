/** The commands that change the machine for another, or keep it for later. */

import { loadMicrocode } from '../../host/microcode.js';
import { Session } from '../../host/session.js';
import { loadSnapshot, saveSnapshot } from '../../host/snapshots.js';
import { formatCount } from '../../measure/units.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { writeOutput } from '../output-files.js';
import { runScriptFile } from '../script.js';
import { scriptOf } from '../stops/saved.js';
import { withWorkload } from '../target.js';
import { pathOf } from './arguments.js';
import type { Command } from './command.js';

async function load(core: Debugger, argument: string): Promise<void> {
  const { settings } = core.session;
  const image = loadMicrocode(pathOf(argument), settings.files?.encoding);
  await core.replaceTarget((terminal) => {
    const session = new Session(image, settings, terminal);
    return image.rom ? withWorkload(session, core.program.workload) : session;
  });
  core.microcode = pathOf(argument);
}

function saveBreakpoints({ target, output }: Debugger, path: string): void {
  const { list } = target.breakpoints;
  if (list.length === 0) throw new CommandError('there are no breakpoints to save');
  writeOutput(path, `${list.flatMap(scriptOf).join('\n')}\n`);
  output.print([[`Saved ${formatCount(list.length, 'breakpoint')} in ${path}.`]]);
}

function save(core: Debugger, argument: string): void {
  const { session, target, output } = core;
  const [, rest] = /^breakpoints\s+(.+)$/.exec(argument) ?? [];
  if (rest !== undefined) {
    saveBreakpoints(core, pathOf(rest));
    return;
  }
  saveSnapshot(pathOf(argument), session, target.timeline.hostState);
  output.print([[`Saved cycle ${target.timeline.now} in ${pathOf(argument)}.`]]);
  if (argument === 'breakpoints') output.print([['For the breakpoints: save breakpoints FILE']]);
}

export const FILES: readonly Command[] = [
  {
    name: 'load',
    usage: 'IMAGE',
    summary: 'start again with another image, or with microcode source',
    details: ['The files, the forms, the settings and the breakpoints stay.'],
    run: load,
  },
  {
    name: 'save',
    usage: '[breakpoints] FILE',
    summary: 'write a snapshot for restore, or the breakpoints for source',
    run: save,
  },
  {
    name: 'source',
    usage: 'FILE',
    summary: 'run the commands in a file, up to the first mistake',
    run: (core, argument) => runScriptFile(core, pathOf(argument)),
  },
  {
    name: 'restore',
    usage: 'FILE',
    summary: 'go on from a snapshot; history starts there',
    run: (core, argument) => {
      const { settings } = core.session;
      return core.replaceTarget((terminal) => loadSnapshot(pathOf(argument), settings, terminal));
    },
  },
  {
    name: 'quit',
    aliases: ['q', 'exit'],
    summary: 'leave the debugger',
    run: (core) => {
      core.hasQuit = true;
    },
  },
];
