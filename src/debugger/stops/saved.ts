/** Breakpoints as commands: for a file, or to set them again on another machine. */

import type { Debugger } from '../debugger.js';
import { isMistake } from '../errors.js';
import { styled } from '../text.js';
import type { Breakpoint } from './breakpoints.js';

function settingLine({ command, condition }: Breakpoint): string {
  return `${command}${condition ? ` if ${condition.text.replaceAll('\n', ' ')}` : ''}`;
}

/** `$bpnum` is the latest breakpoint, so the lines work whatever numbers are in use. */
export function scriptOf(breakpoint: Breakpoint): string[] {
  const { ignoreCount, commands, isEnabled } = breakpoint;
  return [
    settingLine(breakpoint),
    ...(ignoreCount > 0 ? [`ignore $bpnum ${ignoreCount}`] : []),
    ...(commands.length > 0 ? ['commands', ...commands.map((line) => `  ${line}`), 'end'] : []),
    ...(isEnabled ? [] : ['disable $bpnum']),
  ];
}

/** Under their own numbers, in place of any that have those. Says why some cannot be set. */
export async function setAgain(
  core: Debugger,
  wanted: readonly Breakpoint[],
): Promise<Map<Breakpoint, string>> {
  const { breakpoints } = core.target;
  const { nextNumber } = breakpoints;
  const refused = new Map<Breakpoint, string>();
  for (const old of wanted) {
    const { number, isEnabled, ignoreCount, commands } = old;
    breakpoints.delete(breakpoints.list.filter((each) => each.number === number));
    breakpoints.nextNumber = number;
    try {
      await core.captured(settingLine(old));
      Object.assign(breakpoints.find(number), { isEnabled, ignoreCount, commands });
    } catch (error) {
      if (!isMistake(error)) throw error;
      refused.set(old, error.message);
    }
  }
  breakpoints.list.sort((a, b) => a.number - b.number);
  breakpoints.nextNumber = nextNumber;
  return refused;
}

export function reportDropped({ output }: Debugger, refused: Map<Breakpoint, string>): void {
  for (const [{ number }, why] of refused) {
    output.print([[styled('notice', `Dropped breakpoint ${number}: ${why}`)]]);
  }
}
