/** `silent disasm`: from an image to microcode source. */

import type { Command } from 'commander';

const EXAMPLES = `
Example:
  silent disasm tight > tight-again.mc`;

async function printSource(nameOrFile: string): Promise<void> {
  const { disassemble } = await import('../assembler/disassemble.js');
  const { loadMicrocode } = await import('../host/microcode.js');
  process.stdout.write(disassemble(loadMicrocode(nameOrFile)));
}

export function register(program: Command): void {
  program
    .command('disasm')
    .description('print an image as microcode that assembles to the same bits')
    .argument('<image>', 'the name of a shipped image, or a file')
    .addHelpText('after', EXAMPLES)
    .action(printSource);
}
