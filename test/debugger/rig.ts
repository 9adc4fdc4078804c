/** A debugger that is driven by text and answers in text. */

import { readFileSync } from 'node:fs';
import { assembleText } from '../../src/assembler/assemble.js';
import { Debugger } from '../../src/debugger/debugger.js';
import { PlainOutput } from '../../src/debugger/script.js';
import { withWorkload } from '../../src/debugger/target.js';
import { Session } from '../../src/host/session.js';
import { examplePath, tight } from '../host/images.js';

export function example(name) {
  return readFileSync(examplePath(name), 'utf8');
}

/** The first two functions of that example, which are quicker to compile than all of it. */
export const LEAVES = example('process-tree').split(';;; The laden tree')[0];

/** Adds 3 to a word of memory and pushes it, ten times, and then faults. */
export const COUNTER = assembleText(
  `(routine reset (locals total address)
     (set address 100)
     (set total 0)
     (loop
       (call add-three)
       (write address total)
       (push total)
       (while (< total 30)))
     (out port.first-host 33)
     (set address -1)
     (read address)
     (halt))
   (routine add-three
     (set reset:total (+ reset:total 3))
     (return))`,
  { name: 'counter.mc' },
);

export function setupOf({
  source,
  forms = [],
  image = tight,
  limits,
  fromReset,
  input,
  atSource,
  name = 'test.tao',
  ...settings
}) {
  const files = source === undefined ? [] : [{ name, source }];
  const workload = { files, forms, watchEvents: settings.period !== undefined };
  const small = {
    cells: 32 * 1024,
    memory: 4 * 1024 * 1024,
    maxCycles: 2e9,
    ...settings,
  };
  const open = (terminal) => withWorkload(new Session(image, small, terminal), workload);
  return { open, workload, limits, fromReset, input, atSource };
}

export async function debug(options) {
  let text = '';
  const add = (more) => {
    text += more;
  };
  const output = new PlainOutput({
    write: (_, more) => add(more),
    line: (more) => add(`${more}\n`),
  });
  const core = new Debugger(setupOf(options), output);
  await core.start();
  /** Gives what the last of the commands printed. */
  const run = async (...lines) => {
    for (const line of lines) {
      text = '';
      await core.execute(line);
    }
    return text;
  };
  return {
    core,
    run,
    value: async (expression) =>
      (await run(`print ${expression}`)).slice(expression.length + 3, -1),
    hash: () => core.session.machine.state.hash(),
    cycle: () => core.session.machine.state.cycles,
  };
}
