/** What the debugger does by itself at a stop: it shows the displays, and runs lists of commands. */

import { parseCommand } from './commands/table.js';
import type { Debugger } from './debugger.js';
import { CommandError, isMistake } from './errors.js';
import type { Breakpoint } from './stops/breakpoints.js';
import type { Stop } from './stops/runner.js';
import { dim } from './text.js';

interface Recording {
  readonly breakpoints: readonly Breakpoint[];
  readonly lines: string[];
  /** How many `end`s it still needs, since a list may give another breakpoint its list. */
  depth: number;
}

/** As a list's first line, it keeps the stop from being reported. */
const SILENT = 'silent';

export function isSilent({ hits, notice, reachedGoal }: Stop): boolean {
  const areSilent = hits.every(({ breakpoint }) => breakpoint.commands[0] === SILENT);
  return hits.length > 0 && areSilent && !notice && !reachedGoal;
}

export class Reactions {
  /** The expressions to show at each stop, by number. */
  readonly displays = new Map<number, string>();
  /** The list of commands that is being typed. */
  recording: Recording | undefined;

  private lastDisplay = 0;
  /** A stop whose lists have yet to run. */
  private due: Stop | undefined;

  constructor(private readonly core: Debugger) {}

  async addDisplay(text: string): Promise<void> {
    await this.showDisplay(this.lastDisplay + 1, text);
    this.displays.set(++this.lastDisplay, text);
  }

  /** One that means nothing here is left out. */
  async showDisplays(): Promise<void> {
    for (const [number, text] of this.displays) {
      await this.showDisplay(number, text).catch((error) => {
        if (!isMistake(error)) throw error;
      });
    }
  }

  /** Takes a line of the list that is being typed. */
  record(recording: Recording, text: string): void {
    const line = text.trim();
    if (line === 'end') recording.depth--;
    else if (line !== SILENT && parseCommand(line)?.command.name === 'commands') recording.depth++;
    if (recording.depth > 0) {
      if (line !== '') recording.lines.push(line);
      return;
    }
    for (const breakpoint of recording.breakpoints) breakpoint.commands = recording.lines;
    this.recording = undefined;
  }

  /** For the end of a script. */
  checkComplete(): void {
    if (!this.recording) return;
    this.recording = undefined;
    throw new CommandError('a list of commands has no end');
  }

  noteStop(stop: Stop | undefined): void {
    this.due = stop;
  }

  /** A command that moves the machine ends its list, and the lists of the next stop follow. */
  async runLists(): Promise<void> {
    const { core } = this;
    for (let stop = this.due; stop && !core.hasQuit; stop = this.due) {
      this.due = undefined;
      for (const line of stop.hits.flatMap(({ breakpoint }) => breakpoint.commands)) {
        if (line === SILENT && !this.recording) continue;
        const { lastStop } = core;
        const goesOn = !this.recording && parseCommand(line)?.command.name === 'continue';
        await core.execute(goesOn && stop.isBackward ? line.replace(/^\S+/, 'rc') : line);
        if (core.lastStop !== lastStop || core.hasQuit) break;
      }
    }
  }

  private async showDisplay(number: number, text: string): Promise<void> {
    const [first = [], ...rest] = await this.core.captured(`print ${text}`);
    this.core.output.print([[dim(`${number}: `), ...first], ...rest]);
  }
}
