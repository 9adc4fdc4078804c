import type { Debugger } from '../debugger.js';
import type { Area, Pane } from './pane.js';

/** One of the screens that the digits and Tab lead to. */
export interface View {
  readonly name: string;
  /** Its own keys, for the last row. */
  readonly hint: string;
  panes(core: Debugger, area: Area): Pane[];
  /** Gets the keys that are pressed while the line is empty. Says whether it took this one. */
  onKey?(core: Debugger, key: string): boolean;
  /** What Enter does. Gives the name of the view to go on in. */
  onEnter?(core: Debugger): string;
}

/** Where a key takes the cursor of a list; nothing if it is no such key. */
export function moved(
  cursor: number,
  key: string,
  count: number,
  page: number,
): number | undefined {
  const steps = new Map([
    ['up', -1],
    ['down', 1],
    ['pageup', -page],
    ['pagedown', page],
    ['home', -count],
    ['end', count],
  ]);
  const step = steps.get(key);
  return step === undefined ? undefined : Math.max(0, Math.min(count - 1, cursor + step));
}
