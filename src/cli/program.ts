/** The command line. Each command loads what it needs only when it is the one chosen. */

import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import * as asm from './asm.js';
import * as bound from './bound.js';
import * as compare from './compare.js';
import * as dap from './dap.js';
import * as debug from './debug.js';
import * as disasm from './disasm.js';
import * as examples from './examples.js';
import * as latency from './latency.js';
import * as paper from './paper.js';
import * as races from './races.js';
import * as repl from './repl.js';
import * as run from './run.js';

const COMMANDS = [
  repl,
  run,
  latency,
  races,
  compare,
  paper,
  debug,
  dap,
  asm,
  disasm,
  bound,
  examples,
];

export function createProgram(): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as Record<string, string>;
  const program = new Command('silent')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)')
    .addHelpText('after', `\nExample:\n  silent run -e '(+ 1 2)'`);
  for (const command of COMMANDS) command.register(program);
  return program;
}
