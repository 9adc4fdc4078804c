/** `npm run fuzz`, and the start of `npm run soak`: many rounds of what `npm test` does once. */

import { Command, Option } from 'commander';
import { ExitCode } from '../../cli/exit-code.js';
import { positiveCount } from '../../cli/options.js';
import { fuzz, TARGETS, type Target } from './fuzz.js';

interface FuzzOptions {
  readonly rounds: number;
  readonly firstRound: number;
  readonly target: readonly Target[];
}

const names = Object.keys(TARGETS);
const options: FuzzOptions = new Command('npm run fuzz --')
  .option('--rounds <n>', 'how many rounds of cases', positiveCount, 100)
  .option('--first-round <n>', 'the number of the first', positiveCount, 1)
  .addOption(new Option('--target <name...>', 'what to try').choices(names).default(names))
  .parse()
  .opts();

for (const target of options.target) {
  let [used, refused, failed] = [0, 0, 0];
  for (let round = options.firstRound; round < options.firstRound + options.rounds; round++) {
    const findings = await fuzz(target, round);
    used += findings.used;
    refused += findings.refused;
    failed += findings.failures.length;
    for (const failure of findings.failures) console.log(`Round ${round} of ${failure}\n`);
  }
  console.log(`Fuzzing ${target.padEnd(10)} ${used} used, ${refused} refused, ${failed} failed`);
  if (failed > 0) process.exitCode = ExitCode.Failure;
}
