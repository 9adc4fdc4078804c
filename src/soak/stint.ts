/** Runs the seeds of one machine. */

import type { Image } from '../image/image.js';
import { AuditFailure } from '../inspect/audit/auditor.js';
import { generateProgram } from './generator.js';
import { machineFor, rerunCommand, type Stint } from './plan.js';
import { Rig } from './rig.js';
import { variantOf } from './variants.js';

export interface Outcome {
  /** The seeds that passed. */
  readonly seeds: number;
  /** Without the idle ones. */
  readonly cycles: number;
  readonly collections: number;
  /** The first, after which the machine runs no more seeds. */
  readonly failure?: { readonly isAudit: boolean; readonly report: string };
}

/** Auditing loop limits more than halves the speed, so the long runs leave it to the stressed. */
function withoutLoopLimits(image: Image): Image {
  return { ...image, symbols: { ...image.symbols, loopLimits: [] } };
}

export function runStint(stint: Stint): Outcome {
  const { options, settings } = machineFor(stint.firstSeed);
  const image = variantOf(stint.image, options);
  const rig = new Rig(options.stress ? image : withoutLoopLimits(image), settings);
  let seeds = 0;
  let failure: Outcome['failure'];
  try {
    for (; seeds < stint.seeds; seeds++) rig.run(stint.firstSeed + seeds, stint.cyclesPerSeed);
  } catch (error) {
    const seed = stint.firstSeed + seeds;
    const report = [
      `Seed ${seed} failed on ${stint.image} ${JSON.stringify({ ...options, ...settings })}:`,
      (error as Error).message,
      `Its program:\n${generateProgram(seed, rig.session.settings.cells).source.trimEnd()}`,
      `To run it again: ${rerunCommand(stint, seed)}`,
    ];
    failure = { isAudit: error instanceof AuditFailure, report: report.join('\n') };
  }
  const collections = rig.session.auditor?.collectionsAudited ?? 0;
  return { seeds, cycles: rig.busyCycles, collections, failure };
}
