/** The commands that change the machine for another, or keep it for later. */

import { Session } from '../../host/session.js';
import { loadSnapshot, saveSnapshot } from '../../host/snapshots.js';
import { loadImage } from '../../image/image-file.js';
import { withWorkload } from '../target.js';
import { pathOf } from './arguments.js';
import type { Command } from './command.js';

export const FILES: readonly Command[] = [
  {
    name: 'load',
    usage: 'IMAGE',
    summary: 'start again with another image',
    details: ['The files, the forms, the settings and the breakpoints stay.'],
    run: (core, argument) => {
      const image = loadImage(pathOf(argument));
      const { settings } = core.session;
      return core.replaceTarget((terminal) => {
        const session = new Session(image, settings, terminal);
        return image.rom ? withWorkload(session, core.setup.workload) : session;
      });
    },
  },
  {
    name: 'save',
    usage: 'FILE',
    summary: 'write a snapshot, for restore or for silent run --restore',
    run: ({ session, target, output }, argument) => {
      saveSnapshot(pathOf(argument), session, target.timeline.hostState);
      output.print([[`Saved cycle ${target.timeline.now} in ${pathOf(argument)}.`]]);
    },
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
