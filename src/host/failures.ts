/** The uncaught errors that ended no job, such as those of background processes. */

import { integer, listOf, objectOf, type Shape, text } from '../image/shapes.js';
import { backtrace } from '../inspect/backtrace.js';
import type { MachineView } from '../inspect/machine-view.js';
import { stringText } from '../inspect/objects.js';
import { currentProcess } from '../inspect/process-table.js';

export interface Failure {
  /** Its pid at the time, or 0 if that is not known. */
  readonly process: number;
  readonly message: string;
}

export const FAILURES: Shape<Failure[]> = listOf(
  objectOf<Failure>({ process: integer(0), message: text }),
);
export const MOST_FAILURES_KEPT = 1000;
export const UNKNOWN_FAILURE: Failure = { process: 0, message: 'an uncaught error' };

const LONGEST_MESSAGE = 10_000;

/**
 * To be called at `signal.background-failure`, which is sent under a function with an argument
 * named `message`. The printed report would not do: it may be redirected, or cut off by the run's end.
 */
export function failureNow(view: MachineView): Failure {
  const process = currentProcess(view);
  if (!process) return UNKNOWN_FAILURE;
  for (const call of backtrace(view, process)) {
    const word = call.arguments.find(({ name }) => name === 'message')?.word;
    if (!word || !view.is(word, 'string')) continue;
    return { process: process.pid, message: stringText(view, word.data, LONGEST_MESSAGE) };
  }
  return { ...UNKNOWN_FAILURE, process: process.pid };
}
